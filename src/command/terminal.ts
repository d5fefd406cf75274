type Paint = (text: string) => string;

export interface Palette {
  bold: Paint;
  dim: Paint;
  green: Paint;
  yellow: Paint;
  red: Paint;
}

export function paletteFor(stream: NodeJS.WriteStream): Palette {
  const isColoured = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  const paint =
    (open: number, close: number): Paint =>
    (text) =>
      isColoured ? `\u001B[${open}m${text}\u001B[${close}m` : text;
  return { bold: paint(1, 22), dim: paint(2, 22), green: paint(32, 39), yellow: paint(33, 39), red: paint(31, 39) };
}

export interface Progress {
  /** Begins another part of the work. `describe` gets the number of steps that are done. */
  begin(describe: (done: number) => string): void;
  advance(): void;
  clear(): void;
}

const QUIET_MILLISECONDS = 500;

/** Counts steps on one line of a terminal, once the run has taken long enough to wonder about. */
export function progressOn(stream: NodeJS.WriteStream): Progress {
  let done = 0;
  let describe: (done: number) => string = String;
  let nextDraw = Date.now() + QUIET_MILLISECONDS;
  let drawn = '';
  return {
    begin(next): void {
      [done, describe] = [0, next];
    },
    advance(): void {
      done++;
      if (!stream.isTTY || Date.now() < nextDraw) return;
      nextDraw = Date.now() + 100;
      stream.write(`\r${(drawn = describe(done).padEnd(drawn.length))}`);
    },
    clear(): void {
      if (drawn) stream.write(`\r${' '.repeat(drawn.length)}\r`);
    },
  };
}

export const count = (amount: number, one: string, many = `${one}s`): string =>
  `${amount} ${amount === 1 ? one : many}`;

// eslint-disable-next-line no-control-regex -- Babel colours its code frames.
export const withoutColour = (text: string): string => text.replace(/\u001B\[[\d;]*m/g, '');

export const withoutStack = (text: string): string =>
  withoutColour(text)
    .replace(/\n[ \t]+at .*/g, '')
    .trim();
