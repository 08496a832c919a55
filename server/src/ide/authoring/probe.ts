// Runs the type checker up to the cursor, and lets a question be asked of it there.
import { redraft } from "../../explain/redraft";
import type { Def, FnDef, Program } from "../../names/defs";
import { Refusal } from "../../syntax/diagnostic";
import type { Stretch } from "../../syntax/incremental";
import { mend } from "../../syntax/mend";
import { type Span, spanText } from "../../syntax/span";
import type { Checker, Observer } from "../../types/infer/checker";
import { observe } from "../../types/observe";
import type { Types } from "../../types/types";
import { typesOf } from "../drafts";
import { cutAt, MARKER } from "./cut";
import { type Site, siteOf } from "./sites";

export type Question<T> = (cx: Checker, site: Site) => T;

/** Ends the checker's work once the question is answered. */
class Answered extends Error {}

/** Gives what could not be read, if the checker gets to the end. */
function reachMarker(types: Types, def: FnDef, observer: Observer): Span | undefined {
  const isInBody = def.ast.body !== undefined && spanText(def.ast.body.span).includes(MARKER);
  return observe(types, def, isInBody ? "body" : "contract", observer).gaps?.unread;
}

/** `source` starts with the function `original`, and the word in question starts at `at`. */
export function probe<T>(program: Program, original: Def, source: string, at: number, ask: Question<T>): T | undefined {
  const types = typesOf(program);
  let answer: T | undefined;
  const observer: Observer = (cx, expr) => {
    const site = siteOf(cx, expr);
    if (!site) return;
    answer = ask(cx, site);
    throw new Answered();
  };
  // A mistake before the cursor is mended as it is for hovers.
  mend(cutAt(source, at), (text): Stretch | undefined => {
    try {
      const def = text.includes(MARKER) ? redraft(original, text) : undefined;
      return def ? reachMarker(types, def, observer) : { start: 0, end: text.length };
    } catch (error) {
      if (error instanceof Answered) return undefined;
      if (!(error instanceof Refusal)) throw error;
      const { span } = error.diagnostic;
      // No repair of the text before the cursor helps when the word itself cannot stand where it does.
      return span.anchor.text === text && !spanText(span).includes(MARKER) ? span : undefined;
    }
  });
  return answer;
}
