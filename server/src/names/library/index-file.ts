// One file of the index of std, which `npm run std-index` writes. A line `@KEY` opens a section, and the sections are
// sorted, so one is found without reading the others. Each other line is one Rust declaration without a body. An
// indented line is a member of the trait or impl above it.
import { memo, nth } from "../../../../shared/src/util";
import type * as ast from "../../syntax/ast";
import { Document } from "../../syntax/document";

export interface Line {
  readonly start: number;
  readonly text: string;
}

export interface Declaration extends Line {
  readonly members: readonly Line[];
}

/** Opens one of the files, given its name without the extension. */
export type IndexFiles = (name: "items" | "methods" | "impls") => IndexFile;

export class IndexFile {
  private readonly sections = new Map<string, readonly Declaration[]>();

  constructor(
    readonly path: string,
    readonly text: string,
  ) {}

  section(key: string): readonly Declaration[] {
    return memo(this.sections, key, () => {
      const found: (Line & { members: Line[] })[] = [];
      const heading = this.find(key);
      for (let at = heading; at !== undefined;) {
        at = this.text.indexOf("\n", at) + 1;
        const line = this.lineAt(at);
        if (line.text === "" || line.text.startsWith("@")) break;
        if (line.text.startsWith(" ")) nth(found, -1).members.push(line);
        else found.push({ ...line, members: [] });
      }
      return found;
    });
  }

  /** The keys of all sections. */
  keys(): string[] {
    return [...this.text.matchAll(/^@(.*)/gm)].map(([, key = ""]) => key);
  }

  /** The names of all items and variants, among a few others. */
  names(): string[] {
    return this.text.match(/(?<=^\S.*)\b\w+(?=[<(;,:]| [{}=]|$)/gm) ?? [];
  }

  parse({ start, text }: Line): ast.Item {
    return nth(new Document(this.path, this.text, [start, start + text.length]).items, 0);
  }

  private lineAt(start: number): Line {
    const end = this.text.indexOf("\n", start);
    return { start, text: this.text.slice(start, Math.max(start, end)).replace(/\r$/, "") };
  }

  /** Where the heading of a section starts. */
  private find(key: string): number | undefined {
    for (let low = 0, high = this.text.length; low < high;) {
      const middle = (low + high) >> 1;
      const start = this.text.indexOf("\n@", middle) + 1;
      const heading = start > 0 ? this.lineAt(start).text.slice(1) : undefined;
      if (heading === key) return start;
      if (heading !== undefined && heading < key) low = start;
      else high = middle;
    }
    return undefined;
  }
}
