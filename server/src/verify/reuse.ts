// Carries proofs over from one build to the next. Editing a contract or a logic function makes a new program, but while
// its skeleton stays, every name and every trait resolves as before. A proof then stands if all that it read does.
import type { Def } from "../names/defs";
import type * as ast from "../syntax/ast";
import type { Document } from "../syntax/document";
import { type Anchor, spanText } from "../syntax/span";
import { specOf } from "./items";

/** A piece of syntax that a proof read. A document keeps these objects for exactly as long as their text stays. */
export interface Reading {
  readonly key: string;
  readonly header: Anchor;
  /** Present when the body was read too. */
  readonly body?: { readonly text: ast.Body | undefined };
}

export function readingOf(def: Def, key: string, seenInto: boolean): Reading {
  const spec = specOf(def);
  const withBody = def.kind === "fn" && (seenInto || spec?.logic !== undefined || spec?.check !== undefined);
  return { key, header: def.span.anchor, body: withBody ? { text: def.ast.body } : undefined };
}

export function stillReads({ header, body }: Reading, def: Def | undefined): boolean {
  return def?.span.anchor === header && (!body || (def.kind === "fn" && def.ast.body === body.text));
}

const CLAUSES = new Set(["requires", "ensures", "variant"]);

/**
 * All of the text but bodies, and but the contracts of the functions that only an explicit path can reach. Those of
 * trait members stay in it, as laws and invariants enter proofs that never name them.
 */
export function skeletonOf(documents: readonly Document[], keys: Iterable<string>): string {
  const parts = [...keys];
  const add = (item: ast.Item, inTrait: boolean): void => {
    const { text } = item.span.anchor;
    if (item.kind === "fn") {
      parts.push(inTrait ? text : withoutClauses(item));
      const body = item.body ? spanText(item.body.span) : "";
      // These bodies have effects beyond their callers: on types, or on which impls there are.
      if (item.modifiers.includes("const") || /\bimpl\b/.test(text) || /\b(impl|macro_rules)\b/.test(body))
        parts.push(body);
      return;
    }
    parts.push(text, ...item.attributes.map(({ span }) => spanText(span)), "{");
    const isTrait = item.kind === "trait" || (item.kind === "impl" && item.trait !== undefined);
    for (const member of ("items" in item && item.items) || []) add(member, isTrait);
    parts.push("}");
  };
  for (const { file, attributes, items } of documents) {
    parts.push(file, ...attributes.map(({ span }) => spanText(span)));
    for (const item of items) add(item, false);
  }
  return parts.join("\0");
}

function withoutClauses({ span: { anchor }, attributes }: ast.FnItem): string {
  let [text, from] = ["", 0];
  for (const { path, span } of attributes) {
    if (span.anchor !== anchor || path.length !== 1 || !CLAUSES.has(path[0]?.name ?? "")) continue;
    text += anchor.text.slice(from, span.start).trim();
    from = span.end;
  }
  return text + anchor.text.slice(from).trim();
}
