// Holds the declarations of the library against the index of std. Each function gives what differs, as sentences.
import { INT_NAMES } from "../../../../shared/src/integers";
import { memo, must, nth } from "../../../../shared/src/util";
import type { AdtDef, Def, ImplDef, MemberDef, Program, TraitDef } from "../../../src/names/defs";
import { type Declaration } from "../../../src/names/library/index-file";
import { defineAdt, defineMember, type MemberItem, Trait } from "../../../src/names/collect/items";
import { member, NAMESPACES } from "../../../src/names/resolve/lookup";
import { tables } from "../../../src/names/modules";
import { qualifiedName } from "../../../src/names/path";
import { type Index, isIndexed, isOfStd, isUnavailable, nameOf } from "../../../src/names/library/std-index";
import { Refusal } from "../../../src/syntax/diagnostic";
import { Declarations } from "../../../src/types/declarations";
import { ParamEnv } from "../../../src/types/traits/env";
import { headOf, ImplIndex } from "../../../src/types/traits/impls";
import { primitive } from "../../../src/types/lower";
import { printPredicate, printTrait, printTy } from "../../../src/types/print";
import { predicateTys } from "../../../src/types/traits/solve";
import { eraseRegions, mapTy, someTy, substitute, substitutePredicate, tyKey } from "../../../src/types/subst";
import type { GenericParam, Predicate, Substitution, Ty } from "../../../src/types/ty";

const NUMBERS = [...INT_NAMES, "f32", "f64"].map((name) => must(primitive(name)));

/** An item of the library at one choice of the number types that it stands for. */
interface Case {
  readonly substitution: Substitution;
  readonly env: ParamEnv;
}

export class Agreement {
  readonly decls: Declarations;
  private readonly impls: ImplIndex;
  /** How many declarations of the library have been compared. */
  readonly compared = new Set<Def>();

  constructor(
    private readonly program: Program,
    private readonly index: Index,
  ) {
    this.decls = new Declarations(program, () => 0n);
    this.impls = new ImplIndex(this.decls);
  }

  private at(path: string, namespace: (typeof NAMESPACES)[number]): Def | undefined {
    const names = path.split("::");
    return names.reduce<Def | undefined>((container, name, index) => {
      const found = container && member(container, name, index === names.length - 1 ? namespace : "type");
      return found?.reach === "public" ? found.def : undefined;
    }, this.program.library.root);
  }

  /** Each path leads to an item of its kind, and two paths lead to one type or trait only where they do in std. */
  paths(): string[] {
    const owners = new Map<Def, string>();
    const { items } = this.index;
    return items.keys().flatMap((module) =>
      items.section(module).flatMap((line): string[] => {
        if (line.text.startsWith("unread")) return [];
        const path = `${module}::${nameOf(line)}`;
        const target = /^pub use ([\w:]+)/.exec(line.text)?.[1];
        if (target)
          return NAMESPACES.every((each) => this.at(path, each) === this.at(target, each))
            ? []
            : [`${path} is not ${target}`];
        const def = this.at(path, /\b(struct|enum|trait|type|mod) /.test(line.text) ? "type" : "value");
        if (!def || def.kind === "broken") return [`${path} is hidden`];
        const first = def.kind === "adt" || def.kind === "trait" ? memo(owners, def, () => path) : path;
        if (first !== path) return [`${path} and ${first} are one type`];
        return isIndexed(def) || def.kind === "module" ? [] : guarded(def, () => this.item(def, line));
      }),
    );
  }

  private item(def: Def, line: Declaration): string[] {
    const item = this.index.items.parse(line);
    const scope = tables(def.scope);
    this.compared.add(def);
    if (def.kind === "trait" && item.kind === "trait") return this.trait(def, new Trait(scope, item, item.ident), line);
    if (def.kind === "adt" && "variants" in item) return this.dataType(def, defineAdt(scope, item));
    if (def.kind !== item.kind) return [`is a ${def.kind}, and in std a ${item.kind}`];
    return this.cases(def).flatMap((each) =>
      this.member(def as MemberDef, defineMember(scope, item as MemberItem), each, []),
    );
  }

  private parameters(def: Def, real: Def): string[] {
    const shown = (each: Def): string =>
      this.decls
        .declared(each)
        .map((param) => {
          const given = this.decls.defaultOf(param);
          return `${param.kind}${given ? ` = ${printTy(given)}` : ""}`;
        })
        .join(", ");
    return differ("the parameters", shown(def), shown(real));
  }

  private dataType(def: AdtDef, real: AdtDef): string[] {
    const shown = (each: AdtDef): string => {
      const substitution = this.decls.leading(each, this.decls.identity(def));
      const variants = each.variants.map(({ name, fields }) => {
        const open = fields.filter(({ visibility }) => visibility === "public");
        return `${name}(${open.map((field) => `${field.name}: ${printTy(substitute(this.decls.fieldType(field), substitution))}`).join()})`;
      });
      return `${each.ast.kind} ${variants.join(" ")}`;
    };
    return [...this.parameters(def, real), ...differ("the public parts", shown(def), shown(real))];
  }

  private trait(def: TraitDef, real: TraitDef, line: Declaration): string[] {
    const names = (each: TraitDef): string =>
      this.decls
        .declared(each)
        .map(({ name }) => name)
        .join();
    const supertraits = (each: TraitDef): string =>
      this.decls
        .superPredicates(each)
        .flatMap((bound) => (bound.kind === "trait" && isOfStd(bound.trait) ? printTrait(bound) : []))
        .sort()
        .join();
    const own = def.members.filter((each) => !isIndexed(each) && !each.spec.logic);
    return [
      ...this.parameters(def, real),
      // The members that only the index has are read with the library's names.
      ...differ("the names of the parameters", names(def), names(real)),
      ...differ("the supertraits", supertraits(def), supertraits(real)),
      ...own.flatMap((each) => {
        const written = line.members.find((other) => nameOf(other) === each.name);
        if (!written) return [`has \`${each.name}\`, which std lacks`];
        if (each.kind === "alias") return [];
        const twin = defineMember(tables(def.scope), this.index.items.parse(written) as MemberItem, def);
        return this.cases(each)
          .flatMap((one) => this.member(each, twin, one, this.decls.identity(def)))
          .map((problem) => `${each.name}: ${problem}`);
      }),
    ];
  }

  /** A parameter that is bounded by one of the library's own traits for numbers stands for each type that has it. */
  private cases(def: Def): Case[] {
    const bounds = this.decls.predicates(def);
    const isListed = (param: GenericParam): boolean =>
      bounds.some(
        (bound) =>
          bound.kind === "trait" &&
          bound.trait.visibility !== "public" &&
          qualifiedName(bound.trait).startsWith("std::num") &&
          bound.args.some((arg) => arg.kind === "param" && arg.param === param),
      );
    const choices = this.decls
      .generics(def)
      .filter(isListed)
      .reduce<(readonly [GenericParam, Ty])[][]>(
        (all, param) => all.flatMap((choice) => NUMBERS.map((ty) => [...choice, [param, ty] as const])),
        [[]],
      );
    const bare = new ParamEnv(this.decls, this.impls, []);
    const isGeneric = (bound: Predicate): boolean =>
      predicateTys(bound).some((ty) => someTy(ty, ({ kind }) => kind === "param"));
    return choices.flatMap((choice) => {
      const substitution = new Map(choice);
      const actual = bounds.map((bound) => substitutePredicate(bound, substitution));
      if (!actual.every((bound) => isGeneric(bound) || bare.holds(bound))) return [];
      return { substitution, env: new ParamEnv(this.decls, this.impls, actual.filter(isGeneric)) };
    });
  }

  /** The library may declare a generic function, such as `join`, at the only arguments that meet its bounds. */
  private instanceOf(def: MemberDef, real: MemberDef, outer: readonly Ty[], env: ParamEnv): Ty[] | undefined {
    if (this.decls.declared(def).length > 0) return undefined;
    const solver = env.solver();
    const args = solver.table.freshArgs(this.decls.declared(real));
    const mapping = this.decls.leading(real, [...outer, ...args]);
    const bounds = this.decls.predicates(real).map((bound) => substitutePredicate(bound, mapping));
    return solver.solveAll(bounds) === "yes" ? args.map(solver.table.resolve) : undefined;
  }

  /** `outer` are the arguments of the owner of `real`. */
  private member(def: MemberDef, real: MemberDef, { substitution, env }: Case, outer: readonly Ty[]): string[] {
    const { decls } = this;
    this.compared.add(def);
    const own = (each: Def): GenericParam[] =>
      decls.generics(each).filter(({ owner, kind }) => owner === each && kind !== "lifetime");
    const kinds = (each: Def): string =>
      own(each)
        .map(({ kind }) => kind)
        .join();
    const mapping = new Map(decls.leading(real, outer));
    const args =
      kinds(def) === kinds(real)
        ? own(def).map((param) => substitute({ kind: "param", param }, substitution))
        : this.instanceOf(def, real, outer, env);
    if (!args) return differ("the parameters", kinds(def), kinds(real));
    own(real).forEach((param, index) => mapping.set(param, nth(args, index)));
    const typeOf = (each: MemberDef, args: Substitution): Ty => {
      const written: Ty =
        each.kind === "fn"
          ? { kind: "fnPointer", ...decls.signature(each) }
          : each.kind === "const"
            ? decls.constType(each)
            : decls.aliasType(each);
      return env.normalize(substitute(written, args));
    };
    const [ours, theirs] = [typeOf(def, substitution), typeOf(real, mapping)];
    const manner = (each: MemberDef): string => {
      const isUnstable = isUnavailable(each, nth(this.program.crates, 0));
      const { hasSelf, modifiers } = each.kind === "fn" ? each.ast : { hasSelf: false, modifiers: [""] };
      return `${hasSelf ? "method" : "item"}${modifiers.includes("unsafe") ? ", unsafe" : ""}${isUnstable && each.owner ? ", unstable" : ""}`;
    };
    // The library has its own stand-ins for unstable traits, such as `Pattern`.
    const unmet = decls
      .predicates(real)
      .map((bound) => substitutePredicate(bound, mapping))
      .filter((bound) => !isUnstableBound(bound, this.program) && !env.holds(bound));
    return [
      ...(tyKey(eraseRegions(ours)) === tyKey(eraseRegions(theirs))
        ? differ("the lifetimes", lifetimesOf(ours), lifetimesOf(theirs))
        : [`has the type ${printTy(ours)}, and in std ${printTy(theirs)}`]),
      ...differ("the kind", manner(def), manner(real)),
      ...unmet.map((bound) => `lacks the bound ${printPredicate(bound)}`),
    ];
  }

  /** The impls among `real` whose header fits and whose bounds hold, with their arguments. */
  private fitting(
    real: readonly ImplDef[],
    header: readonly Ty[],
    env: ParamEnv,
  ): (readonly [ImplDef, readonly Ty[]])[] {
    return real.flatMap((impl) => {
      const solver = env.solver();
      const { self, trait } = this.decls.implHeader(impl);
      const args = solver.table.freshArgs(this.decls.generics(impl));
      const mapping = this.decls.leading(impl, args);
      const goals: Predicate[] = [];
      const theirs = (trait?.args ?? [self]).map((ty) => solver.normalize(substitute(ty, mapping), goals));
      if (!solver.table.unifyAll(theirs, header)) return [];
      // The library says by a trait of its own which patterns can be searched for from the back.
      const isOfSearcher = (bound: Predicate): boolean =>
        bound.kind === "trait" && bound.trait.name.endsWith("Searcher");
      for (const bound of this.decls.predicates(impl).filter((each) => !isOfSearcher(each)))
        goals.push(solver.normalizePredicate(substitutePredicate(bound, mapping), goals));
      return solver.solveAll(goals) === "yes" ? [[impl, args.map(solver.table.resolve)] as const] : [];
    });
  }

  /** The library has no impl, and no method for programs, that std lacks. */
  impl(impl: ImplDef): string[] {
    return guarded(impl, () => {
      const { self, trait } = this.decls.implHeader(impl);
      const isCreusots = (ty: Ty): boolean => someTy(ty, (part) => part.kind === "adt" && !this.compared.has(part.def));
      if ((trait && !this.compared.has(trait.trait)) || (trait?.args ?? [self]).some(isCreusots)) return [];
      this.compared.add(impl);
      return this.cases(impl).flatMap((each) => (trait ? this.traitImpl(impl, each) : this.inherentImpl(impl, each)));
    });
  }

  private traitImpl(impl: ImplDef, { substitution, env }: Case): string[] {
    const { trait, args: written } = must(this.decls.implTrait(impl));
    const header = written.map((ty) => env.normalize(substitute(ty, substitution)));
    const self = nth(header, 0);
    const head = headOf(self);
    const name = `${printTrait({ trait, args: header })} for ${printTy(self)}`;
    const [found] = this.fitting(this.impls.indexed(trait, head === undefined ? [] : [head]), header, env);
    const isNegative = ({ ast }: ImplDef): boolean => ast.modifiers.includes("negative");
    // The manual leaves out the auto traits of primitive types.
    if (!found) return trait.ast.modifiers.includes("auto") && self.kind !== "adt" ? [] : [`std has no ${name}`];
    const [real, args] = found;
    if (isNegative(real) !== isNegative(impl)) return [`std has the opposite of ${name}`];
    return real.members.flatMap((theirs) => {
      const ours = impl.members.find((each) => each.name === theirs.name);
      if (ours?.kind !== "alias" || theirs.kind !== "alias") return [`${name} lacks ${theirs.name}`];
      const [left, right] = [
        env.normalize(substitute(this.decls.aliasType(ours), substitution)),
        env.normalize(substitute(this.decls.aliasType(theirs), this.decls.leading(real, args))),
      ];
      const isSame = tyKey(eraseRegions(left)) === tyKey(eraseRegions(right));
      return isSame ? [] : [`${ours.name} of ${name} is ${printTy(left)}, and in std ${printTy(right)}`];
    });
  }

  private inherentImpl(impl: ImplDef, { substitution }: Case): string[] {
    const self = substitute(this.decls.implHeader(impl).self, substitution);
    const code = impl.members.filter((each) => each.visibility === "public" && !each.spec.logic);
    const agrees = (one: Case): boolean => [...substitution].every(([param, ty]) => one.substitution.get(param) === ty);
    return code.flatMap((each) =>
      this.cases(each)
        .filter(agrees)
        .flatMap((one) => {
          const twins = this.impls.indexedInherent(self, each.name);
          const [found] = this.fitting(
            twins.map(({ owner }) => owner as ImplDef),
            [self],
            one.env,
          );
          const problems = found ? this.member(each, nth(found[0].members, 0), one, found[1]) : ["is not in std"];
          return problems.map((problem) => `${printTy(self)}::${each.name} ${problem}`);
        }),
    );
  }
}

function isUnstableBound(bound: Predicate, { crates }: Program): boolean {
  const trait = bound.kind === "trait" ? bound.trait : bound.kind === "equals" ? bound.projection.def.owner : undefined;
  return trait !== undefined && isUnavailable(trait, nth(crates, 0));
}

/** For each lifetime of the result, the parameters that mention it. */
function lifetimesOf(ty: Ty): string {
  if (ty.kind !== "fnPointer") return "";
  const sources: string[] = [];
  mapTy(ty.result, (part) => {
    if (part.kind !== "region") return undefined;
    const mentions = (param: Ty): boolean =>
      someTy(param, (each) => each.kind === "region" && each.region === part.region);
    sources.push(`(${ty.params.flatMap((param, index) => (mentions(param) ? index : [])).join()})`);
    return part;
  });
  return sources.join("");
}

function differ(what: string, ours: string, theirs: string): string[] {
  return ours === theirs ? [] : [`${what}: ${ours}; in std: ${theirs}`];
}

function guarded(def: Def, compare: () => string[]): string[] {
  try {
    return compare().map((problem) => `${qualifiedName(def)}: ${problem}`);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return [`${qualifiedName(def)}: ${error.message}`];
  }
}
