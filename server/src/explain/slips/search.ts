// Explains an error in Pearlite as a slip. A guess stands only if the clause can be read and typed once it is mended.
import type { Def, FnDef } from "../../names/defs";
import type { Diagnostic } from "../../syntax/diagnostic";
import { type Span, spanText } from "../../syntax/span";
import type { Types } from "../../types/types";
import { scan, type Term, termAt } from "../pearlite-text";
import { difference, type SlipFix, titleOf } from "./fixes";
import { headSlip } from "./heads";
import { Judge } from "./judge";
import { nodesOf } from "./nodes";
import { shapeSlips } from "./shapes";
import { edited, type Fault, holds, type Slip } from "./slip";
import { spellingSlips } from "./spellings";

/** How many texts are tried for one clause. */
const MOST_TRIALS = 48;

interface Mending {
  /** Of the first slip. */
  readonly message: string;
  /** The function without the slips of that clause. Missing when what was meant is not clear. */
  readonly text?: string;
}

interface State {
  readonly text: string;
  readonly term: Term;
  readonly fault: Fault | undefined;
}

class Search {
  private readonly seen = new Set<string>();

  constructor(private readonly judge: Judge) {}

  stateOf(text: string, start: number): State | undefined {
    const term = termAt(scan(text).terms, start);
    if (!term || this.seen.has(text) || this.seen.size >= MOST_TRIALS) return undefined;
    this.seen.add(text);
    return { text, term, fault: this.judge.faultOf(text, term) };
  }

  /** An error further on in the body shows that the checker has got past the term. */
  private isDone({ term, fault }: State): boolean {
    return !fault || (fault.start > term.end && fault.code !== "syntax" && !/attribute|macro/.test(fault.message));
  }

  mend({ text, term, fault }: State): Mending | undefined {
    if (!fault || !holds(term, fault)) return undefined;
    const scene = this.judge.sceneOf(text, term);
    const slips = [...spellingSlips(scene, fault), ...(fault.code === "syntax" ? [] : shapeSlips(scene, fault))];
    const tried: { readonly slip: Slip; readonly next: State }[] = [];
    for (const slip of slips) {
      if (slip.edits.length === 0) return { message: slip.message };
      const next = this.stateOf(edited(text, slip.edits), term.start);
      if (next && this.isDone(next)) return { message: slip.message, text: next.text };
      if (next) tried.push({ slip, next });
    }
    const left = ({ next }: (typeof tried)[number]): number => next.text.length - (next.fault?.end ?? 0);
    for (const { slip, next } of tried.sort((a, b) => left(a) - left(b))) {
      const rest = this.mend(next);
      const parses = nodesOf(next.text, next.term) !== undefined;
      const isWorthIt = parses && (slip.isCertain === true || rest !== undefined);
      if (rest?.text !== undefined || isWorthIt) return { message: slip.message, text: rest?.text ?? next.text };
    }
    return undefined;
  }
}

/** `text` is the whole of the function, and the offsets of `fault` are in it. */
function mendSlip(types: Types, def: FnDef, text: string, fault: Fault): Mending | undefined {
  const search = new Search(new Judge(types, def));
  const head = headSlip(types, def, text, fault);
  if (!head) {
    const term = termAt(scan(text).terms, fault.start);
    return term && search.mend({ text, term, fault });
  }
  const [edit] = head.edits;
  if (!edit) return { message: head.message };
  const renamed = edited(text, head.edits);
  const next = search.stateOf(renamed, renamed.indexOf("(", edit.start) + 1);
  const isOwn = next && next.term.start <= edit.start + edit.newText.length + 2;
  return { message: head.message, text: (isOwn ? search.mend(next)?.text : undefined) ?? renamed };
}

/** A message that names the slip behind an error, and its fix. */
export function explainSlip(
  types: Types,
  def: Def,
  { code, message, span }: Pick<Diagnostic, "code" | "message" | "span">,
): { readonly message: string; readonly fix?: SlipFix } | undefined {
  if (def.kind !== "fn" || def.crate.isLibrary) return undefined;
  const parts = [def.ast.span, ...(def.ast.body ? [def.ast.body.span] : [])];
  // A crate can hold contracts without the dependency. In the rest of it, an attribute may be another crate's.
  const isPearlite = (each: Span): boolean =>
    /\b(requires|ensures|invariant|variant|logic)\s*[(\]]/.test(spanText(each));
  if (!def.crate.usesCreusot && (!parts.some(isPearlite) || message.includes("is not an attribute"))) return undefined;
  const part = parts.find((each) => each.anchor === span.anchor && holds(each, span));
  if (!part) return undefined;
  const text = parts
    .map(spanText)
    .join(" ")
    .replace(/(?<![;}])$/, ";");
  const shift = (part === def.ast.span ? 0 : spanText(def.ast.span).length + 1) - part.start;
  const mending = mendSlip(types, def, text, { code, message, start: span.start + shift, end: span.end + shift });
  if (mending?.text === undefined) return mending;
  const edit = difference(text, mending.text);
  const place = { anchor: part.anchor, start: edit.start - shift, end: edit.end - shift };
  return { message: mending.message, fix: { title: titleOf(mending.text, edit), span: place, newText: edit.newText } };
}
