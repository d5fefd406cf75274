import type MagicString from 'magic-string';

export interface SourceMap {
  version: 3;
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
}

/** Changes to a text that do not overlap. magic-string is loaded only if a source map is asked for. */
export class TextEdits {
  private readonly edits: { start: number; end: number; text: string }[] = [];

  constructor(readonly original: string) {}

  replace(start: number, end: number, text: string): void {
    this.edits.push({ start, end, text });
  }

  /** Goes after earlier insertions at this index, and ahead of a replacement that starts there. */
  insert(index: number, text: string): void {
    this.replace(index, index, text);
  }

  toString(): string {
    let result = '';
    let index = 0;
    for (const { start, end, text } of this.edits.sort((a, b) => a.start - b.start || a.end - b.end)) {
      result += this.original.slice(index, start) + text;
      index = end;
    }
    return result + this.original.slice(index);
  }

  map(source: string): SourceMap {
    const edited = new (require('magic-string') as typeof MagicString)(this.original);
    for (const { start, end, text } of this.edits) {
      if (start === end) edited.appendLeft(start, text);
      else edited.update(start, end, text);
    }
    const { names, mappings } = edited.generateMap({ hires: 'boundary' });
    return { version: 3, sources: [source], sourcesContent: [this.original], names, mappings };
  }
}
