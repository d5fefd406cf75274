import { minify } from '../src/lib';

test('minify', () => expect(minify('f( 1 )')).toEqual('f(1);'));
