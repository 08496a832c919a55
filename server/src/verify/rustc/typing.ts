// Code that rustc cannot type once the logic is gone from it.
import { queryIn } from "../../db/queries";
import { type Edit, insertion } from "../../explain/fixes/context";
import { lineBefore } from "../../explain/fixes/source";
import type { AdtDef, FnDef } from "../../names/defs";
import { tables } from "../../names/modules";
import { lexical } from "../../names/resolve/lookup";
import { attempt } from "../../syntax/diagnostic";
import { locate, type Span, spanText } from "../../syntax/span";
import { children } from "../../types/body/walk";
import { builtinOf } from "../../types/lang";
import { printTy } from "../../types/print";
import { someTy, substitutePredicate } from "../../types/subst";
import type { Expr } from "../../types/tree";
import type { Predicate, Ty } from "../../types/ty";
import type { Types } from "../../types/types";
import { type Obstacle, type Setting, startWithComments, withoutFix } from "./obstacle";
import { hasStandIns, isLeftOut } from "./plain";

type Fault =
  | { readonly kind: "snapshot"; readonly span: Span; readonly ty: Ty }
  | { readonly kind: "variable"; readonly span: Span; readonly ty?: Ty }
  | { readonly kind: "call"; readonly span: Span; readonly callee: FnDef }
  | { readonly kind: "derive"; readonly span: Span; readonly adt: AdtDef };

/** `expr` and all below it that rustc sees. A snapshot is there without its argument. */
function compiled(expr: Expr, all: Expr[] = []): readonly Expr[] {
  all.push(expr);
  if (expr.kind === "snapshot" || expr.kind === "proofAssert") return all;
  const parts = expr.kind === "loop" ? [expr.body] : expr.kind === "closure" ? [expr.closure.body] : children(expr);
  for (const part of parts) compiled(part, all);
  return all;
}

/** Typing a body again takes time, and is of use only if a program takes a snapshot in or names no type for a value. */
function mayNeedLogic(expr: Expr): boolean {
  if (expr.kind !== "call") return false;
  const isSnapshot = (ty: Ty): boolean => builtinOf(ty) === "snapshot";
  return expr.args.length === 0 ? expr.callee.args.length > 0 : expr.args.some(({ ty }) => someTy(ty, isSnapshot));
}

function variableAt(span: Span, exprs: readonly Expr[]): Fault {
  const statements = exprs.flatMap((expr) => (expr.kind === "block" ? expr.statements : []));
  const patterns = statements.flatMap((each) => (each.kind === "let" && !each.annotation ? each.pattern : []));
  const declared = patterns.find((each) => each.kind === "bind" && each.binding.span.start === span.start);
  return { kind: "variable", span, ty: declared?.ty };
}

function untyped(types: Types, def: FnDef, exprs: readonly Expr[]): readonly Fault[] {
  const refusal = types.withoutLogic(def, () => undefined);
  if (!refusal) return [];
  const snapshots = exprs.filter(({ kind, span }) => kind === "snapshot" && /^snapshot\s*!/.test(spanText(span)));
  const failsWith = (given: readonly Expr[]): boolean =>
    types.withoutLogic(def, ({ start }) => given.find(({ span }) => span.start === start)?.ty) !== undefined;
  if (failsWith(snapshots))
    return refusal.message.includes("cannot be inferred") ? [variableAt(refusal.span, exprs)] : [];
  let needed = snapshots;
  for (const each of snapshots.toReversed()) {
    const fewer = needed.filter((other) => other !== each);
    if (!failsWith(fewer)) needed = fewer;
  }
  return needed.map(({ span, ty }) => ({ kind: "snapshot", span, ty }));
}

/** The type whose derived `DeepModel` the bound needs. */
function derivedFor(types: Types, def: FnDef, bound: Predicate): AdtDef | undefined {
  if (bound.kind !== "trait" || bound.trait.name !== "DeepModel" || !bound.trait.crate.isLibrary) return undefined;
  const [evidence, [self]] = [types.env(def).select(bound), bound.args];
  if (evidence?.kind !== "impl") return undefined;
  const { impl, args } = evidence;
  if (impl.derived && !impl.crate.isLibrary) return self?.kind === "adt" ? self.def : undefined;
  const inner = types.predicates(impl).map((each) => substitutePredicate(each, types.substitution(impl, args)));
  return inner.map((each) => derivedFor(types, def, each)).find((each) => each !== undefined);
}

function underived(types: Types, def: FnDef, expr: Expr): readonly Fault[] {
  if (expr.kind !== "call" || expr.callee.def.crate.isLibrary || expr.callee.args.length === 0) return [];
  const { def: callee, args } = expr.callee;
  return types.predicates(callee).flatMap((bound): Fault[] => {
    const adt = derivedFor(types, def, substitutePredicate(bound, types.substitution(callee, args)));
    return adt ? [{ kind: "derive", span: expr.span, adt }] : [];
  });
}

/** Whether its callee is left out depends on the whole file, and is asked later. */
function ownCall(expr: Expr): readonly Fault[] {
  const callee = expr.kind === "call" ? expr.callee.def : undefined;
  return callee && !callee.crate.isLibrary ? [{ kind: "call", span: expr.span, callee }] : [];
}

const faultsOf = queryIn((types: Types, def: FnDef): readonly Fault[] => {
  const text = def.ast.body && spanText(def.ast.body.span);
  // Portent would type what a plain build leaves out. What a macro wrote has no text of its own to mend.
  if (!text?.startsWith("{") || /#\[\s*cfg\s*\(/.test(text)) return [];
  const found = attempt(() => {
    const body = def.spec.logic ? undefined : types.body(def);
    const exprs = body ? compiled((body.asCompiled ?? body).value) : [];
    const isInDoubt = /\b(snapshot!|proof_assert!|invariant\()/.test(text) && exprs.some(mayNeedLogic);
    return [
      ...(isInDoubt ? untyped(types, def, exprs) : []),
      ...exprs.flatMap((each) => underived(types, def, each)),
      ...exprs.flatMap(ownCall),
    ];
  });
  return found ?? [];
});

function canWrite(def: FnDef, ty: Ty): boolean {
  const isUnnamed = (part: Ty): boolean =>
    part.kind === "adt"
      ? lexical(tables(def.scope), part.def.name, "type") !== part.def
      : ["closure", "fnItem", "opaque"].includes(part.kind);
  return !someTy(ty, isUnnamed);
}

function annotation(text: string, def: FnDef, span: Span, ty: Ty): readonly Edit[] {
  if (!canWrite(def, ty)) return [];
  const { start, end } = locate(span);
  const equals = /(?<=\blet\s+(mut\s+)?\w+)\s*=\s*$/.exec(text.slice(Math.max(0, start - 200), start));
  if (equals && text[end] === ";") return [insertion(start - equals[0].length, `: ${printTy(ty)}`)];
  return [insertion(start, `{ let held: ${printTy(ty)} = `), insertion(end, "; held }")];
}

function obstacleOf({ files, text }: Setting, def: FnDef, fault: Fault): readonly Obstacle[] {
  const { span } = fault;
  if (fault.kind === "variable") {
    const found = withoutFix(
      span,
      "`cargo build` leaves logic out, and cannot infer this type without it; write the type",
    );
    const ty = fault.ty && canWrite(def, fault.ty) ? printTy(fault.ty) : undefined;
    return [
      ty ? { ...found, title: `Give it the type \`${ty}\``, edits: [insertion(locate(span).end, `: ${ty}`)] } : found,
    ];
  }
  if (fault.kind === "call") {
    const { name, scope, span: home } = fault.callee;
    const message = `\`cargo build\` compiles this call, and \`${name}\` is only for a verifier; put the call under the same \`cfg\``;
    return isLeftOut(files, scope, home) && !hasStandIns(files, home) ? [withoutFix(span, message)] : [];
  }
  if (fault.kind === "snapshot") {
    const ty = `\`${printTy(fault.ty)}\``;
    const message = `\`cargo build\` drops the argument of \`snapshot!\`, and cannot infer its type here; give it the type ${ty}`;
    return [{ span, message, title: `Give it the type ${ty}`, edits: annotation(text, def, span, fault.ty) }];
  }
  const { name, ast, span: home } = fault.adt;
  if (new RegExp(`\\bDeepModel\\s+for\\s+${name}\\b`).test(files.document(home.anchor.file)?.text ?? "")) return [];
  const message = `\`cargo build\` derives no \`DeepModel\`, and this call needs that of \`${name}\`; add an impl of it under \`#[cfg(not(creusot))]\``;
  const isSimple = home.anchor.file === span.anchor.file && ast.generics.params.length === 0;
  // Nothing reads the model in a plain build. `Int` meets a bound of `OrdLogic` too.
  const lines = ["#[cfg(not(creusot))]", `impl DeepModel for ${name} { type DeepModelTy = creusot_std::logic::Int; }`];
  const edits = isSimple ? lines.map((line) => lineBefore(text, startWithComments(text, ast.span), line)) : [];
  return [{ span, message, title: `Implement \`DeepModel\` for \`${name}\` in a plain build`, edits }];
}

export function typingObstacles(setting: Setting, def: FnDef): readonly Obstacle[] {
  return faultsOf(setting.build.analyser.types, def).flatMap((fault) => obstacleOf(setting, def, fault));
}
