// What was inferred, as the lines that a person would add to the source.
import type { Edit } from "../explain/fixes/context";
import { attributeOn, firstStatement, lineBefore } from "../explain/fixes/source";
import type { Snapshot } from "../goals/theory/additions";
import type { FnDef } from "../names/defs";
import { locate, type Span } from "../syntax/span";
import type { Inference } from "./infer";
import type { Site } from "./sites";

export interface InferredClause {
  readonly kind: "invariant" | "variant" | "snapshot";
  /** The formula of an invariant or a variant, or the whole statement that takes a snapshot. */
  readonly text: string;
  /** The loop's keyword, or for what belongs to the whole function, its name. */
  readonly span: Span;
}

function statementOf({ binding, of }: Snapshot): string {
  return `let ${binding.name} = snapshot!(${of.name});`;
}

export function lineOf({ kind, text }: Pick<InferredClause, "kind" | "text">): string {
  return kind === "snapshot" ? text : `#[${kind}(${text})]`;
}

/** The attributes of a loop, or with none those of the function. */
export function attributesOf(
  { invariants, variants }: Inference,
  site: Site | undefined,
): readonly Pick<InferredClause, "kind" | "text">[] {
  return [
    ...invariants.flatMap((each) => (each.site === site ? ({ kind: "invariant", text: each.text } as const) : [])),
    ...variants.flatMap((each) => (each.site === site ? ({ kind: "variant", text: each.text } as const) : [])),
  ];
}

/** In the order in which they would be written. */
export function clausesOf(def: FnDef, inference: Inference): readonly InferredClause[] {
  const { sites, snapshots } = inference;
  const taken = (site: Site | undefined, span: Span): InferredClause[] =>
    snapshots.flatMap((it) => (it.loop === site?.loop.span ? { kind: "snapshot", text: statementOf(it), span } : []));
  const attributes = (site: Site | undefined, span: Span): InferredClause[] =>
    attributesOf(inference, site).map((each) => ({ ...each, span }));
  return [
    ...attributes(undefined, def.span),
    ...taken(undefined, def.span),
    ...sites.flatMap((site) => [...taken(site, site.keyword), ...attributes(site, site.keyword)]),
  ];
}

/** Insertions into `text`, the whole file. An invariant goes after the loop's attributes, and a snapshot before them. */
export function editsFor(def: FnDef, inference: Inference, text: string): readonly Edit[] {
  const { sites, snapshots } = inference;
  return [
    ...attributesOf(inference, undefined).map((each) => attributeOn(text, def, lineOf(each))),
    ...snapshots.flatMap((each) => (each.loop ? [] : firstStatement(text, def, statementOf(each)))),
    ...sites.flatMap((site) => {
      const { loop, keyword } = site;
      const spans = [
        loop.span,
        ...[...loop.invariants, loop.variant].flatMap((it) => (it && !it.implicit ? it.span : [])),
      ];
      const start = Math.min(...spans.map((span) => locate(span).start));
      return [
        ...snapshots.flatMap((each) => (each.loop === loop.span ? lineBefore(text, start, statementOf(each)) : [])),
        ...attributesOf(inference, site).map((each) => lineBefore(text, locate(keyword).start, lineOf(each))),
      ];
    }),
  ];
}
