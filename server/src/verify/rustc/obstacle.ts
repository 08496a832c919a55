// One thing that Portent accepts and a plain `cargo build` refuses, with the edits that mend it.
import type { Edit } from "../../explain/fixes/context";
import type { Addition } from "../../project/cargo/setup";
import type { Files } from "../../names/source";
import { locate, type Span } from "../../syntax/span";
import type { Build } from "../build";

export const BUILD = "cargo-build";

export interface Obstacle {
  readonly span: Span;
  readonly message: string;
  /** The title of the fix. There is no fix if nothing is edited or added. */
  readonly title: string;
  readonly edits: readonly Edit[];
  /** What the fix has to add to the manifest. */
  readonly lacks?: Addition;
}

/** The file that is searched. */
export interface Setting {
  readonly build: Build;
  readonly files: Files;
  readonly text: string;
}

/** Where an item begins, with the comments above it. */
export function startWithComments(text: string, item: Span): number {
  const { start } = locate(item);
  const comments = /(?:^[ \t]*\/\/(?!!).*\r?\n)+[ \t]*$(?![^])/m.exec(text.slice(Math.max(0, start - 20_000), start));
  return start - (comments?.[0].trimStart().length ?? 0);
}

export function withoutFix(span: Span, message: string): Obstacle {
  return { span, message, title: "", edits: [] };
}
