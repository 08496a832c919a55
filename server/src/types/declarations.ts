// What each item declares: its generic parameters, bounds, signature and field types. All is computed on demand.
import { memo, must, nth } from "../../../shared/src/util";
import type { AliasDef, ConstDef, Def, FieldDef, FnDef, ImplDef, Program, TraitDef, VariantDef } from "../names/defs";
import type * as ast from "../syntax/ast";
import { Refusal, reject, unsupported } from "../syntax/diagnostic";
import { spanText, type Span } from "../syntax/span";
import { checkAcyclic, isBareName, writtenBounds } from "./associated";
import { langTrait, UNIT } from "./lang";
import { lowerBounds, lowerConst, lowerTraitRef, lowerType, lowerWhere, paramTy, regionsIn, type Site } from "./lower";
import { sameTy, STATIC } from "./subst";
import type { GenericParam, Predicate, Region, Signature, Substitution, TraitRef, Ty } from "./ty";

const NO_GENERICS: ast.Generics = { params: [], where: [] };
const origins = new WeakMap<Refusal, Def>();
let nextParamId = 0;

/** How many declarations may wait for one another, as in a chain of aliases. */
const MAX_DECLARATION_DEPTH = 200;
let openQueries = 0;

export function genericsSyntax(def: Def): ast.Generics {
  const generic = def.kind === "adt" || def.kind === "trait" || def.kind === "impl" || def.kind === "fn";
  return generic || def.kind === "alias" ? def.ast.generics : NO_GENERICS;
}

/** The item whose generic parameters `def` inherits. */
export function ownerOf(def: Def): Def | undefined {
  if (def.kind === "variant") return def.adt;
  return def.kind === "fn" || def.kind === "const" || def.kind === "alias" ? def.owner : undefined;
}

/** The item in whose declaration a refusal arose, if it arose in one. */
export function originOf(refusal: Refusal): Def | undefined {
  return origins.get(refusal);
}

/** Memoises a question about an item, refusals included. A question that needs its own answer is refused. */
export function query<K extends object, V>(defOf: (key: K) => Def, compute: (key: K) => V): (key: K) => V {
  const answers = new Map<K, { readonly value: V } | Refusal | "running">();
  return (key) => {
    const known = answers.get(key);
    if (known === "running")
      unsupported(defOf(key).span, `the declaration of \`${defOf(key).name}\` depends on itself`);
    if (known instanceof Refusal) throw known;
    if (known) return known.value;
    if (openQueries >= MAX_DECLARATION_DEPTH) {
      unsupported(
        defOf(key).span,
        `a chain of more than ${MAX_DECLARATION_DEPTH} declarations that each need the next`,
      );
    }
    answers.set(key, "running");
    openQueries++;
    try {
      const value = compute(key);
      answers.set(key, { value });
      return value;
    } catch (error) {
      answers.delete(key);
      if (error instanceof Refusal) {
        answers.set(key, error);
        if (!origins.has(error)) origins.set(error, defOf(key));
      }
      throw error;
    } finally {
      openQueries--;
    }
  };
}

export function defQuery<D extends Def, V>(compute: (def: D) => V): (def: D) => V {
  return query((def: D) => def, compute);
}

/** The types of a header, with the parameters that they introduce: `impl Trait` and elided lifetimes. */
interface Header<T> {
  readonly value: T;
  readonly introduced: readonly GenericParam[];
  readonly predicates: readonly Predicate[];
}

export class Declarations {
  private readonly running = new Set<object>();

  constructor(
    readonly program: Program,
    readonly evaluate: (site: Site, expr: ast.Expr, ty: Ty) => bigint,
  ) {}

  site(def: Def): Site {
    return { decls: this, def, scope: def.scope };
  }

  /** Runs `compute`, which must not come back to the same `key`. */
  guarded<T>(key: object, span: Span, compute: () => T): T {
    if (this.running.has(key)) unsupported(span, "a bound that depends on itself");
    this.running.add(key);
    try {
      return compute();
    } finally {
      this.running.delete(key);
    }
  }

  boundLifetime(owner: Def, name: string): GenericParam {
    return { kind: "lifetime", id: nextParamId++, name, owner, bound: true };
  }

  /** The parameters written between the item's own angle brackets. */
  readonly declared = defQuery((owner: Def): readonly GenericParam[] =>
    genericsSyntax(owner).params.map(({ kind, ident }) => ({ kind, id: nextParamId++, name: ident.name, owner })),
  );

  private readonly selfParam = defQuery((owner: TraitDef): GenericParam => ({
    kind: "type",
    id: nextParamId++,
    name: "Self",
    owner,
  }));

  lookup(def: Def, name: string): GenericParam | undefined {
    const owner = ownerOf(def);
    return this.declared(def).find((param) => param.name === name) ?? (owner && this.lookup(owner, name));
  }

  private named(def: Def): readonly GenericParam[] {
    const owner = ownerOf(def);
    const outer = owner ? this.generics(owner) : def.kind === "trait" ? [this.selfParam(def)] : [];
    return [...outer, ...this.declared(def)];
  }

  readonly generics: (def: Def) => readonly GenericParam[] = defQuery((def: Def) => {
    if (def.kind === "fn") return [...this.named(def), ...this.inputs(def).introduced];
    if (def.kind !== "impl") return this.named(def);
    return [...this.named(def), ...this.implSelf(def).introduced, ...this.implRef(def).introduced];
  });

  readonly identity = defQuery((def: Def): readonly Ty[] => this.generics(def).map(paramTy));

  /** Maps the first parameters of `def` to `args`. */
  leading(def: Def, args: readonly Ty[]): Substitution {
    const params = this.generics(def);
    const substitution = new Map<GenericParam, Ty>();
    for (let i = 0; i < args.length && i < params.length; i++) substitution.set(nth(params, i), nth(args, i));
    return substitution;
  }

  ownRef(trait: TraitDef): TraitRef {
    return { trait, args: this.identity(trait) };
  }

  selfType(def: Def): Ty | undefined {
    const container = ownerOf(def) ?? def;
    if (container.kind === "trait") return paramTy(this.selfParam(container));
    if (container.kind === "impl") return this.implSelf(container).value;
    return container.kind === "adt" ? { kind: "adt", def: container, args: this.identity(container) } : undefined;
  }

  private syntaxOf(param: GenericParam): ast.GenericParam | undefined {
    return genericsSyntax(param.owner).params[this.declared(param.owner).indexOf(param)];
  }

  readonly defaultOf = query(
    (param: GenericParam) => param.owner,
    (param): Ty | undefined => {
      const [syntax, site] = [this.syntaxOf(param), this.site(param.owner)];
      if (syntax?.kind === "type") return syntax.default && lowerType(site, syntax.default);
      if (syntax?.kind === "const")
        return syntax.default && lowerConst(site, syntax.default, this.constParamType(param));
      return undefined;
    },
  );

  constParamType(param: GenericParam): Ty {
    const syntax = this.syntaxOf(param);
    return lowerType(
      this.site(param.owner),
      must(syntax?.kind === "const" ? syntax.type : undefined, "a const parameter"),
    );
  }

  private sized(self: Ty, bounds: readonly ast.Bound[]): readonly Predicate[] {
    if (bounds.some((bound) => bound.kind === "trait" && bound.maybe)) return [];
    return [{ kind: "trait", trait: langTrait(this.program, "Sized"), args: [self] }];
  }

  private header<T>(owner: Def, lower: (site: Site) => T): Header<T> {
    const [types, lifetimes, predicates]: [GenericParam[], GenericParam[], Predicate[]] = [[], [], []];
    const elided = (): Region => {
      lifetimes.push({ kind: "lifetime", id: nextParamId++, name: "'_", owner });
      return { kind: "region", region: nth(lifetimes, -1) };
    };
    const implTrait: Site["implTrait"] = (bounds, span, site) => {
      types.push({ kind: "type", id: nextParamId++, name: spanText(span), owner });
      const ty = paramTy(nth(types, -1));
      predicates.push(...this.sized(ty, bounds), ...lowerBounds(site, ty, bounds, span));
      return ty;
    };
    const value = lower({ ...this.site(owner), elided, implTrait: owner.kind === "fn" ? implTrait : undefined });
    return { value, introduced: [...types, ...lifetimes], predicates };
  }

  private readonly implSelf = defQuery((impl: ImplDef) => this.header(impl, (site) => lowerType(site, impl.ast.self)));

  private readonly implRef = defQuery((impl: ImplDef) =>
    this.header(impl, (site) => impl.ast.trait && lowerTraitRef(site, impl.ast.trait, this.implSelf(impl).value)),
  );

  implTrait(impl: ImplDef): TraitRef | undefined {
    return this.implRef(impl).value;
  }

  readonly implHeader = defQuery((impl: ImplDef): { readonly self: Ty; readonly trait?: TraitRef } => ({
    self: this.implSelf(impl).value,
    trait: this.implTrait(impl),
  }));

  private readonly inputs = defQuery((def: FnDef) =>
    this.header(def, (site) =>
      def.ast.params.map(({ type, pattern }) =>
        lowerType(site, type ?? reject(pattern.span, "syntax", "this parameter needs a type")),
      ),
    ),
  );

  /** The lifetime that the result borrows from when it names none: that of `&self`, or the only one there is. */
  private resultRegion(def: FnDef, params: readonly Ty[]): Region | undefined {
    const self = this.selfType(def);
    const [receiver] = def.ast.hasSelf ? params : [];
    const borrowed = receiver?.kind === "adt" && self && !sameTy(receiver, self) ? receiver.args[0] : receiver;
    if (borrowed?.kind === "ref" && def.ast.params[0]?.type && !isBareName(def.ast.params[0].type, "Self")) {
      return borrowed.region;
    }
    // Lifetimes hidden in `Self` are not candidates.
    const hidden = new Set(regionsIn(self ? [self] : []).map((each) => each.region));
    const all = regionsIn(receiver ? params.slice(1) : params);
    const visible = all.length > 1 ? all.filter((each) => !hidden.has(each.region)) : all;
    if (visible.length === 0 && borrowed?.kind === "ref") return borrowed.region;
    return visible.length === 1 ? visible[0] : undefined;
  }

  private readonly output = defQuery((def: FnDef) => {
    if (def.ast.modifiers.includes("async")) unsupported(def.span, "an `async` function");
    const region = this.resultRegion(def, this.inputs(def).value);
    const opaques: (readonly Predicate[])[] = [];
    const implTrait: Site["implTrait"] = (bounds, span, site) => {
      if (def.owner?.kind === "trait") unsupported(span, "`impl Trait` in the result of a trait's method");
      const index = opaques.push([]) - 1;
      const ty: Ty = { kind: "opaque", def, index, args: this.identity(def) };
      opaques[index] = [...this.sized(ty, bounds), ...lowerBounds(site, ty, bounds, span)];
      return ty;
    };
    const site = { ...this.site(def), elided: region && ((): Region => region), implTrait };
    return { result: def.ast.result ? lowerType(site, def.ast.result) : UNIT, opaques };
  });

  /** The bounds of each `impl Trait` in the result. */
  opaques(def: FnDef): readonly (readonly Predicate[])[] {
    return this.output(def).opaques;
  }

  readonly signature = defQuery((def: FnDef | VariantDef): Signature => {
    if (def.kind === "variant") {
      return { params: def.fields.map(this.fieldType), result: must(this.selfType(def)), resultSpan: def.span };
    }
    const resultSpan = def.ast.result?.span ?? def.span;
    return { params: this.inputs(def).value, result: this.output(def).result, resultSpan };
  });

  readonly fieldType = query(
    (field: FieldDef) => field.variant.adt,
    (field): Ty => lowerType(this.site(field.variant.adt), field.ast.type),
  );

  readonly constType = defQuery((def: ConstDef): Ty =>
    lowerType({ ...this.site(def), elided: () => STATIC }, def.ast.type),
  );

  readonly aliasType = defQuery((def: AliasDef): Ty =>
    lowerType(
      this.site(def),
      def.ast.type ?? reject(def.span, "syntax", `the type \`${def.name}\` needs a definition`),
    ),
  );

  /** The bounds that the item itself writes or implies. */
  readonly ownPredicates = defQuery((def: Def): readonly Predicate[] => {
    const [site, syntax] = [this.site(def), genericsSyntax(def)];
    const onParams = this.declared(def).flatMap((param, i) => {
      const written = nth(syntax.params, i);
      if (written.kind === "const") return [];
      const sized = written.kind === "type" ? this.sized(paramTy(param), writtenBounds(def, param.name)) : [];
      return [...sized, ...lowerBounds(site, paramTy(param), written.bounds, written.ident.span)];
    });
    return [
      ...(def.kind === "trait" ? [{ kind: "trait", ...this.ownRef(def) } as const] : []),
      ...onParams,
      ...syntax.where.flatMap((clause) => lowerWhere(site, clause)),
      ...(def.kind === "fn" ? this.inputs(def).predicates : []),
    ];
  });

  readonly predicates: (def: Def) => readonly Predicate[] = defQuery((def: Def) => {
    const owner = ownerOf(def);
    return [...(owner ? this.predicates(owner) : []), ...this.ownPredicates(def)];
  });

  readonly specPredicates = defQuery((def: FnDef): readonly Predicate[] =>
    def.spec.specWhere.flatMap((clause) => lowerWhere(this.site(def), clause)),
  );

  /** What `Self: Trait` implies directly. */
  readonly superPredicates = defQuery((trait: TraitDef): readonly Predicate[] => {
    if (!trait.crate.isLibrary) checkAcyclic(this, trait);
    return lowerBounds(this.site(trait), paramTy(this.selfParam(trait)), writtenBounds(trait, "Self"), trait.span);
  });

  /** The bounds of a trait's associated type, those in the trait's `where` clause included. */
  readonly aliasBounds = defQuery((def: AliasDef): readonly Predicate[] => {
    const self: Ty = { kind: "projection", def, args: this.identity(def) };
    const inWhere = this.ownPredicates(must(def.owner)).filter((predicate) => {
      const subject = subjectOf(predicate);
      return subject.kind === "projection" && subject.def === def && sameTy(subject, self);
    });
    return [
      ...this.sized(self, def.ast.bounds),
      ...lowerBounds(this.site(def), self, def.ast.bounds, def.span),
      ...inWhere,
    ];
  });

  private readonly memberTables = new Map<TraitDef | ImplDef, Map<string, Def>>();

  /** A member of a trait or impl: an associated type, or else a function or constant. */
  member(container: TraitDef | ImplDef, name: string, isType: boolean): Def | undefined {
    const key = (text: string, type: boolean): string => (type ? `type ${text}` : text);
    const build = (): Map<string, Def> =>
      new Map(container.members.map((member) => [key(member.name, member.kind === "alias"), member]));
    return memo(this.memberTables, container, build).get(key(name, isType));
  }
}

/** The type that a predicate is about. */
export function subjectOf(predicate: Predicate): Ty {
  if (predicate.kind === "outlives") return predicate.longer;
  return nth(predicate.kind === "trait" ? predicate.args : predicate.projection.args, 0);
}
