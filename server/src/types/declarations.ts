// What each item declares: its generic parameters, bounds, signature and field types. All is computed on demand.
import { must, nth } from "../../../shared/src/util";
import { Answers, derived, identical, query } from "../db/queries";
import { freshId } from "../db/reads";
import type {
  AdtDef,
  AliasDef,
  ConstDef,
  Def,
  FieldDef,
  FnDef,
  ImplDef,
  Program,
  TraitDef,
  VariantDef,
} from "../names/defs";
import type * as ast from "../syntax/ast";
import { isDueToSyntax, Refusal, reject, unsupported } from "../syntax/diagnostic";
import { spanText, type Span } from "../syntax/span";
import { checkAcyclic, isBareName, writtenBounds } from "./traits/associated";
import { langTrait, langTy, UNIT } from "./lang";
import {
  lowerBounds,
  lowerConst,
  lowerTraitRef,
  lowerType,
  lowerWhere,
  paramTy,
  regionsIn,
  type Site,
  unknownTy,
} from "./lower";
import { sameTy, STATIC } from "./subst";
import type { GenericParam, Predicate, Region, Signature, Substitution, TraitRef, Ty } from "./ty";

const NO_GENERICS: ast.Generics = { params: [], where: [] };

/** How many declarations may wait for one another, as in a chain of aliases. */
const MAX_DECLARATION_DEPTH = 200;

export function genericsSyntax(def: Def): ast.Generics {
  const generic = def.kind === "adt" || def.kind === "trait" || def.kind === "impl" || def.kind === "fn";
  return generic || def.kind === "alias" ? def.ast.generics : NO_GENERICS;
}

/** The item whose generic parameters `def` inherits. */
export function ownerOf(def: Def): Def | undefined {
  if (def.kind === "variant") return def.adt;
  return def.kind === "fn" || def.kind === "const" || def.kind === "alias" ? def.owner : undefined;
}

/** A refusal that arose in the declaration of an item. */
class DeclarationRefusal extends Refusal {
  constructor(
    { diagnostic }: Refusal,
    readonly origin: Def,
  ) {
    super(diagnostic);
  }
}

/** The item in whose declaration a refusal arose, if it arose in one. */
export function originOf(refusal: Refusal): Def | undefined {
  return refusal instanceof DeclarationRefusal ? refusal.origin : undefined;
}

/** The types of a header, with the parameters that they introduce: `impl Trait` and elided lifetimes. */
interface Header<T> {
  readonly value: T;
  readonly introduced: readonly GenericParam[];
  readonly predicates: readonly Predicate[];
}

export class Declarations {
  private readonly running = new Set<object>();
  private openQueries = 0;

  constructor(
    readonly program: Program,
    readonly evaluate: (site: Site, expr: ast.Expr, ty: Ty) => bigint,
    /**
     * Only for hovers, never for a verdict: gives what a half-typed item seems to declare. Bodies and contracts are then
     * typed around their errors.
     */
    readonly standIn?: (def: Def) => Def,
  ) {}

  /** A question about a part of an item. One that needs its own answer is refused. */
  query<K extends object, V>(defOf: (key: K) => Def, compute: (key: K) => V): (key: K) => V {
    const answer = (key: K): V => {
      const def = defOf(key);
      if (this.openQueries >= MAX_DECLARATION_DEPTH) {
        unsupported(def.span, `a chain of more than ${MAX_DECLARATION_DEPTH} declarations that each need the next`);
      }
      this.openQueries++;
      try {
        return compute(key);
      } catch (error) {
        throw error instanceof Refusal && !originOf(error) ? new DeclarationRefusal(error, def) : error;
      } finally {
        this.openQueries--;
      }
    };
    const cycle = (key: K): never =>
      unsupported(defOf(key).span, `the declaration of \`${defOf(key).name}\` depends on itself`);
    return query(answer, { cycle });
  }

  defQuery<D extends Def, V>(compute: (def: D) => V): (def: D) => V {
    return this.query((def: D) => def, compute);
  }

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
    return { kind: "lifetime", id: freshId(), name, owner, bound: true };
  }

  /** The parameters written between the item's own angle brackets. */
  readonly declared = this.defQuery((owner: Def): readonly GenericParam[] =>
    genericsSyntax(owner).params.map(({ kind, ident }) => ({ kind, id: freshId(), name: ident.name, owner })),
  );

  private readonly selfParam = this.defQuery((owner: TraitDef): GenericParam => ({
    kind: "type",
    id: freshId(),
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

  readonly generics: (def: Def) => readonly GenericParam[] = this.defQuery((def: Def) => {
    if (def.kind === "fn") return [...this.named(def), ...this.inputs(def).introduced];
    if (def.kind !== "impl") return this.named(def);
    return [...this.named(def), ...this.implSelf(def).introduced, ...this.implRef(def).introduced];
  });

  readonly identity = this.defQuery((def: Def): readonly Ty[] => this.generics(def).map(paramTy));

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

  readonly defaultOf = this.query(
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
      lifetimes.push({ kind: "lifetime", id: freshId(), name: "'_", owner });
      return { kind: "region", region: nth(lifetimes, -1) };
    };
    const implTrait: Site["implTrait"] = (bounds, span, site) => {
      types.push({ kind: "type", id: freshId(), name: spanText(span), owner });
      const ty = paramTy(nth(types, -1));
      predicates.push(...this.sized(ty, bounds), ...lowerBounds(site, ty, bounds, span));
      return ty;
    };
    const value = lower({ ...this.site(owner), elided, implTrait: owner.kind === "fn" ? implTrait : undefined });
    return { value, introduced: [...types, ...lifetimes], predicates };
  }

  private readonly implSelf = this.defQuery((impl: ImplDef) =>
    this.header(impl, (site) => lowerType(site, impl.ast.self)),
  );

  private readonly implRef = this.defQuery((impl: ImplDef) =>
    this.header(impl, (site) => impl.ast.trait && lowerTraitRef(site, impl.ast.trait, this.implSelf(impl).value)),
  );

  implTrait(impl: ImplDef): TraitRef | undefined {
    return this.implRef(impl).value;
  }

  readonly implHeader = this.defQuery((impl: ImplDef): { readonly self: Ty; readonly trait?: TraitRef } => ({
    self: this.implSelf(impl).value,
    trait: this.implTrait(impl),
  }));

  /** The type of a parameter, a result or a field. In a draft, one whose name is half typed does not spoil the others. */
  private declaredType(site: Site, type: ast.Type): Ty {
    try {
      return lowerType(site, type);
    } catch (error) {
      if (this.standIn && error instanceof Refusal) return unknownTy(site.def);
      throw error;
    }
  }

  private readonly inputs = this.defQuery((def: FnDef) =>
    this.header(def, (site) =>
      def.ast.params.map(({ type, pattern }) =>
        this.declaredType(site, type ?? reject(pattern.span, "syntax", "this parameter needs a type")),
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

  private readonly output = this.defQuery((def: FnDef) => {
    if (def.ast.modifiers.includes("async")) unsupported(def.span, "an `async` function");
    const region = this.resultRegion(def, this.inputs(def).value);
    const opaques: (readonly Predicate[])[] = [];
    const implTrait: Site["implTrait"] = (bounds, span, site) => {
      // The search for cycles does not follow the impls of the types that stand for it.
      if (def.owner?.kind === "trait" && (def.spec.logic || def.spec.check))
        unsupported(span, "`impl Trait` in the result of a trait's method that has to terminate");
      const index = opaques.push([]) - 1;
      const ty: Ty = { kind: "opaque", def, index, args: this.identity(def) };
      opaques[index] = [...this.sized(ty, bounds), ...lowerBounds(site, ty, bounds, span)];
      return ty;
    };
    const site = { ...this.site(def), elided: region && ((): Region => region), implTrait };
    return { result: def.ast.result ? this.declaredType(site, def.ast.result) : UNIT, opaques };
  });

  /** The bounds of each `impl Trait` in the result. */
  opaques(def: FnDef): readonly (readonly Predicate[])[] {
    return this.output(def).opaques;
  }

  readonly signature = this.defQuery((def: FnDef | VariantDef): Signature => {
    if (def.kind === "variant") {
      return { params: def.fields.map(this.fieldType), result: must(this.selfType(def)), resultSpan: def.span };
    }
    const resultSpan = def.ast.result?.span ?? def.span;
    return { params: this.inputs(def).value, result: this.output(def).result, resultSpan };
  });

  readonly fieldType = this.query(
    (field: FieldDef) => field.variant.adt,
    (field): Ty => {
      const { adt } = field.variant;
      if (adt.crate.isLazy && field.visibility !== "public") return this.hiddenType(adt);
      // The borrows in a value with a destructor end only after that has run.
      if (adt.crate.isLazy && this.declared(adt).length > 0 && adt.crate.mayExtend(adt.name))
        unsupported(adt.span, `a macro that Portent cannot expand may give \`${adt.name}\` a destructor`);
      return this.declaredType(this.site(adt), field.ast.type);
    },
  );

  /** Stands for a private field of a lazy crate: it may hold all that the type is given, and nothing is known of it. */
  private hiddenType(adt: AdtDef): Ty {
    const elements = this.identity(adt).flatMap((arg): Ty[] => {
      if (arg.kind === "region") return [{ kind: "ref", mutable: false, region: arg, to: UNIT }];
      return arg.kind === "param" && arg.param.kind === "type" ? [arg] : [];
    });
    return { kind: "pointer", mutable: false, to: { kind: "tuple", elements } };
  }

  /**
   * The type of a field for code that does not name it. One that Portent cannot model is `Unread`, which may hold
   * anything that the owner's parameters allow. No expression has that type.
   */
  readonly heldType = this.query(
    (field: FieldDef) => field.variant.adt,
    (field): Ty => {
      try {
        return this.fieldType(field);
      } catch (error) {
        if (!(error instanceof Refusal) || error.diagnostic.code !== "unsupported" || isDueToSyntax(error.diagnostic))
          throw error;
        return langTy(this.program, "Unread", this.hiddenType(field.variant.adt));
      }
    },
  );

  readonly constType = this.defQuery((def: ConstDef): Ty =>
    lowerType({ ...this.site(def), elided: () => STATIC }, def.ast.type),
  );

  readonly aliasType = this.defQuery((def: AliasDef): Ty =>
    lowerType(
      this.site(def),
      def.ast.type ?? reject(def.span, "syntax", `the type \`${def.name}\` needs a definition`),
    ),
  );

  /** The bounds that the item itself writes or implies. */
  readonly ownPredicates = this.defQuery((def: Def): readonly Predicate[] => {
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

  readonly predicates: (def: Def) => readonly Predicate[] = this.defQuery((def: Def) => {
    const owner = ownerOf(def);
    return [...(owner ? this.predicates(owner) : []), ...this.ownPredicates(def)];
  });

  readonly specPredicates = this.defQuery((def: FnDef): readonly Predicate[] =>
    def.spec.specWhere.flatMap((clause) => lowerWhere(this.site(def), clause)),
  );

  /** What `Self: Trait` implies directly. */
  readonly superPredicates = this.defQuery((trait: TraitDef): readonly Predicate[] => {
    if (!trait.crate.isLibrary) checkAcyclic(this, trait);
    return lowerBounds(this.site(trait), paramTy(this.selfParam(trait)), writtenBounds(trait, "Self"), trait.span);
  });

  /** The bounds of a trait's associated type, those in the trait's `where` clause included. */
  readonly aliasBounds = this.defQuery((def: AliasDef): readonly Predicate[] => {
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

  private readonly memberTables = derived(() => new Answers<Def | undefined>({ same: identical }));

  /** A member of a trait or impl: an associated type, or else a function or constant. */
  member(container: TraitDef | ImplDef, name: string, isType: boolean): Def | undefined {
    return this.memberTables(container).get(isType ? `type ${name}` : name, () => {
      const isOwnTrait = container.kind === "trait" && !container.crate.isLibrary;
      const unsure = isOwnTrait && container.broken.find((each) => each.undecided && each.name === name);
      if (unsure) throw new Refusal(unsure.diagnostic);
      return container.members.findLast((each) => each.name === name && (each.kind === "alias") === isType);
    });
  }
}

/** The type that a predicate is about. */
export function subjectOf(predicate: Predicate): Ty {
  if (predicate.kind === "outlives") return predicate.longer;
  return nth(predicate.kind === "trait" ? predicate.args : predicate.projection.args, 0);
}
