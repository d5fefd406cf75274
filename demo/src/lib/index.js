export * from './compile';
export * from './lint';
export * from './pages';
export * from './slug';
