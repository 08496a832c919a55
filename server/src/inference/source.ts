// What was inferred, as the lines that a person would add to the source.
import type { Edit } from "../explain/fixes/context";
import { firstStatement, lineBefore } from "../explain/fixes/source";
import type { Snapshot } from "../goals/theory/additions";
import type { FnDef } from "../names/defs";
import { locate, type Span } from "../syntax/span";
import type { Inference } from "./infer";

export interface InferredClause {
  readonly kind: "invariant" | "snapshot";
  /** The formula of an invariant, or the whole statement that takes a snapshot. */
  readonly text: string;
  /** The loop's keyword, or for a snapshot at the start of the function, its name. */
  readonly span: Span;
}

function statementOf({ binding, of }: Snapshot): string {
  return `let ${binding.name} = snapshot!(${of.name});`;
}

export function lineOf({ kind, text }: Pick<InferredClause, "kind" | "text">): string {
  return kind === "invariant" ? `#[invariant(${text})]` : text;
}

/** In the order in which they would be written. */
export function clausesOf(def: FnDef, { sites, invariants, snapshots }: Inference): readonly InferredClause[] {
  const taken = (loop: Span | undefined, span: Span): InferredClause[] =>
    snapshots.flatMap((each) => (each.loop === loop ? { kind: "snapshot", text: statementOf(each), span } : []));
  return [
    ...taken(undefined, def.span),
    ...sites.flatMap(({ loop, keyword: span }) => [
      ...taken(loop.span, span),
      ...invariants.flatMap(({ site, text }) =>
        site.loop === loop ? ({ kind: "invariant", text, span } as const) : [],
      ),
    ]),
  ];
}

/** Insertions into `text`, the whole file. An invariant goes after the loop's attributes, and a snapshot before them. */
export function editsFor(def: FnDef, { sites, invariants, snapshots }: Inference, text: string): readonly Edit[] {
  return [
    ...snapshots.flatMap((each) => (each.loop ? [] : firstStatement(text, def, statementOf(each)))),
    ...sites.flatMap(({ loop, keyword }) => {
      const spans = [
        loop.span,
        ...[...loop.invariants, loop.variant].flatMap((it) => (it && !it.implicit ? it.span : [])),
      ];
      const start = Math.min(...spans.map((span) => locate(span).start));
      return [
        ...snapshots.flatMap((each) => (each.loop === loop.span ? lineBefore(text, start, statementOf(each)) : [])),
        ...invariants.flatMap((each) =>
          each.site.loop === loop
            ? lineBefore(text, locate(keyword).start, lineOf({ kind: "invariant", text: each.text }))
            : [],
        ),
      ];
    }),
  ];
}
