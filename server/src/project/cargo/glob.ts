// The patterns of `workspace.members`: `*`, `?`, `[a-z]`, `[!a-z]` and `**`. Unlike a shell's, they match hidden names.
import { join, parse, sep } from "node:path";
import type { Reader } from "../survey";

/** Links that lead back up would otherwise keep `**` going for ever. */
const MAX_FOLDERS = 20_000;

export function isPattern(text: string): boolean {
  return /[*?[]/.test(text);
}

function escape(char: string): string {
  return `\\u{${(char.codePointAt(0) ?? 0).toString(16)}}`;
}

function classOf(inside: string): string {
  return inside.replace(/(.)-(.)|./gsu, (whole, low?: string, high?: string) => {
    if (low === undefined || high === undefined) return escape(whole);
    return low <= high ? `${escape(low)}-${escape(high)}` : "";
  });
}

function matcherOf(part: string): RegExp {
  const source = part.replace(/\*+|\[(!|(?!!))(.[^\]]*)\]|./gsu, (whole, negation?: string, inside?: string) => {
    if (inside !== undefined) return `[${negation ? "^" : ""}${classOf(inside)}]`;
    return whole.startsWith("*") ? ".*" : whole === "?" ? "." : escape(whole);
  });
  return new RegExp(`^${source}$`, "su");
}

/** The folders that a pattern stands for, or nothing if there are too many to search. */
export function foldersMatching(base: string, pattern: string, reader: Reader): readonly string[] | undefined {
  const isFolder = (path: string): boolean => reader.kind(path) === "folder";
  const children = (folder: string, matcher = /(?:)/): string[] =>
    reader
      .list(folder)
      .filter((name) => matcher.test(name))
      .map((name) => join(folder, name))
      .filter(isFolder);
  const { root } = parse(pattern);
  const parts = pattern
    .slice(root.length)
    .split(sep === "/" ? "/" : /[\\/]/)
    .filter((part) => part !== "");
  let folders = [root || base];
  for (const [index, part] of parts.entries()) {
    if (part === "**") {
      const all = new Set(folders);
      for (const folder of all) {
        // Build output is large, changes all the time, and has no members.
        for (const child of children(folder)) if (!reader.kind(join(child, "CACHEDIR.TAG"))) all.add(child);
        if (all.size > MAX_FOLDERS) return undefined;
      }
      folders = index < parts.length - 1 ? [...all] : [...all].slice(new Set(folders).size);
    } else if (isPattern(part)) folders = folders.flatMap((folder) => children(folder, matcherOf(part)));
    else folders = folders.map((folder) => join(folder, part)).filter(isFolder);
  }
  return folders;
}
