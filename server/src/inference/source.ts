// What was inferred, as the lines that a person would add to the source.
import type { Inferred } from "../../../shared/src/report";
import { lineOf } from "../../../shared/src/status";
import { type Edit, insertion } from "../explain/fixes/context";
import { attributeOn, firstStatement, lineBefore } from "../explain/fixes/source";
import type { Snapshot } from "../goals/theory/additions";
import type { FnDef } from "../names/defs";
import { locate, type Span } from "../syntax/span";
import type { Inference } from "./inference";
import type { Site } from "./sites";
import { newlineOf } from "../explain/lines";

export interface InferredClause {
  readonly kind: Inferred["kind"];
  /** The formula of an invariant or a variant, or of a postcondition; or the whole of a snapshot or a logic function. */
  readonly text: string;
  /** The loop's keyword, or for what belongs to the whole function, its name. */
  readonly span: Span;
  /** The function or the struct whose contract it is part of. */
  readonly of?: string;
  /** It is an invariant of a call such as `fold`. */
  readonly onClosure?: true;
}

function statementOf({ binding, of }: Snapshot): string {
  return `let ${binding.name} = snapshot!(${of.name});`;
}

/** The attributes of a loop, or with none those of the function. */
export function attributesOf(
  { invariants, variants }: Inference,
  site: Site | undefined,
): readonly Omit<InferredClause, "span">[] {
  const place = site?.loop.closure && ({ onClosure: true } as const);
  return [
    ...invariants.flatMap((each) =>
      each.site === site ? ({ kind: "invariant", text: each.text, ...place } as const) : [],
    ),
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
  const { twins = [], clauses = [], helpers = [] } = inference.summaries ?? {};
  const of = (owner: FnDef): Pick<InferredClause, "span" | "of"> => ({
    span: owner.span,
    ...(owner !== def && { of: owner.name }),
  });
  return [
    ...twins.map((twin) => ({ kind: "logic", text: twin.text, ...of(twin.of) }) as const),
    ...clauses.map((clause) => ({ kind: "ensures", text: clause.text, ...of(clause.def) }) as const),
    ...[...helpers].flatMap(([helper, own]) => clausesOf(helper, own).map((each) => ({ ...each, of: helper.name }))),
    ...attributes(undefined, def.span),
    ...taken(undefined, def.span),
    ...sites.flatMap((site) => [...taken(site, site.keyword), ...attributes(site, site.keyword)]),
  ];
}

/** After the function or its impl, as what stands before one may be its documentation. */
function itemAfter(text: string, { ast, owner, span }: FnDef, item: string): Edit {
  const spans = [span, ast.span, ast.body?.span, owner?.ast.span].flatMap((each) => (each ? locate(each) : []));
  const start = locate(owner?.span ?? span).start;
  const indent = /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", start) + 1))?.[0] ?? "";
  const lines = ["", "", ...item.split("\n").map((line) => indent + line)];
  return insertion(Math.max(...spans.map(({ end }) => end)), lines.join(newlineOf(text)));
}

/** Insertions into `text`, the whole of `file`. An invariant goes after the loop's attributes, and a snapshot before them. */
export function editsFor(def: FnDef, inference: Inference, file: string, text: string): readonly Edit[] {
  const { sites, snapshots } = inference;
  const { twins = [], clauses = [], helpers = [] } = inference.summaries ?? {};
  const isHere = ({ span }: FnDef): boolean => span.anchor.file === file;
  const summaries = [
    ...twins.flatMap((twin) => (isHere(twin.of) ? itemAfter(text, twin.of, twin.text) : [])),
    ...clauses.flatMap((clause) => (isHere(clause.def) ? attributeOn(text, clause.def, lineOf(clause)) : [])),
    ...[...helpers].flatMap(([helper, own]) => editsFor(helper, own, file, text)),
  ];
  if (!isHere(def)) return summaries;
  return [
    ...summaries,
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

/** Several callers may need the same of a helper. */
export function distinctEdits(edits: readonly Edit[]): readonly Edit[] {
  return [...new Map(edits.map((edit) => [`${edit.start} ${edit.newText}`, edit])).values()];
}
