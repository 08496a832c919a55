// Errors in the declarations of items. Proofs rely on these rules: one impl for each type, impls that keep their
// trait's promises, and `Copy` only for what may be copied.
import { must, nth } from "../../../shared/src/util";
import type { AdtDef, Def, FnDef, ImplDef, MemberDef, TraitDef } from "../names/defs";
import { isIndexed, isPortents, isProvided } from "../names/library/std-index";
import { blocked, type Diagnostic, obstacle, Refusal, reject, unsupported } from "../syntax/diagnostic";
import type { Span } from "../syntax/span";
import { Assumptions } from "./traits/bounds";
import { originOf, type Declarations } from "./declarations";
import type { ParamEnv } from "./traits/env";
import { headOf, type ImplIndex } from "./traits/impls";
import { hasUnseenCode, unsatisfied } from "./infer/errors";
import { Obligations } from "./infer/obligations";
import { builtinOf, isLangAdt, langTrait, langTraitName } from "./lang";
import { isAsGeneral, type Arrow } from "./lifetimes";
import { misuse, paramTy } from "./lower";
import { printPredicate, printTrait, printTy } from "./print";
import { hasProjection, Solver } from "./traits/solve";
import { isSpecialisable } from "./traits/impl-choice";
import { standIns } from "./traits/members";
import { mapChildren, mapTy, sameTy, someTy, substitute, substitutePredicate } from "./subst";
import type { GenericParam, Predicate, Substitution, TraitRef, Ty } from "./ty";
import type { Types } from "./types";
import { Table } from "./unify";

export interface ItemContext {
  readonly types: Types;
  readonly decls: Declarations;
  readonly index: ImplIndex;
  readonly env: (def: Def, extra?: readonly Predicate[]) => ParamEnv;
  readonly externTargets: (spec: FnDef) => unknown;
}

function demand(env: ParamEnv, predicates: readonly Predicate[], span: Span): void {
  const solver = env.solver();
  const obligations = new Obligations(solver, ({ goal }) => unsatisfied(solver, span, goal));
  const goals: Predicate[] = [];
  for (const predicate of predicates) goals.push(solver.normalizePredicate(predicate, goals));
  for (const goal of goals) obligations.add(goal, span);
  const [left] = obligations.retry();
  if (left) unsupported(span, `it is not clear whether \`${printPredicate(left.goal.predicate)}\` holds`);
}

function notSized(cx: ItemContext, predicate: Predicate): boolean {
  return predicate.kind !== "trait" || langTraitName(cx.decls.program, predicate.trait) !== "Sized";
}

/** A type must not hold itself other than behind a pointer. */
function checkFinite(cx: ItemContext, adt: AdtDef): void {
  const seen = new Set<AdtDef>();
  const holds = (ty: Ty): boolean => {
    if (ty.kind === "tuple") return ty.elements.some(holds);
    if (ty.kind === "array") return holds(ty.element);
    if (ty.kind !== "adt") return false;
    if (ty.def === adt) return true;
    if (ty.def.crate.isLibrary)
      return ty.def.ast.kind === "enum" && ["Option", "Result"].includes(ty.def.name) && ty.args.some(holds);
    return seen.size < seen.add(ty.def).size && inside(ty.def);
  };
  const inside = (def: AdtDef): boolean =>
    def.variants.some((variant) => variant.fields.map(cx.decls.heldType).some(holds));
  if (inside(adt))
    reject(adt.span, "E0072", `\`${adt.name}\` holds itself and has no finite size; put the inner one in a \`Box\``);
}

function checkConstrained(cx: ItemContext, impl: ImplDef, header: readonly Ty[]): void {
  const found = new Set<GenericParam>();
  const visit = (ty: Ty): Ty => {
    if (ty.kind === "param") found.add(ty.param);
    return ty.kind === "projection" ? ty : mapChildren(ty, visit);
  };
  header.forEach(visit);
  const equations = cx.decls.predicates(impl).filter((bound) => bound.kind === "equals");
  for (let size = -1; size < found.size;) {
    size = found.size;
    for (const { projection, ty } of equations) {
      if (!someTy(projection, (part) => part.kind === "param" && !found.has(part.param))) visit(ty);
    }
  }
  const free = cx.decls.declared(impl).find((param) => param.kind !== "lifetime" && !found.has(param));
  if (free) reject(impl.span, "E0207", `nothing in the header of this impl decides \`${free.name}\``);
}

/** The type itself, or what a reference or `Box` holds. */
function uncovered(ty: Ty): Ty {
  if (ty.kind === "ref") return uncovered(ty.to);
  return ty.kind === "adt" && (builtinOf(ty) === "box" || (ty.def.crate.isLibrary && ty.def.name === "Pin"))
    ? uncovered(nth(ty.args, 0))
    : ty;
}

function checkOrphan(impl: ImplDef, ref: TraitRef): void {
  if (ref.trait.crate === impl.crate) return;
  for (const ty of ref.args.map(uncovered)) {
    if ((ty.kind === "adt" && ty.def.crate === impl.crate) || ty.kind === "dyn" || ty.kind === "projection") return;
    if (ty.kind === "param" && ty.param.kind === "type") break;
  }
  reject(
    impl.span,
    "E0117",
    `an impl of \`${ref.trait.name}\` must be for a type of this crate, since the trait is not`,
  );
}

function checkOverlap(cx: ItemContext, impl: ImplDef, ref: TraitRef): void {
  const head = headOf(nth(ref.args, 0));
  const others = head === undefined ? cx.index.ofTrait(ref.trait) : cx.index.candidates(ref.trait, [head]);
  for (const other of others) {
    if (other === impl || other.doubt) continue;
    const table = new Table();
    const solver = new Solver(cx.decls, cx.index, new Assumptions([]), table);
    const open = { trait: ref.trait, args: ref.args.map(() => table.fresh()) };
    const both = [impl, other].map((each) => solver.matchImpl(each, open, undefined)?.nested);
    if (!both[0] || !both[1]) continue;
    const outcome = solver.solveAll([...both[0], ...both[1]]);
    if (outcome === "no" || [impl, other].some(isSpecialisable)) continue;
    // The library's blanket impls over its own helper traits stand for lists of types.
    if (outcome === "maybe" && other.crate.isLibrary) continue;
    const message = `two impls of \`${printTrait(ref)}\` apply to \`${printTy(table.resolve(nth(open.args, 0)))}\``;
    // The library lets one type stand for several of the real ones.
    const merged = ref.args.some((arg) =>
      someTy(
        arg,
        (part) => part.kind === "adt" && part.def.crate.isLibrary && !builtinOf(part) && part.def.ast.kind === "struct",
      ),
    );
    if (merged && !other.crate.isLibrary) unsupported(impl.span, `${message} in Portent's library`);
    if (other.crate.isLibrary) unsupported(impl.span, `${message}; the other is in Portent's library`);
    reject(impl.span, "E0119", message, [{ span: other.span, message: "the other impl" }]);
  }
}

function checkCopyAndDrop(cx: ItemContext, impl: ImplDef, ref: TraitRef): void {
  const { program } = cx.decls;
  const name = langTraitName(program, ref.trait);
  if (name === "Sized") reject(impl.span, "E0322", "`Sized` cannot be implemented");
  if (name !== "Copy" && name !== "Drop") return;
  const self = nth(ref.args, 0);
  if (self.kind !== "adt")
    reject(impl.span, name === "Copy" ? "E0206" : "E0120", `\`${name}\` is only for structs and enums`);
  if (name === "Drop") {
    const general =
      self.args.every((arg) => arg.kind === "region" || arg.kind === "param") &&
      new Set(self.args.filter((arg) => arg.kind === "param").map(printTy)).size ===
        self.args.filter((arg) => arg.kind === "param").length;
    if (!general) reject(impl.span, "E0366", "`Drop` must be implemented for every instance of the type");
    const declared = cx.decls
      .predicates(self.def)
      .map((bound) => substitutePredicate(bound, cx.decls.leading(self.def, self.args)));
    const bare = cx.env(ref.trait, declared);
    const extra = cx.decls.predicates(impl).find((bound) => notSized(cx, bound) && !bare.holds(bound));
    if (extra)
      reject(impl.span, "E0367", `\`Drop\` cannot ask for \`${printPredicate(extra)}\`, since the type does not`);
    return;
  }
  if (cx.index.candidates(langTrait(program, "Drop"), [must(headOf(self))]).length > 0) {
    reject(impl.span, "E0184", `\`${self.def.name}\` has a destructor and cannot be \`Copy\``);
  }
  const env = cx.env(impl);
  for (const field of self.def.variants.flatMap((variant) => variant.fields)) {
    const ty = env.normalize(substitute(cx.decls.heldType(field), cx.decls.leading(self.def, self.args)));
    if (env.isCopy(ty) || isLangAdt(program, ty, "Unread")) continue;
    const message = `\`${self.def.name}\` cannot be \`Copy\`, since its field \`${field.name}\` is not`;
    const sure = !someTy(
      ty,
      (part) => part.kind === "projection" || (part.kind === "adt" && part.def.crate.isLibrary && !builtinOf(part)),
    );
    if (sure && !hasUnseenCode(program)) reject(impl.span, "E0204", message);
    unsupported(impl.span, `${message}, as far as Portent knows`);
  }
}

/** The required methods of the library's traits, other than those named after their trait. */
const REQUIRED_METHODS: Readonly<Record<string, RegExp>> = {
  Iterator: /^next$/,
  DoubleEndedIterator: /^next_back$/,
  IntoIterator: /^into_iter$/,
  FromIterator: /^from_iter$/,
  PartialEq: /^eq$/,
  PartialOrd: /^partial_cmp$/,
  Ord: /^cmp$/,
  RangeBounds: /^(start|end)_bound$/,
  Hasher: /^(finish|write)$/,
  Fn: /^call$/,
  FnMut: /^call_mut$/,
  FnOnce: /^call_once$/,
  Write: /^write_str$/,
  Plain: /^into_ghost$/,
  JoinHandleExt: /^join_unwrap$/,
  NonAtomicInvariantExt: /^open$/,
  PtrAddExt: /_live$/,
};

/** The library declares provided methods without a body too. One that an impl leaves out has its contract assumed. */
function isRequired(trait: TraitDef, member: MemberDef): boolean {
  if (isIndexed(member)) return !isProvided(member);
  if (member.kind !== "fn" || member.spec.logic || member.name === "fmt" || isPortents(trait)) return true;
  const namesake = member.name.replaceAll("_", "") === trait.name.toLowerCase();
  return namesake || (REQUIRED_METHODS[trait.name]?.test(member.name) ?? false);
}

function checkImpl(cx: ItemContext, impl: ImplDef): void {
  const { decls } = cx;
  const { self, trait: ref } = decls.implHeader(impl);
  checkConstrained(cx, impl, ref?.args ?? [self]);
  if (impl.crate.isLibrary) return;
  if (!ref) {
    if (self.kind !== "dyn" && (self.kind !== "adt" || self.def.crate !== impl.crate)) {
      reject(impl.span, "E0116", `\`${printTy(self)}\` is not a type of this crate; define a trait for it`);
    }
    return;
  }
  checkOrphan(impl, ref);
  checkOverlap(cx, impl, ref);
  if (impl.ast.modifiers.includes("negative")) return;
  checkCopyAndDrop(cx, impl, ref);
  const partial =
    impl.derived ||
    impl.broken.length > 0 ||
    impl.ast.modifiers.includes("default") ||
    cx.index.ownImpls(ref.trait).some(isSpecialisable);
  const missing = ref.trait.members.filter((member) => {
    const provided =
      member.kind === "fn" ? member.ast.hasBody : member.kind === "const" ? member.ast.value : member.ast.type;
    return !provided && !decls.member(impl, member.name, member.kind === "alias");
  });
  const required = missing.filter((member) => !member.crate.isLibrary || isRequired(ref.trait, member));
  if (required.length > 0 && !partial) {
    const message = `this impl of \`${ref.trait.name}\` lacks ${required.map((member) => `\`${member.name}\``).join(", ")}`;
    if (hasUnseenCode(decls.program)) unsupported(impl.span, message);
    reject(impl.span, "E0046", message);
  }
  const substitution = decls.leading(ref.trait, ref.args);
  const bounds = [...decls.superPredicates(ref.trait), ...decls.ownPredicates(ref.trait).slice(1)];
  const lax = ref.trait.crate.isLibrary;
  demand(
    cx.env(impl),
    bounds.filter((bound) => !lax || notSized(cx, bound)).map((bound) => substitutePredicate(bound, substitution)),
    impl.span,
  );
}

function checkLifetimes(cx: ItemContext, env: ParamEnv, member: FnDef, declared: FnDef, args: readonly Ty[]): void {
  const { decls } = cx;
  const owner = must(member.owner);
  // The trait's own lifetimes stay as they are: the method must work for all of them.
  const kept = decls
    .generics(declared)
    .map((param, i) => (param.kind === "lifetime" && param.owner === declared ? paramTy(param) : nth(args, i)));
  const arrow = (def: FnDef, substitution: Substitution): Arrow => {
    const { params, result } = decls.signature(def);
    const tidy = (ty: Ty): Ty => env.normalize(substitute(ty, substitution));
    const bounds = decls.ownPredicates(def).map((bound) => substitutePredicate(bound, substitution));
    return { params: params.map(tidy), result: tidy(result), bounds };
  };
  const promised = arrow(declared, decls.leading(declared, kept));
  // An `impl Trait` may borrow from every argument, so no type that stands for it can ask too much.
  if (decls.opaques(declared).length > 0) return;
  const chosen = new Set(decls.generics(member).filter((param) => param.owner === member));
  const header = args.slice(0, decls.generics(must(declared.owner)).length);
  if (
    !isAsGeneral(
      arrow(member, new Map()),
      { ...promised, bounds: [...promised.bounds, ...decls.predicates(owner)] },
      chosen,
      header,
    )
  ) {
    unsupported(member.span, `the lifetimes of \`${member.name}\` do not seem to follow from those of its declaration`);
  }
}

function withStandIns(method: FnDef, declared: Ty, actual: Ty): Ty {
  const found = standIns(method, declared, actual);
  return mapTy(declared, (part) => (part.kind === "opaque" && part.def === method ? found.get(part.index) : undefined));
}

function checkSignature(cx: ItemContext, member: FnDef, declared: FnDef, args: readonly Ty[]): void {
  const { decls } = cx;
  const substitution = decls.leading(declared, args);
  const [want, got] = [decls.signature(declared), decls.signature(member)];
  if (want.params.length !== got.params.length || declared.ast.hasSelf !== member.ast.hasSelf) {
    misuse(declared, member.span, "E0050", `\`${member.name}\` has other parameters than its declaration`);
  }
  const promised = decls.ownPredicates(declared).map((bound) => substitutePredicate(bound, substitution));
  const env = cx.env(must(member.owner), promised);
  [...want.params, want.result].forEach((ty, i) => {
    const [written, found] = [env.normalize(substitute(ty, substitution)), env.normalize(got.params[i] ?? got.result)];
    const expected = withStandIns(declared, written, found);
    const span = member.ast.params[i]?.type?.span ?? got.resultSpan;
    if (!sameTy(expected, found)) {
      const message = `\`${printTy(found)}\` differs from the \`${printTy(expected)}\` of the declaration`;
      if (hasProjection(expected) || hasProjection(found)) unsupported(span, message);
      misuse(declared, span, "E0053", message);
    }
  });
  checkLifetimes(cx, env, member, declared, args);
  const lax = declared.crate.isLibrary || member.crate.isLibrary;
  const stricter = decls.ownPredicates(member).find((bound) => (!lax || notSized(cx, bound)) && !env.holds(bound));
  if (stricter && !member.crate.isLibrary) {
    misuse(
      declared,
      member.span,
      "E0276",
      `\`${member.name}\` asks for \`${printPredicate(stricter)}\`, unlike its declaration`,
    );
  }
}

function checkMember(cx: ItemContext, member: MemberDef): void {
  const { decls } = cx;
  const { owner } = member;
  if (owner && decls.member(owner, member.name, member.kind === "alias") !== member && member.name !== "_") {
    reject(member.span, "E0201", `\`${member.name}\` is defined twice`);
  }
  const ref = owner?.kind === "impl" ? decls.implTrait(owner) : undefined;
  if (!ref) return;
  const declared = decls.member(ref.trait, member.name, member.kind === "alias");
  const [unread] = ref.trait.broken;
  if (!declared && unread) blocked(member.span, `the declaration of \`${member.name}\` cannot be read`, unread);
  if (declared?.kind !== member.kind)
    misuse(ref.trait, member.span, "E0407", `\`${member.name}\` is not a member of \`${ref.trait.name}\``);
  const { def, args } =
    cx.types.implemented(member) ??
    misuse(ref.trait, member.span, "E0049", `\`${member.name}\` has other generic parameters than its declaration`);
  if (member.kind === "fn" && def.kind === "fn") checkSignature(cx, member, def, args);
  const substitution = decls.leading(def, args);
  if (member.kind === "const" && def.kind === "const") {
    const [expected, found] = [substitute(decls.constType(def), substitution), decls.constType(member)].map((ty) =>
      cx.env(member).normalize(ty),
    );
    if (expected && found && !sameTy(expected, found))
      reject(member.span, "E0326", `\`${member.name}\` must be a \`${printTy(expected)}\``);
  }
  if (def.kind === "alias" && !member.crate.isLibrary) {
    const bounds = decls.aliasBounds(def).filter((bound) => notSized(cx, bound));
    demand(
      cx.env(member),
      bounds.map((bound) => substitutePredicate(bound, substitution)),
      member.span,
    );
  }
}

function checkDeclaration(cx: ItemContext, def: Def): void {
  const { decls } = cx;
  if (def.kind === "module" || def.kind === "macro" || def.kind === "broken" || def.kind === "variant") return;
  decls.predicates(def);
  if (def.kind === "adt") checkFinite(cx, def);
  else if (def.kind === "trait") cx.env(def);
  else if (def.kind === "impl") checkImpl(cx, def);
  else {
    if (def.kind === "fn") decls.signature(def);
    else if (def.kind === "const") decls.constType(def);
    else if (def.owner?.kind === "trait") decls.aliasBounds(def);
    else decls.aliasType(def);
    if (def.kind === "fn" && def.externTarget) cx.externTargets(def);
    else checkMember(cx, def);
  }
}

export function checkItem(cx: ItemContext, def: Def): readonly Diagnostic[] {
  try {
    checkDeclaration(cx, def);
    return [];
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const origin = originOf(error);
    const { message } = error.diagnostic;
    if (!origin || origin === def || ("owner" in def && origin === def.owner)) return [error.diagnostic];
    const reason = `\`${origin.name}\` cannot be used: ${message}`;
    return [obstacle(def.span, reason, error.diagnostic)];
  }
}
