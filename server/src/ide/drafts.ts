// A view of the program in which half-typed items have been mended, and bodies are typed around their errors. It has
// types and definitions of its own, and only hovers read it, so no verdict can rest on a part that is missing.
import { Interrupted } from "../db/interrupt";
import { derived, query, queryIn } from "../db/queries";
import { generateGoals } from "../goals/generate";
import type { Obligations } from "../goals/theory/goal";
import type { AdtDef, Def, FnDef, Program } from "../names/defs";
import { defineDraft } from "../names/collect/items";
import { parseAll } from "../syntax/parse/cursor";
import { Refusal, attempt } from "../syntax/diagnostic";
import type { Stretch } from "../syntax/incremental";
import { lex } from "../syntax/lexer";
import { mend } from "../syntax/mend";
import { parseItem } from "../syntax/parse/items";
import type { Anchor, Span } from "../syntax/span";
import { createTypes } from "../types/context";
import type { Gaps } from "../types/tree";
import type { Types } from "../types/types";
import { specOf } from "../verify/items";

export interface Draft<D extends Def = FnDef> {
  readonly types: Types;
  readonly def: D;
  /** Where something was mended or left out. */
  readonly gaps: readonly Span[];
}

export const typesOf = derived((program: Program): Types => createTypes(program, (def) => standIn(program, def)));

/** What a use of `def` is typed against. A callee's body plays no part, so it is left out. */
const standIn = queryIn((program: Program, def: Def): Def => {
  const isWhole = def.kind === "fn" ? specOf(def) !== undefined : def.kind !== "broken";
  if (isWhole || def.crate.isLibrary || !startsPiece(def)) return def;
  const { text } = def.span.anchor;
  return mended(program, def, /[;}]\s*$/.test(text) ? text : `${text};`, false)?.def ?? def;
});

/** Whether an item comes straight from a file, rather than from a body or a macro. */
function startsPiece(def: Def): boolean {
  if (def.kind === "fn") return def.ast.span.start === 0 && def.ast.span.anchor === def.span.anchor;
  return def.kind === "broken" && def.diagnostic.code === "syntax" && !def.span.anchor.text.startsWith("{");
}

/** The typed parts of a function. One that cannot be typed even around its errors is missing. */
function gapsOf(types: Types, def: FnDef): Gaps[] {
  return [() => types.contract(def), () => types.body(def)].flatMap((part) => {
    return attempt(() => part()?.gaps) ?? [];
  });
}

function mended(program: Program, original: Def, written: string, typed: boolean): Draft<FnDef | AdtDef> | undefined {
  const types = typesOf(program);
  const header = original.span.anchor;
  const made = new Map<string, FnDef | AdtDef | undefined>();
  const read = (text: string): Span | undefined => {
    const anchor: Anchor = {
      file: header.file,
      get offset() {
        return header.offset;
      },
      text,
    };
    const whole = { anchor, start: 0, end: text.length };
    const def = defineDraft(original, parseAll(lex(anchor), "program", whole, parseItem));
    made.set(text, def);
    if (def?.name !== original.name) return whole;
    const mode = def.spec.logic ? "logic" : "program";
    if (def.kind !== "fn" || !typed) return undefined;
    def.ast.body?.parse(mode);
    return gapsOf(types, def).find(({ unread }) => unread)?.unread;
  };
  const faultOf = (text: string): Stretch | undefined => {
    try {
      return read(text);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const { span } = error.diagnostic;
      return span.anchor.text === text ? span : { start: 0, end: text.length };
    }
  };
  const result = mend(written, faultOf);
  const def = result && made.get(result.text);
  if (!def) return undefined;
  const { anchor } = def.span;
  const holes = def.kind === "fn" && typed ? gapsOf(types, def).flatMap(({ spans }) => spans) : [];
  return { types, def, gaps: [...result.mistakes.map((start) => ({ anchor, start, end: start })), ...holes] };
}

/** One text of one function. */
interface Version {
  readonly program: Program;
  readonly def: Def;
  readonly text: string;
}

const draftOf = query(({ program, def, text }: Version): Draft | undefined => {
  if (startsPiece(def)) {
    const draft = mended(program, def, text, true);
    return draft?.def.kind === "fn" ? { ...draft, def: draft.def } : undefined;
  }
  const types = typesOf(program);
  return def.kind === "fn" ? { types, def, gaps: gapsOf(types, def).flatMap(({ spans }) => spans) } : undefined;
});

/** The symbolic run of a draft, if it has one. Its goals are never proved. */
export const runOf = query(({ types, def }: Draft): Obligations | undefined => {
  try {
    return generateGoals(types, def);
  } catch (error) {
    // The later stages take a well-typed tree for granted, and one with holes may trip any of their checks.
    if (error instanceof Interrupted) throw error;
    return undefined;
  }
});

/** Keeps the draft that was last asked for, as hovers come in runs on one function. */
export class Drafts {
  private last: Version | undefined;

  /** `text` is the whole of the function as it stands in its file. */
  of(program: Program, def: Def, text: string): Draft | undefined {
    if (this.last?.def !== def || this.last.text !== text) this.last = { program, def, text };
    return draftOf(this.last);
  }
}
