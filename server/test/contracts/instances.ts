// Finds the contracts of std in the library's declarations, and picks types at which to call each function.
import { must, nth } from "../../../shared/src/util";
import { contractSource, hasClauses } from "../../src/goals/contracts/contracts";
import { SEMANTICS } from "../../src/goals/semantics";
import { gapOf } from "../../src/goals/contracts/uncontracted/uncontracted";
import { Dependencies, Theory } from "../../src/goals/theory/theory";
import type { Def, FnDef, ImplDef, Program } from "../../src/names/defs";
import { qualifiedName } from "../../src/names/path";
import { isIndexed } from "../../src/names/library/std-index";
import { createTypes } from "../../src/types/context";
import { attempt } from "../../src/syntax/diagnostic";
import { langTraitName } from "../../src/types/lang";
import { predicateTys } from "../../src/types/traits/solve";
import { ERASED, eraseRegions, someTy, substitute, substituteAll, substitutePredicate } from "../../src/types/subst";
import type { GenericParam, Instance, Predicate, Ty } from "../../src/types/ty";
import type { Types } from "../../src/types/types";
import type { Random } from "../fuzz/scope";
import { findDef, programOf } from "../support/program";

/** The types that a parameter may stand for. One of the second list is picked only when none of the first will do. */
const VALUES = `u8; u8; i8; u16; i16; u32; i32; u64; i64; u128; i128; usize; isize; bool; char; String; &u8; &mut u8;
  Option<u8>; (u8, bool); Vec<i8>; Box<u8>`;
const OTHERS = `f32; f64; str; &str; &String; [u8]; &[u8]; &mut [u8]; (); &char; (u8, u8); &i32; Option<Option<u8>>;
  Range<usize>; RangeInclusive<usize>; RangeFrom<usize>; RangeTo<usize>; RangeToInclusive<usize>; RangeFull;
  (Bound<usize>, Bound<usize>); Range<u8>; RangeInclusive<i8>; Vec<u8>; Vec<char>; Vec<&char>; Vec<&str>; Vec<String>;
  Vec<(u8, u8)>; Vec<()>; &Vec<u8>; IntoIter<u8>; IntoIter<&mut u8>; Iter<u8>; IterMut<u8>; Skip<Iter<u8>>;
  Rev<Range<u8>>; Chain<IntoIter<u8>, Range<u8>>;
  Vec<(i8, bool)>; IntoIter<f32>; Iter<f32>; IntoIter<f64>; Iter<f64>`;
const HASHERS = "RandomState";
const IMPORTS = "use std::{ops::*, iter::*, vec::IntoIter, slice::{Iter, IterMut}, hash::RandomState};";
const LENGTHS = [0n, 1n, 3n].map((value): Ty => ({ kind: "const", value }));

/** How many bounds are tried before the search for one instance gives up. */
const ATTEMPTS = 2000;

/** A function as programs name it, over type parameters that are still to be chosen. */
export interface Target {
  readonly callee: Instance;
  readonly params: readonly GenericParam[];
  readonly bounds: readonly Predicate[];
  /** Whether the contract is its own, and not that of a trait. */
  readonly own: boolean;
}

export interface Probe {
  /** The member of the trait, where there is one. Only the types of closures are left as parameters. */
  readonly callee: Instance;
  readonly closures: readonly Predicate[];
  /** The declaration whose clauses govern the call. */
  readonly contract: FnDef;
}

function isOfStd(def: Def): boolean {
  return qualifiedName(def).startsWith("std::") && !isIndexed(def);
}

/** The library's tables put no bound on their hasher. */
function isHasher({ name, owner }: GenericParam): boolean {
  return name === "S" && owner.kind === "impl" && qualifiedName(owner).startsWith("std::collections");
}

function isProgram(def: Def): def is FnDef {
  return def.kind === "fn" && !isIndexed(def) && !def.spec.logic;
}

export class Library {
  readonly types: Types;
  /** The declarations that govern calls. One with no clause still says that the function does not panic. */
  readonly contracts: readonly FnDef[];
  private readonly program: Program;
  private readonly pools: readonly (readonly Ty[])[];
  private readonly defs: readonly Def[];

  /** `source` may hold `extern_spec!` blocks, whose contracts are then tried in place of the library's. */
  constructor(source = "") {
    const pools = [VALUES, OTHERS, HASHERS].map((list, i) => `fn pool${i}(_: ${list.replaceAll(";", ", _:")}) {}`);
    this.program = programOf(`${source} mod pools { ${IMPORTS} ${pools.join(" ")} }`);
    this.types = createTypes(this.program);
    this.pools = pools.map((_, i) => this.types.signature(this.pool(i)).params.map(eraseRegions));
    this.defs = this.program.library.defs.filter(isOfStd);
    this.contracts = this.defs.filter(isProgram).filter((def) => hasClauses(def) || !this.types.implemented(def));
  }

  /** The logic of a program that uses the library, in which `closures` hold. */
  theory(closures: readonly Predicate[]): Theory {
    return new Theory(
      SEMANTICS,
      this.types,
      this.pool(0),
      this.types.env(this.pool(0), closures),
      new Dependencies(),
      {},
    );
  }

  /** Each function, and each method of each impl of a trait. */
  targets(): Target[] {
    const own = this.contracts.filter(({ owner }) => !owner || (owner.kind === "impl" && !owner.ast.trait));
    const returning = own.filter((def) => hasClauses(def) || this.types.signature(def).result.kind !== "never");
    return [
      ...returning.map((def) => ({
        callee: { def, args: this.types.identity(def) },
        params: this.types.generics(def),
        bounds: this.boundsOf(def),
        own: true,
      })),
      ...this.defs.flatMap((def) => (def.kind === "impl" ? this.methodsOf(def) : [])),
    ];
  }

  /** Leaves out the types at which Portent itself says that the call has no contract. */
  instantiate(target: Target, random: Random): Probe | undefined {
    for (let tries = 0; tries < 4; tries++) {
      const probe = this.choose(target, random);
      const theory = probe && this.theory(probe.closures);
      if (!theory || attempt(() => !gapOf(theory, theory.env.resolve(probe.callee), theory.def.span))) return probe;
    }
    return undefined;
  }

  private choose({ callee, params, bounds }: Target, random: Random): Probe | undefined {
    const has = (ty: Ty, some: readonly GenericParam[]): boolean =>
      someTy(ty, (part) => part.kind === "param" && some.includes(part.param));
    const mentions = (bound: Predicate, some: readonly GenericParam[]): boolean =>
      predicateTys(bound).some((ty) => has(ty, some));
    const callable = params.filter((param) => bounds.some((bound) => this.calledIn(bound) === param));
    const equations = bounds.filter((bound) => bound.kind === "equals");
    const isFixed = (param: GenericParam): boolean => equations.some(({ ty }) => has(ty, [param]));
    const open = params
      .filter((param) => param.kind !== "lifetime" && !callable.includes(param))
      .sort((a, b) => Number(isFixed(a)) - Number(isFixed(b)));
    const chosen = new Map<GenericParam, Ty>(
      params.filter(({ kind }) => kind === "lifetime").map((it) => [it, ERASED]),
    );
    const plain = bounds.filter((bound) => bound.kind !== "outlives" && !mentions(bound, callable));
    const env = this.types.env(this.pool(0));
    let attempts = ATTEMPTS;
    const choose = (index: number): boolean => {
      const param = open[index];
      if (!param) return true;
      const decided = plain.filter((bound) => mentions(bound, [param]) && !mentions(bound, open.slice(index + 1)));
      // In `I: Iterator<Item = (K, V)>`, the choice of `I` leaves only the parts of its item for `K`.
      const fixing = equations.find(
        ({ projection, ty }) => has(ty, [param]) && !has(projection, [...callable, ...open.slice(index)]),
      );
      const parts: Ty[] = [];
      if (fixing)
        someTy(env.normalize(substitute(fixing.projection, chosen)), (part) => {
          parts.push(part);
          return false;
        });
      const pools = fixing
        ? [parts.filter(({ kind }) => kind !== "region")]
        : this.pools.slice(isHasher(param) ? 2 : 0);
      return (param.kind === "const" ? [LENGTHS] : pools)
        .flatMap((pool) => shuffled(pool, random))
        .some((ty) => {
          chosen.set(param, ty);
          return (
            attempts-- > 0 && decided.every((it) => env.holds(substitutePredicate(it, chosen))) && choose(index + 1)
          );
        });
    };
    if (!choose(0) || !plain.every((bound) => env.holds(substitutePredicate(bound, chosen)))) return undefined;
    const closures = bounds
      .filter((bound) => bound.kind !== "outlives" && mentions(bound, callable))
      .filter((bound) => this.calledIn(bound) !== undefined || bound.kind === "equals" || this.isSized(bound))
      .map((bound) => substitutePredicate(bound, chosen));
    const theory = this.theory(closures);
    const instance = theory.own.instance({ def: callee.def, args: substituteAll(callee.args, chosen) });
    const { def } = contractSource(theory, theory.env.resolve(instance).instance);
    return def.kind === "fn" ? { callee: instance, closures, contract: def } : undefined;
  }

  /** The parameter that a bound such as `F: FnMut(T)` lets a function call. */
  calledIn(bound: Predicate): GenericParam | undefined {
    if (bound.kind !== "trait" || !/^Fn(Mut|Once)?$/.test(langTraitName(this.program, bound.trait) ?? ""))
      return undefined;
    const self = nth(bound.args, 0);
    return self.kind === "param" ? self.param : undefined;
  }

  private isSized(bound: Predicate): boolean {
    return bound.kind === "trait" && langTraitName(this.program, bound.trait) === "Sized";
  }

  private pool(index: number): FnDef {
    const def = findDef(this.program, `pool${index}`);
    return must(def.kind === "fn" ? def : undefined);
  }

  private boundsOf(def: FnDef): Predicate[] {
    return [...this.types.predicates(def), ...this.types.specPredicates(def)];
  }

  private methodsOf(impl: ImplDef): Target[] {
    const { types } = this;
    const ref = types.implHeader(impl).trait;
    if (!ref || !isOfStd(ref.trait)) return [];
    return ref.trait.members.filter(isProgram).flatMap((member) => {
      const own = impl.members.filter(isProgram).find((it) => it.name === member.name && hasClauses(it));
      if (own)
        return {
          callee: must(types.implemented(own)),
          params: types.generics(own),
          bounds: this.boundsOf(own),
          own: true,
        };
      const args = [...ref.args, ...types.identity(member).slice(ref.args.length)];
      const inherited = this.boundsOf(member).map((it) => substitutePredicate(it, types.substitution(member, args)));
      return {
        callee: { def: member, args },
        params: [...types.generics(impl), ...types.generics(member).slice(ref.args.length)],
        bounds: [...types.predicates(impl), ...inherited],
        own: false,
      };
    });
  }
}

function shuffled<T>(items: readonly T[], random: Random): T[] {
  const left = [...items];
  return items.flatMap(() => left.splice(random.below(left.length), 1));
}
