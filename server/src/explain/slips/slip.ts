// What the rules for slips are given, and what they give. All offsets are in the text of one function.
import type * as ast from "../../syntax/ast";
import type { Ty } from "../../types/ty";
import type { Types } from "../../types/types";
import type { Edit } from "../fixes/context";
import type { Offsets } from "../lines";
import type { Term } from "../pearlite-text";

export interface Slip {
  /** Names the slip, and says what to write. */
  readonly message: string;
  /** They do not overlap. There are none when what was meant is not clear. */
  readonly edits: readonly Edit[];
  /** Nothing else can have been meant, so it is worth mending even if the clause has other faults. */
  readonly isCertain?: boolean;
}

export interface Fault extends Offsets {
  readonly code: string;
  readonly message: string;
}

export interface Scene {
  readonly types: Types;
  readonly text: string;
  readonly term: Term;
  /** The type of a part of the term, if the checker gets that far. */
  typeOf(expr: ast.Expr): Ty | undefined;
}

export function replace({ start, end }: Offsets, newText: string): Edit {
  return { start, end, newText };
}

/** Edits that start at one offset are applied in their order. */
export function edited(text: string, edits: readonly Edit[], within: Offsets = { start: 0, end: text.length }): string {
  let [result, at] = ["", within.start];
  for (const { start, end, newText } of edits.toSorted((a, b) => a.start - b.start)) {
    result += text.slice(at, start) + newText;
    at = end;
  }
  return result + text.slice(at, within.end);
}

export function touches(a: Offsets, b: Offsets): boolean {
  return a.start <= b.end && b.start <= a.end;
}

export function holds(outer: Offsets, inner: Offsets): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

const LONGEST_QUOTE = 60;

/** Code in a message. */
export function quoted(code: string): string {
  const line = code.trim().replace(/\s+/g, " ");
  return `\`${line.length > LONGEST_QUOTE ? `${line.slice(0, LONGEST_QUOTE - 3).trimEnd()} ..` : line}\``;
}
