// Reads a function with another text, to see what is still wrong with one of its terms.
import type { FnDef } from "../../names/defs";
import { checkPurity } from "../../rules/purity";
import { bodySites, contractSites } from "../../rules/sites";
import type * as ast from "../../syntax/ast";
import { type Diagnostic, Refusal, attempt } from "../../syntax/diagnostic";
import type { Observer } from "../../types/infer/checker";
import { check } from "../../types/infer/exprs";
import { observe } from "../../types/observe";
import type { Ty } from "../../types/ty";
import type { Types } from "../../types/types";
import { scan, type Term } from "../pearlite-text";
import { redraft } from "../redraft";
import { edited, type Fault, holds, replace, type Scene } from "./slip";

/** What a term can be replaced with whatever it says. */
const NEUTRAL: Readonly<Record<string, string>> = {
  requires: "true",
  ensures: "true",
  invariant: "true",
  proof_assert: "true",
  variant: "0",
};

/** Blanks the other terms of these kinds, which may have slips of their own. Nothing moves. */
export function isolated(text: string, term: Term, kinds: readonly string[] = Object.keys(NEUTRAL)): string {
  const edits = scan(text).terms.flatMap((other) => {
    const [neutral, length] = [NEUTRAL[other.kind], other.end - other.start];
    if (other.start === term.start || !kinds.includes(other.kind) || !neutral || neutral.length > length) return [];
    return replace(other, neutral.padEnd(length));
  });
  return edited(text, edits);
}

function isInBody({ ast: { body } }: FnDef, term: Term): boolean {
  return body !== undefined && term.start > body.span.start;
}

export class Judge {
  constructor(
    private readonly types: Types,
    private readonly original: FnDef,
  ) {}

  /** The first error that keeps the term from being read. It may lie elsewhere in the function. */
  faultOf(text: string, term: Term): Fault | undefined {
    const { types } = this;
    const alone = isolated(text, term);
    const faultAt = ({ code, message, span }: Diagnostic): Fault =>
      span.anchor.text === alone ? { code, message, ...span } : { code, message, start: 0, end: 0 };
    try {
      const def = redraft(this.original, alone);
      if (!def) return { code: "syntax", message: "", start: 0, end: 0 };
      if (isInBody(def, term)) types.body(def);
      else types.contract(def);
      const sites = isInBody(def, term) ? bodySites(types, def) : contractSites(types, def);
      const faults = checkPurity(types, def, sites).map(faultAt);
      return faults.find((fault) => holds(term, fault) && fault.code === "purity");
    } catch (error) {
      if (error instanceof Refusal) return faultAt(error.diagnostic);
      throw error;
    }
  }

  sceneOf(text: string, term: Term): Scene {
    return { types: this.types, text, term, typeOf: (expr) => this.typeOf(isolated(text, term), term, expr) };
  }

  /** The checker may stop before it gets to `wanted`, so it is asked as soon as the variables are in scope. */
  private typeOf(text: string, term: Term, wanted: ast.Expr): Ty | undefined {
    const { types } = this;
    let found: Ty | undefined;
    const observer: Observer = (cx, expr) => {
      const isAround = expr.span.anchor.text === text && holds(term, expr.span) && holds(expr.span, wanted.span);
      if (!isAround || expr.kind === "block") return;
      const { mode, depth } = cx;
      cx.observer = undefined;
      const ty = attempt(() => cx.current(check(cx, wanted).ty));
      found = ty ? cx.table.resolve(ty) : found;
      Object.assign(cx, { mode, depth, observer });
    };
    attempt(() => {
      const def = redraft(this.original, text);
      if (def) observe(types, def, isInBody(def, term) ? "body" : "contract", observer);
    });
    return found;
  }
}
