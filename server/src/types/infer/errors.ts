// Type errors. One is `rejected` only when rustc is sure to agree. When a gap in the library, an unseen macro or a
// weakness of this checker may be the cause, it is `unsupported`.
import { identical, query } from "../../db/queries";
import type { Program } from "../../names/defs";
import { isPortents } from "../../names/library/std-index";
import { reject, unsupported, attempt } from "../../syntax/diagnostic";
import type { Span } from "../../syntax/span";
import { CLOSURE_KINDS } from "../traits/builtin-impls";
import { subjectOf } from "../declarations";
import { headOf } from "../traits/impls";
import { builtinOf, langTraitName } from "../lang";
import { printPredicate, printTrait, printTy } from "../print";
import { goalOf, hasProjection, MAX_TRAIT_DEPTH, type Goal, type Solver } from "../traits/solve";
import { mapPredicate, mapTy, someTy } from "../subst";
import type { Predicate, TraitRef, Ty } from "../ty";
import type { Table } from "../unify";
import { lazyCratesIn } from "../traits/dependency-impls";

/** Whether the users' crates may hold impls that Portent has not seen, such as those of a procedural macro. */
export const hasUnseenCode = query(findUnseenCode, { same: identical });

function findUnseenCode(program: Program): boolean {
  return program.crates.some(
    (crate) =>
      crate.diagnostics.length > 0 ||
      crate.unknownDerives.size > 0 ||
      crate.defs.some((def) =>
        def.kind === "broken"
          ? !def.isFunction || def.owner !== undefined
          : def.kind === "adt" && !attempt(() => def.spec),
      ),
  );
}

/** A type in a message, with `{integer}` for a literal whose type is still open. */
export function describe(table: Table, ty: Ty): string {
  const kind = table.variableKind(ty);
  return `\`${kind === "int" ? "{integer}" : kind === "float" ? "{float}" : printTy(table.resolve(ty))}\``;
}

export function isUsers(ty: Ty): boolean {
  return ty.kind === "adt" && !ty.def.crate.isLibrary && !ty.def.crate.isLazy;
}

/** Whether the real type may dereference to something that the library does not declare. */
function mayHideDeref(ty: Ty): boolean {
  if (ty.kind === "ref") return mayHideDeref(ty.to);
  return ty.kind === "adt" && ty.def.crate.isLibrary && !builtinOf(ty) && !["Option", "Result"].includes(ty.def.name);
}

export function mismatch(program: Program, table: Table, span: Span, expected: Ty, found: Ty, guessed: boolean): never {
  const [want, got] = [table.resolve(expected), table.resolve(found)];
  const strip = (ty: Ty): Ty => mapTy(ty, (part) => (part.kind === "ref" ? strip(part.to) : undefined));
  const isInt = (ty: Ty): boolean => builtinOf(ty) === "int";
  const needsView = (isInt(want) && strip(got).kind === "int") || (isInt(got) && strip(want).kind === "int");
  const hint = needsView ? "; `@` turns a machine integer into an `Int`" : "";
  const message = `mismatched types: expected ${describe(table, expected)}, found ${describe(table, found)}${hint}`;
  const exotic = (ty: Ty): boolean =>
    hasProjection(ty) || someTy(ty, (part) => part.kind === "dyn" || part.kind === "opaque");
  const coercible = want.kind === "ref" && got.kind === "ref" && (mayHideDeref(got) || hasUnseenCode(program));
  // Portent does not unsize the last field of a struct, nor the content of a cell or a lock.
  const unsizing =
    someTy(want, (part) => isUsers(part) || mayHideDeref(part)) &&
    someTy(want, (part) => part.kind === "slice") &&
    someTy(got, (part) => part.kind === "array");
  if (lazyCratesIn([want, got]).length > 0 || unsizing || exotic(want) || exotic(got) || coercible || guessed)
    unsupported(span, `${message} (Portent may be missing a conversion)`);
  reject(span, "E0308", message);
}

export function ambiguous(span: Span, what = "this expression"): never {
  unsupported(span, `the type of ${what} cannot be inferred; add a type annotation`);
}

/** Whether rustc, with the real library, would find no impl either. */
function surelyMissing(solver: Solver, ref: TraitRef): boolean {
  const { program } = solver.decls;
  const [self] = ref.args;
  if (self && langTraitName(program, ref.trait) === "Sized") return self.kind !== "projection";
  if (!self || ref.args.some(hasProjection) || solver.index.incomplete(ref.trait)) return false;
  if (ref.trait.crate.isLazy || lazyCratesIn(ref.args).length > 0) return false;
  if (self.kind !== "param" && hasUnseenCode(program)) return false;
  if (!ref.trait.crate.isLibrary || (ref.trait.visibility !== "public" && isUsers(self))) return true;
  if (isPortents(ref.trait)) return true;
  const name = langTraitName(program, ref.trait);
  if (name === undefined || name === "Send" || name === "Sync" || name === "From") return false;
  if (self.kind === "param" || self.kind === "closure" || isUsers(self)) return true;

  if (name === "Copy" || name === "Clone")
    return self.kind === "ref" || (name === "Copy" && builtinOf(self) !== undefined);
  const scalar = (ty: Ty): boolean => ["int", "float", "bool", "char", "infer"].includes(ty.kind);
  return ref.args.length > 1 && ref.args.every(scalar) && name !== "IndexLogic";
}

/** Whether a negative impl says that the trait does not hold. */
function isRuledOut(solver: Solver, ref: TraitRef): boolean {
  const negative = solver.index.ofTrait(ref.trait).filter((impl) => impl.ast.modifiers.includes("negative"));
  return negative.some((impl) => solver.table.probe(() => solver.matchImpl(impl, ref, undefined, false)));
}

/** Whether the predicate is about a helper of the library, which users know nothing of. */
function isInternal(predicate: Predicate): boolean {
  return predicate.kind === "trait" && predicate.trait.crate.isLibrary && predicate.trait.visibility !== "public";
}

/** The bound that fails behind `goal`. Among several impls the solver only finds that none applies. */
function rootCause(solver: Solver, goal: Goal): Goal {
  const { predicate } = goal;
  if (predicate.kind !== "trait" || goal.depth > MAX_TRAIT_DEPTH) return goal;
  const head = headOf(solver.table.shallow(subjectOf(predicate)));
  for (const impl of solver.index.candidates(predicate.trait, head === undefined ? [] : [head])) {
    if (impl.crate.isLibrary && headOf(solver.decls.implHeader(impl).self) === undefined) continue;
    const unmet = solver.matchImpl(impl, predicate, undefined)?.nested.find((bound) => solver.evaluate(bound) === "no");
    if (unmet) return rootCause(solver, goalOf(unmet, goal));
  }
  return goal;
}

export function unsatisfied(solver: Solver, span: Span, goal: Goal, guessed = false): never {
  const failed = rootCause(solver, goal);
  const chain: Predicate[] = [];
  for (let at: Goal | undefined = failed; at; at = at.parent)
    chain.push(mapPredicate(at.predicate, solver.table.resolve));
  const leaf = chain.find((predicate) => !isInternal(predicate)) ?? failed.predicate;
  const root = chain.at(-1) ?? leaf;
  if (leaf.kind === "equals") {
    const actual = solver.table.resolve(solver.normalize(leaf.projection, []));
    const message = `\`${printTy(leaf.projection)}\` is ${describe(solver.table, actual)}, and \`${printTy(leaf.ty)}\` is needed`;
    if (guessed || hasProjection(actual) || hasProjection(leaf.ty)) unsupported(span, message);
    reject(span, "E0271", message);
  }
  if (leaf.kind !== "trait") unsupported(span, `\`${printPredicate(leaf)}\` is not known to hold`);
  const subject = describe(solver.table, subjectOf(leaf));
  const self = subjectOf(leaf);
  if (self.kind === "closure" && !self.closure.isOpen && CLOSURE_KINDS.some((kind) => kind === leaf.trait.name)) {
    reject(span, "E0525", `this closure is only \`${self.closure.kind}\`, and \`${leaf.trait.name}\` is needed`);
  }
  if (leaf.trait.name === "FnGhost" && leaf.trait.crate.isLibrary) {
    const needs = "is not ghost code, so it does not implement `FnGhost`";
    if (self.kind === "closure")
      reject(span, "E0277", `this closure ${needs}; write it within \`ghost!\`, or mark it \`#[check(ghost)]\``);
    if (self.kind === "fnItem" && !self.def.crate.isLibrary)
      reject(span, "E0277", `\`${self.def.name}\` ${needs}; mark it \`#[check(ghost)]\``);
  }
  const because =
    root === leaf || isInternal(root) || root.kind !== "trait" ? "" : `, which \`${printPredicate(root)}\` needs`;
  // A library impl may ask for more than the real one does, so the whole chain must be free of doubt.
  const direct = chain.every(
    (each) =>
      each === leaf ||
      isInternal(each) ||
      (each.kind === "trait" && (!each.trait.crate.isLibrary || each.trait === leaf.trait)),
  );
  if (isRuledOut(solver, leaf) || (direct && !guessed && surelyMissing(solver, leaf))) {
    reject(span, "E0277", `${subject} does not implement \`${printTrait(leaf)}\`${because}`);
  }
  unsupported(span, `Portent knows no impl of \`${printTrait(leaf)}\` for ${subject}${because}`);
}
