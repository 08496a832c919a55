// Conversion between offsets and LSP positions.
import type { Position, Range } from "../../../shared/src/results";
import { nth } from "../../../shared/src/util";

export interface Offsets {
  readonly start: number;
  readonly end: number;
}

/** Lines end as LSP says. */
export const LINE_END = /\r\n?|\n/;

/** What to end the lines with that are added to a source file or a manifest. */
export function newlineOf(text: string): string {
  return text.includes("\r\n") ? "\r\n" : "\n";
}

export class LineIndex {
  private readonly starts = [0];

  constructor(readonly text: string) {
    // Every keystroke makes an index, and a plain search is several times as fast.
    if (text.includes("\r")) for (const ends = /\r\n?|\n/g; ends.test(text);) this.starts.push(ends.lastIndex);
    else for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) this.starts.push(at + 1);
  }

  position(offset: number): Position {
    const at = Math.max(0, Math.min(offset, this.text.length));
    let [low, high] = [0, this.starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (nth(this.starts, middle) <= at) low = middle;
      else high = middle - 1;
    }
    return { line: low, character: at - nth(this.starts, low) };
  }

  range({ start, end }: Offsets): Range {
    return { start: this.position(start), end: this.position(end) };
  }

  offset({ line, character }: Position): number {
    const { start, end } = this.line(line);
    return Math.min(start + character, end);
  }

  /** Whether `position` is that of `offset`. It needs no search. */
  isAt({ line, character }: Position, offset: number): boolean {
    return this.starts[line] === offset - character && offset < (this.starts[line + 1] ?? this.text.length + 1);
  }

  /** Counting from 0. */
  lineAt(offset: number): number {
    return this.position(offset).line;
  }

  /** Without its line break. */
  line(line: number): Offsets {
    const start = this.starts[line] ?? this.text.length;
    const next = this.starts[line + 1];
    if (next === undefined) return { start, end: this.text.length };
    return { start, end: next - (next - 2 >= start && this.text.startsWith("\r\n", next - 2) ? 2 : 1) };
  }
}
