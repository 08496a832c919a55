// What a definition may show and see. An open body names only what its readers can see, the inside of an `#[opaque]`
// type is for trusted code, and `dead` stands only where no one reads the body.
import { type AdtDef, type Def, type FieldDef, type Reach, canSee } from "../names/defs";
import type { Diagnostic } from "../syntax/diagnostic";
import type { Span } from "../syntax/span";
import type { Expr, Pattern } from "../types/tree";
import type { Types } from "../types/types";
import { children, patternsOf, subpatterns } from "../types/body/walk";
import { error } from "./report";
import { type CodeDef, type Site, checkedBody, discardedIn } from "./sites";

/** A use of a type's representation: of some of its fields, or of its constructor alone. */
interface Inside {
  readonly adt: AdtDef;
  readonly fields: readonly FieldDef[];
  readonly span: Span;
}

function insidePattern(pattern: Pattern): Inside[] {
  const below = subpatterns(pattern).flatMap(insidePattern);
  if (pattern.kind !== "variant") return below;
  const fields = pattern.variant.fields.filter((field) => pattern.fields[field.index]?.kind !== "wild");
  return [{ adt: pattern.variant.adt, fields, span: pattern.span }, ...below];
}

function inside(expr: Expr): Inside[] {
  const { span, ty } = expr;
  if (expr.kind === "construct") return [{ adt: expr.variant.adt, fields: expr.variant.fields, span }];
  if (expr.kind === "fnItem" && ty.kind === "fnItem" && ty.def.kind === "variant") {
    return [{ adt: ty.def.adt, fields: ty.def.fields, span }];
  }
  if (expr.kind === "field" && expr.base.ty.kind === "adt") {
    const adt = expr.base.ty.def;
    return [{ adt, fields: adt.variants[0]?.fields.slice(expr.index, expr.index + 1) ?? [], span }];
  }
  return patternsOf(expr).flatMap(insidePattern);
}

/** Whether all who are within `readers` are within `reach` too. */
function includes(reach: Reach, readers: Reach): boolean {
  return reach === "public" || (readers !== "public" && canSee(readers, reach));
}

/** Who can unfold a logic function. No one can who cannot name it. Rust itself shows the value of a constant. */
function readersOf(def: CodeDef): Reach | undefined {
  const { logic } = def.spec;
  if (def.owner?.kind === "impl" && def.owner.derived) return undefined;
  if (logic?.open === undefined || logic.implicitlyOpen) return undefined;
  return includes(logic.open, def.visibility) ? def.visibility : logic.open;
}

function checkShown(def: CodeDef, readers: Reach, expr: Expr, found: Diagnostic[]): void {
  // Hints for the proof are no part of the definition.
  if (expr.kind === "proofAssert") return;
  const named = inside(expr).flatMap<Def | FieldDef>(({ adt, fields }) => (fields.length > 0 ? fields : [adt]));
  if (expr.kind === "call") named.push(expr.callee.def);
  else if (expr.kind === "const") named.push(expr.instance.def);
  else if (expr.kind === "fnItem" && expr.ty.kind === "fnItem") named.push(expr.ty.def);
  const hidden = named.find((each) => !includes(each.visibility, readers));
  if (hidden) {
    const what = "kind" in hidden ? `\`${hidden.name}\`` : `the field \`${hidden.name}\` of \`${hidden.variant.name}\``;
    const message = `the body of \`${def.name}\` is visible where ${what} is not; make that more visible, or narrow \`open\`, as in \`open(self)\``;
    found.push(error(expr.span, "opacity", message));
  }
  const hints = new Set(expr.kind === "block" ? discardedIn(expr) : []);
  for (const child of children(expr)) if (!hints.has(child)) checkShown(def, readers, child, found);
}

/** The operands that `expr` assigns to or borrows mutably, also by a pattern. */
function placesWritten(expr: Expr): readonly Expr[] {
  const lends = (pattern: Pattern): boolean =>
    (pattern.kind === "bind" && pattern.byRef === "mutable") || subpatterns(pattern).some(lends);
  if (expr.kind === "assign") return [expr.target];
  return (expr.kind === "borrow" && expr.mutable) || patternsOf(expr).some(lends) ? children(expr) : [];
}

/** A `PeanoInt` is taken never to overflow because it only counts up from zero, which a write to its field would undo. */
function checkCounters(params: readonly Pattern[], sites: readonly Site[]): readonly Diagnostic[] {
  const code = sites.flatMap(({ expr, context }) => (context.mode === "program" ? expr : []));
  const written = new Set(code.flatMap(placesWritten));
  const uses = code.flatMap((expr) => (expr.kind === "field" && !written.has(expr) ? [] : inside(expr)));
  return [...params.flatMap(insidePattern), ...uses]
    .filter(({ adt }) => adt.crate.isLibrary && adt.name === "PeanoInt")
    .map(({ span }) =>
      error(span, "unsupported", "a `PeanoInt` can only count up from zero; use `new`, `incr` and `to_u64`"),
    );
}

export function checkOpacity(types: Types, def: CodeDef, sites: readonly Site[]): readonly Diagnostic[] {
  const body = checkedBody(types, def);
  const { logic } = def.spec;
  const found = [...checkCounters(logic ? [] : (body?.params ?? []), sites)];
  const unread = logic !== undefined && logic.open === undefined;
  const derived = def.owner?.kind === "impl" && def.owner.derived;
  const uses = [...(body?.params ?? []).flatMap(insidePattern), ...sites.flatMap(({ expr }) => inside(expr))];
  for (const { adt, span } of unread ? [] : uses.filter((use) => use.adt.spec.opaque)) {
    const message = `\`${adt.name}\` is \`#[opaque]\`, so only \`#[trusted]\` functions can build it or look inside it`;
    found.push(error(span, derived ? "unsupported" : "opacity", message));
  }
  for (const { expr, context } of sites) {
    const inBody = context.mode === "logic" && (context.within === "function" || context.within === "prophetic");
    if (expr.kind !== "dead" || (unread && inBody)) continue;
    found.push(error(expr.span, "opacity", "`dead` can only stand in the body of a `#[logic(opaque)]` function"));
  }
  const readers = readersOf(def);
  if (body && readers) checkShown(def, readers, body.value, found);
  return found;
}
