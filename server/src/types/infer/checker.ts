// The state of inference for one body or contract. The tree is built as it is checked, with variables in its types.
// A node whose shape depends on types that are not known yet is `late`: `finish.ts` builds it once they are.
import { must } from "../../../../shared/src/util";
import type { ConstDef, Def, FnDef, ModuleDef, Program } from "../../names/defs";
import type * as ast from "../../syntax/ast";
import type { Mark } from "../../syntax/ast";
import type { Span } from "../../syntax/span";
import type { Declarations } from "../declarations";
import type { ParamEnv } from "../traits/env";
import { builtinOf, intTy, langMethod, langTrait, type LangTrait, langTraitName, langTy } from "../lang";
import { lowerType, type Site } from "../lower";
import { predicateTys, type Solver } from "../traits/solve";
import { ERASED, eraseRegions, sameTy, someTy, substitute, substitutePredicate } from "../subst";
import type { Binding, Closure, Expr, Label, Pattern } from "../tree";
import type { Instance, Predicate, Ty } from "../ty";
import type { Types } from "../types";
import { Table } from "../unify";
import type { Join } from "./coerce";
import { ambiguous, mismatch, unsatisfied } from "./errors";
import type { Holes } from "./holes";
import { Locals } from "./locals";
import { Obligations } from "./obligations";

export type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };

/** A loop or labelled block that `break` can leave. */
export interface Breakable {
  readonly label: Label;
  readonly written?: ast.Ident;
  readonly kind: "loop" | "while" | "for" | "block";
  readonly join?: Join;
  broken: boolean;
}

/** What a closure's capture analysis needs beyond the closure. */
export interface ClosureInfo {
  readonly move: boolean;
  readonly edition: number;
  readonly required?: Closure["kind"];
  /** It is written as the argument for a parameter with an `Fn` bound, from which rustc surely takes its kind. */
  direct?: boolean;
  /** Its body would do with a kind that allows more calls than the required one. */
  restricted?: boolean;
}

export type Observer = (cx: Checker, expr: ast.Expr) => void;

export class Checker {
  readonly program: Program;
  readonly decls: Declarations;
  readonly table = new Table();
  readonly solver: Solver;
  readonly obligations: Obligations;
  readonly locals = new Locals();
  /** Present when errors are to be typed around. */
  holes: Holes | undefined;
  /** Sees each expression before it is checked, so that an editor can ask what is in scope there. */
  observer: Observer | undefined;
  /** Present when the body is typed as a plain build has it. It gives the type of each `snapshot!`. */
  erased: ((snapshot: Span) => Ty) | undefined;

  scope: ModuleDef;
  /** The expression being checked. */
  at: Span;
  inGhost = false;
  /** Whether control cannot reach this point. */
  diverges = false;
  returns: Ty | undefined;
  breakables: Breakable[] = [];
  /** The `try` block that `?` leaves, if it does not leave the function. */
  tryBlock: { readonly label: Label; readonly ty: Ty } | undefined;
  inClosure = false;
  hasClosureInvariants = false;
  depth = 0;

  readonly bindings: Mutable<Binding>[] = [];
  /** The types of what programs hold by value. */
  readonly sized: { readonly ty: Ty; readonly span: Span }[] = [];
  readonly closures = new Map<Closure, ClosureInfo>();
  readonly lateExprs = new Map<Expr, () => Expr>();
  readonly latePatterns = new Map<Pattern, () => Pattern>();
  /** The types of unsuffixed literals. */
  readonly literals: Ty[] = [];
  /** Variables with the type that they get when nothing else decides. */
  readonly defaults: { readonly variable: Ty; readonly ty: () => Ty }[] = [];
  private postponed: { readonly on: Ty; readonly span: Span; readonly run: () => void }[] = [];

  constructor(
    readonly types: Types,
    readonly def: Def,
    readonly env: ParamEnv,
    public mode: ast.Mode,
  ) {
    this.solver = env.solver(this.table);
    this.decls = this.solver.decls;
    this.program = this.decls.program;
    this.obligations = new Obligations(this.solver, ({ goal, span }) => {
      const isGuessed = predicateTys(goal.predicate).some((ty) => this.isGuess(ty));
      if (this.holes) this.holes.overlook(span);
      else unsatisfied(this.solver, span, goal, isGuessed);
    });

    this.scope = def.scope;
    this.at = def.span;
  }

  get inLogic(): boolean {
    return this.mode === "logic";
  }

  get site(): Site {
    return { decls: this.decls, def: this.def, scope: this.scope, elided: () => ERASED, infer: () => this.fresh() };
  }

  get int(): Ty {
    return langTy(this.program, "Int");
  }

  inMode<T>(mode: ast.Mode, inside: () => T): T {
    const outer = this.mode;
    this.mode = mode;
    const result = inside();
    this.mode = outer;
    return result;
  }

  fresh(): Ty {
    return this.table.fresh();
  }

  shallow(ty: Ty): Ty {
    return this.table.shallow(ty);
  }

  isUnknown(ty: Ty): boolean {
    return this.table.variableKind(ty) === "any";
  }

  /** Solves what can be solved, and resumes what waited for a type that is now known. */
  solve(): void {
    this.obligations.solve();
    for (;;) {
      const ready = this.postponed.find((each) => !this.isUnknown(each.on));
      if (!ready) return;
      this.postponed = this.postponed.filter((each) => each !== ready);
      ready.run();
      this.obligations.solve();
    }
  }

  /** The outermost constructor of a type as far as it can be known now. */
  current(ty: Ty): Ty {
    if (this.shallow(ty).kind === "infer") this.solve();
    return this.shallow(ty);
  }

  /** The outermost constructor, which must be known by now. The type of a literal may still be open. */
  known(ty: Ty, span: Span): Ty {
    const at = this.current(ty);
    return this.isUnknown(at) ? ambiguous(span) : at;
  }

  unify(expected: Ty, found: Ty, span: Span): void {
    if (!this.table.unify(expected, found)) this.mismatch(span, expected, found);
  }

  mismatch(span: Span, expected: Ty, found: Ty): never {
    return mismatch(this.program, this.table, span, expected, found, this.isGuess(expected) || this.isGuess(found));
  }

  private isGuess(ty: Ty): boolean {
    const guesses = this.obligations.guesses.map(this.table.resolve);
    return someTy(this.table.resolve(ty), (part) => guesses.some((guess) => sameTy(guess, part)));
  }

  normalize(ty: Ty, span: Span): Ty {
    const goals: Predicate[] = [];
    const value = this.solver.normalize(ty, goals);
    for (const goal of goals) this.obligations.add(goal, span);
    return value;
  }

  lower(type: ast.Type): Ty {
    return this.normalize(eraseRegions(lowerType(this.site, type)), type.span);
  }

  require(predicate: Predicate, span: Span): void {
    const goals: Predicate[] = [];
    goals.push(this.solver.normalizePredicate(predicate, goals));
    for (const goal of goals) this.obligations.add(goal, span);
  }

  langGoal(trait: LangTrait, ...args: readonly Ty[]): Predicate {
    return { kind: "trait", trait: langTrait(this.program, trait), args };
  }

  mayImplement(trait: LangTrait, ...args: readonly Ty[]): boolean {
    return this.solver.evaluate(this.langGoal(trait, ...args)) !== "no";
  }

  /** Raises the bounds of `def` for these arguments. The logic of the library takes unsized values, and need not say so. */
  requireBounds(def: Def, args: readonly Ty[], span: Span): void {
    const predicates = this.decls.predicates(def);
    if (predicates.length === 0) return;
    const substitution = this.decls.leading(def, args);

    for (const predicate of predicates) {
      if (predicate.kind === "outlives") continue;
      const lax = this.inLogic && (def.crate.isLibrary || this.def.crate.isLibrary);
      if (lax && predicate.kind === "trait" && langTraitName(this.program, predicate.trait) === "Sized") continue;
      this.require(substitutePredicate(predicate, substitution), span);
    }
  }

  /** A type from the declaration of `def`, for these arguments. */
  instantiate(ty: Ty, def: Def, args: readonly Ty[], span: Span): Ty {
    return this.normalize(substitute(ty, this.decls.leading(def, args)), span);
  }

  /** `def` with these types for its first type parameters, and variables for the others. */
  instance<D extends FnDef | ConstDef>(def: D, tys: readonly Ty[], span: Span): Instance<D> {
    const left = [...tys];
    const args = this.decls
      .generics(def)
      .map((param) => (param.kind === "lifetime" ? ERASED : (left.shift() ?? this.fresh())));
    this.requireBounds(def, args, span);
    return { def, args };
  }

  resultOf({ def, args }: Instance, span: Span): Ty {
    return this.instantiate(this.decls.signature(def).result, def, args, span);
  }

  /** A call of a known trait's method, on arguments that already have the right types. */
  callLang(
    trait: LangTrait,
    method: string,
    tys: readonly Ty[],
    args: readonly Expr[],
    span: Span,
    overloaded = true,
  ): Expr {
    const callee = this.instance(langMethod(this.program, trait, method), tys, span);
    return { kind: "call", callee, args, overloaded, ty: this.resultOf(callee, span), span };
  }

  /** The edition of code that has the mark: that of the macro which wrote it, or else this crate's. */
  editionOf(mark: Mark | undefined): number {
    return mark?.edition ?? this.def.crate.edition;
  }

  /** Proofs rely on this: the length of a slice behind a borrow cannot change, since no slice can be moved. */
  requireSize(ty: Ty, span: Span): void {
    if (!this.inLogic && !this.isScalar(ty)) this.sized.push({ ty, span });
  }

  bind(name: string, ty: Ty, span: Span, options: { mutable?: boolean; hidden?: boolean } = {}): Binding {
    const binding = { name, ty, span, mutable: options.mutable ?? false, hidden: options.hidden ?? false };
    this.bindings.push(binding);
    this.requireSize(ty, span);
    return binding;
  }

  /** A node that `build` gives once every type is known. */
  late(ty: Ty, span: Span, build: () => Expr): Expr {
    const placeholder: Expr = { kind: "dead", ty, span };
    this.lateExprs.set(placeholder, build);
    return placeholder;
  }

  latePattern(ty: Ty, span: Span, build: () => Pattern): Pattern {
    const placeholder: Pattern = { kind: "wild", ty, span };
    this.latePatterns.set(placeholder, build);
    return placeholder;
  }

  /** Runs `build` as soon as the constructor of `on` is known, which may be now. It must not look names up. */
  whenKnown(on: Ty, span: Span, build: () => Expr): Expr {
    if (!this.isUnknown(this.current(on))) return build();
    const [ty, mode] = [this.fresh(), this.mode];
    let built: Expr | undefined;
    const run = (): void => {
      built = this.inMode(mode, build);
      this.unify(ty, built.ty, span);
    };
    this.postponed.push({ on, span, run });
    return this.late(ty, span, () => built ?? must(this.holes).hole(ty, span));
  }

  /** Where something still waits for a type. */
  get waiting(): Span | undefined {
    return this.postponed[0]?.span;
  }

  /** Gives the type of an unsuffixed literal its default, if it is still open. */
  defaultLiteral(variable: Ty): void {
    const kind = this.table.variableKind(variable);
    if (kind) this.table.unify(variable, kind === "int" ? intTy("i32") : { kind: "float", bits: 64 });
  }

  isIntegral(ty: Ty): boolean {
    return this.shallow(ty).kind === "int" || this.table.variableKind(ty) === "int";
  }

  isFloat(ty: Ty): boolean {
    return this.shallow(ty).kind === "float" || this.table.variableKind(ty) === "float";
  }

  isScalar(ty: Ty): boolean {
    const { kind } = this.shallow(ty);
    return kind === "bool" || kind === "char" || this.isIntegral(ty) || this.isFloat(ty);
  }

  isMathInt(ty: Ty): boolean {
    return builtinOf(this.shallow(ty)) === "int";
  }
}
