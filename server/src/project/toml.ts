// Reads TOML files, and keeps what is wrong with them by line.
import { parse, TomlError } from "smol-toml";
import { memo } from "../../../shared/src/util";
import type { Reader } from "./survey";

/** An error about a whole file or one of its lines, found before there is any syntax to point at. */
export interface Notice {
  readonly file: string;
  /** Counts from 1. */
  readonly line: number;
  readonly code: string;
  readonly message: string;
  /** Missing for an error. */
  readonly severity?: "error" | "warning";
}

export type Table = Readonly<Record<string, unknown>>;

export function isTable(value: unknown): value is Table {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Date);
}

export function table(value: unknown): Table {
  return isTable(value) ? value : {};
}

export function text(value: unknown): string | undefined {
  return typeof value === "string" ? value : undefined;
}

/** Names the causes of a syntax error that cannot be seen in an editor. */
function hintFor(line: string): string {
  if (/\r./.test(line)) return "; its lines end in a bare carriage return";
  const code = /(?![ \t\r])[\s\p{Cf}]/u.exec(line)?.[0].codePointAt(0);
  return code === undefined
    ? ""
    : `; the line has the invisible character U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
}

export class TomlFiles {
  readonly notices: Notice[] = [];
  private readonly tables = new Map<string, Table | undefined>();

  constructor(
    readonly reader: Reader,
    private readonly code: string,
  ) {}

  exists(file: string): boolean {
    return this.reader.kind(file) === "file";
  }

  /** Nothing if there is no such file, or if it has an error, which is then among the notices. */
  read(file: string): Table | undefined {
    return memo(this.tables, file, () => {
      const { code } = this;
      const content = this.reader.content(file);
      if (content && "error" in content) this.notices.push({ file, line: 1, code, message: content.error });
      if (!content || "error" in content) return undefined;
      const source = content.text.replace(/^\ufeff/, "");
      try {
        return parse(source, { integersAsBigInt: "asNeeded" });
      } catch (error) {
        if (!(error instanceof TomlError)) throw error;
        const message = (error.message.split("\n")[0] ?? "") + hintFor(source.split("\n")[error.line - 1] ?? "");
        this.notices.push({ file, line: error.line, code, message });
        return undefined;
      }
    });
  }

  /** Reports, once, on the first line that has `word`, whole if any does, and is no comment. */
  complain(file: string, word: string, message: string, severity?: "warning"): void {
    if (this.notices.some((notice) => notice.file === file && notice.message === message)) return;
    const content = this.reader.content(file);
    const lines = content && "text" in content ? content.text.split("\n") : [];
    const lineWith = (has: (line: string) => boolean): number => lines.findIndex((it) => has(it) && !/^\s*#/.test(it));
    const whole = lineWith((line) => line.split(/[^\w-]+/).includes(word));
    const index = whole >= 0 ? whole : lineWith((line) => line.includes(word));
    this.notices.push({ file, line: Math.max(index, 0) + 1, code: this.code, message, ...(severity && { severity }) });
  }

  /** A list that is miswritten must not pass for an empty one: what it names would go unchecked. */
  strings(file: string, within: Table, key: string): readonly string[] {
    const value = within[key] ?? [];
    if (Array.isArray(value) && value.every((each) => typeof each === "string")) return value;
    this.complain(file, key, `\`${key}\` must be a list of strings`);
    return [];
  }
}
