// Source positions. A span is relative to the item or body that holds it, so moving text invalidates nothing.

/** The start of one separately parsed piece of a file. Edits elsewhere in the file only change `offset`. */
export interface Anchor {
  readonly file: string;
  /** UTF-16 units from the start of the file. */
  offset: number;
  /** The text of the piece, which spans index. */
  readonly text: string;
  /** Set when comments or blanks within the piece have been edited since it was parsed. */
  respaced?: Respacing;
}

/** What a piece reads now, and by how much each stretch of its old text has moved. */
export interface Respacing {
  readonly text: string;
  readonly shifts: readonly { readonly from: number; readonly by: number }[];
}

export interface Span {
  readonly anchor: Anchor;
  readonly start: number;
  readonly end: number;
}

export interface FileRange {
  readonly file: string;
  readonly start: number;
  readonly end: number;
}

/** Where a span lies in the current text of its file. */
export function locate({ anchor, start, end }: Span): FileRange {
  const { file, offset, respaced } = anchor;
  if (!respaced) return { file, start: offset + start, end: offset + end };
  const shiftAt = (at: number): number => respaced.shifts.findLast(({ from }) => from <= at)?.by ?? 0;
  return { file, start: offset + start + shiftAt(start), end: offset + end + shiftAt(Math.max(start, end - 1)) };
}

export function spanText({ anchor, start, end }: Span): string {
  return anchor.text.slice(start, end);
}

/** The smallest span that covers both, or the first when they lie in different pieces. */
export function joinSpans(a: Span, b: Span): Span {
  if (a.anchor !== b.anchor) return a;
  return { anchor: a.anchor, start: Math.min(a.start, b.start), end: Math.max(a.end, b.end) };
}
