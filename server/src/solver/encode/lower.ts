// Rewrites terms into the part of the logic that the printer knows. Every rewrite gives an equivalent formula, so the
// polarity that is passed along only picks the form that Z3 does best with, and cannot make anything unsound.
import { memo, must, nth } from "../../../../shared/src/util";
import { derived } from "../../db/queries";
import { and, apply, arg, eq, fnSymbol, forall, implies, inRange, int, isOp, ite, not, opOf } from "../../logic/build";
import { type OpTerm, type Triggers, unwrap } from "../../logic/build";
import { boundsOf, toClause } from "../../logic/clauses";
import { definitionOf, isRecursive, leadsTo, meaningOf, steadyParams, symbolsIn } from "../../logic/meanings";
import { BOOL, INT, isScalar } from "../../logic/sorts";
import type { Definition, FnSymbol, Op, Sort, Term, Variable } from "../../logic/term";
import { children, freeVariables, instantiate, mapChildren, mentions, subterms } from "../../logic/traverse";
import { inIntegers, residuesLaw } from "./arithmetic";
import { byWrapping, isWrapped, overBase, type Quantified, reshape, usesOf } from "./binders";
import { MOST_SPELLED } from "./bits";
import { withoutCycles } from "./cycles";
import { IDENTICAL, provableEquality, scalarEquality } from "./equality";
import { isHelper } from "./helpers";
import { computed, Inliner } from "./inline";
import { withMachineBinder } from "./intervals";
import { liftLambda } from "./lambdas";
import { type Profile, profileKey } from "./profile";
import { axiomsFor, SAME_TERM } from "./theories";
import { byConstructors, inferTriggers, isValidTrigger, loosened, repairTrigger, shifts, uncovered } from "./triggers";
import { answering, asking, atSolutions } from "./witnesses";

/** Whether a formula is assumed, is to be proved, or may be either. */
const ASSUMED = 0;
const PROVED = 1;
const EITHER = 2;
type Polarity = typeof ASSUMED | typeof PROVED | typeof EITHER;

function flip(polarity: Polarity): Polarity {
  return polarity === EITHER ? EITHER : polarity === ASSUMED ? PROVED : ASSUMED;
}

/**
 * A symbol as Z3 sees it. It takes numbers in place of machine integers. A recursive one has a copy for each amount of
 * fuel, all equal: the definition of a copy calls the copy below, and that of copy 0 is not given.
 */
interface Origin {
  readonly source: FnSymbol;
  readonly fuel: number;
}

// eslint-disable-next-line no-restricted-syntax -- one entry for each profile, and none depends on a program
const common = new Map<string, Lowering>();
/** By the newest pinned symbol, so that each goes when the program that it serves does. */
const special = derived((_: FnSymbol) => new Map<string, Lowering>());

/** `pinned` are symbols that must not be inlined, oldest first. */
export function loweringFor(profile: Profile, pinned: readonly FnSymbol[] = []): Lowering {
  const newest = pinned.at(-1);
  const table = newest === undefined ? common : special(newest);
  const key = `${profileKey(profile)} ${pinned.map(({ id }) => id).join()}`;
  return memo(table, key, () => new Lowering(profile, pinned));
}

export class Lowering {
  private readonly inliner: Inliner;
  private readonly done = [ASSUMED, PROVED, EITHER].map(() => new WeakMap<Term, Term>());
  private readonly copies = new WeakMap<FnSymbol, FnSymbol[]>();
  private readonly origins = new WeakMap<FnSymbol, Origin>();
  private readonly theories = new WeakMap<Sort, Map<Op, readonly Term[]>>();
  private readonly facts = new WeakMap<Term, () => readonly Term[]>();
  private readonly residues = new WeakMap<Term, readonly Term[]>();
  private readonly quantified = new WeakMap<Term, boolean>();

  constructor(
    readonly profile: Profile,
    pinned: readonly FnSymbol[],
  ) {
    this.inliner = new Inliner(profile, pinned);
  }

  /** A formula that is to be asserted. */
  formula(term: Term): Term {
    return this.lower(this.inliner.expand(term), ASSUMED);
  }

  theory(name: Op, sort: Sort): readonly Term[] {
    const ofSort = memo(this.theories, sort, () => new Map<Op, readonly Term[]>());
    // The wrappers' own axioms are what justifies rewriting their binders, so they stay as they are written.
    const lowered = (axiom: Term): Term => (isWrapped({ sort }) ? this.keepingBinders(axiom) : this.formula(axiom));
    return memo(ofSort, name, () => axiomsFor(name, sort, this.profile).map(lowered));
  }

  /** What to assert once a query divides by `divisor`. */
  lawsOfDivision(divisor: Term): readonly Term[] {
    const { linear, bits } = this.profile;
    if (!linear || bits || divisor.kind !== "int" || divisor.value < 2n) return [];
    return memo(this.residues, divisor, () => [this.formula(residuesLaw(divisor))]);
  }

  sourceOf(symbol: FnSymbol): FnSymbol {
    return this.origins.get(symbol)?.source ?? symbol;
  }

  /** What is worth asserting of a lowered application when it is closed, beyond what matching would find. */
  factsAbout(term: Term): (() => readonly Term[]) | undefined {
    return this.facts.get(term);
  }

  /** The lowered symbol that applications of `source` use, or its copy with less fuel. */
  symbolFor(source: FnSymbol, fuel = this.fuelFor(source)): FnSymbol {
    const copies = memo(this.copies, source, () => []);
    const known = copies[fuel];
    if (known !== undefined) return known;
    const params = source.params.map((sort) => (this.passesNumber(sort) ? INT : sort));
    const header = { name: source.name, notation: source.notation, params, result: source.result };
    const symbol = fnSymbol(header, () => ({ axioms: this.axiomsOf({ source, fuel }) }));
    this.origins.set(symbol, { source, fuel });
    return (copies[fuel] = symbol);
  }

  private passesNumber(sort: Sort): boolean {
    return isScalar(sort) && !this.profile.bits;
  }

  private fuelFor(source: FnSymbol): number {
    return this.profile.fuel !== Infinity && isRecursive(source) ? this.profile.fuel : 0;
  }

  private axiomsOf({ source, fuel }: Origin): readonly Term[] {
    const { definition, axioms } = meaningOf(source);
    if (fuel > 0) return this.define(source, must(definition), fuel);
    const defining = definition !== undefined && this.fuelFor(source) === 0 ? this.define(source, definition, 0) : [];
    return [...defining, ...axioms.map((axiom) => this.formula(axiom))];
  }

  private define(source: FnSymbol, { params, guard, body }: Definition, fuel: number): readonly Term[] {
    const call = (level: number): Term => apply(this.symbolFor(source, level), this.numbers(params));
    const inGroup = (symbol: FnSymbol): boolean => fuel > 0 && leadsTo(symbol, source);
    const inner = (term: Term, polarity: Polarity): Term =>
      this.withFuel(this.lower(this.inliner.expand(term), polarity), inGroup, fuel - 1);
    const head = call(fuel);
    const equation =
      body.sort === BOOL && this.hasQuantifier(this.inliner.expand(body))
        ? and(implies(head, inner(body, ASSUMED)), implies(inner(body, PROVED), head))
        : this.equal(head, inner(body, EITHER));
    const synonym = fuel > 0 ? [eq(head, call(fuel - 1))] : [];
    const statement = { binders: params, body: and(...synonym, implies(inner(guard, PROVED), equation)) };
    const numeric = params.filter(({ sort }) => this.passesNumber(sort));
    const { binders, body: closed, triggers } = overBase({ ...statement, triggers: [[head]] }, numeric);
    return [forall(binders, closed, triggers)];
  }

  private equal(a: Term, b: Term): Term {
    return (this.profile.bits || !isScalar(a.sort) ? undefined : scalarEquality(a, b)) ?? eq(a, b);
  }

  private numbers(args: readonly Term[]): readonly Term[] {
    return args.map((argument) => (this.passesNumber(argument.sort) ? unwrap(argument) : argument));
  }

  /** A lowered term, with at most `fuel` for the chosen symbols. */
  private withFuel(whole: Term, chosen: (source: FnSymbol) => boolean, fuel: number): Term {
    if (fuel < 0) return whole;
    const done = new Map<Term, Term>();
    const visit = (term: Term): Term =>
      memo(done, term, () => {
        const origin = term.kind === "apply" ? this.origins.get(term.symbol) : undefined;
        if (origin === undefined || origin.fuel <= fuel || !chosen(origin.source)) return mapChildren(term, visit);
        return apply(this.symbolFor(origin.source, fuel), children(term).map(visit));
      });
    return visit(whole);
  }

  private hasQuantifier(term: Term): boolean {
    if (term.sort !== BOOL) return false;
    return memo(this.quantified, term, () => "binders" in term || children(term).some((t) => this.hasQuantifier(t)));
  }

  private keepingBinders(term: Term): Term {
    return term.kind === "forall" ? mapChildren(term, (part) => this.formula(part)) : this.formula(term);
  }

  private lower(term: Term, wanted: Polarity): Term {
    if (term.kind === "variable" || term.kind === "int" || term.kind === "bool") return term;
    const polarity = term.sort === BOOL && (term.kind === "op" || "binders" in term) ? wanted : EITHER;
    const done = nth(this.done, polarity);
    let result = done.get(term);
    if (result === undefined) done.set(term, (result = this.rewrite(term, polarity)));
    return result;
  }

  private rewrite(term: Term, polarity: Polarity): Term {
    if (term.kind === "op") return this.operator(term, polarity);
    if (term.kind === "lambda") return this.lower(liftLambda(term), EITHER);
    if (term.kind === "forall") return this.universal(term, polarity);
    if (term.kind === "exists")
      return not(this.lower(forall(term.binders, not(term.body), term.triggers), flip(polarity)));
    if (term.kind !== "apply" || isBuiltIn(term.symbol)) return mapChildren(term, (part) => this.lower(part, EITHER));
    const result = apply(this.symbolFor(term.symbol), this.numbers(term.args.map((part) => this.lower(part, EITHER))));
    const value = isRecursive(term.symbol) ? computed(term) : undefined;
    if (value !== undefined) this.facts.set(result, () => [this.equal(result, value)]);
    else if (term.args.some((part) => part.kind === "lambda")) {
      this.facts.set(result, () => contractAt(term).map((instance) => this.formula(instance)));
    }
    return result;
  }

  private operator(term: OpTerm, polarity: Polarity): Term {
    const same = (part: Term): Term => this.lower(part, polarity);
    const opposite = (part: Term): Term => this.lower(part, flip(polarity));
    if (term.op === "and" || term.op === "or") return opOf(term.op, term.args.map(same));
    if (term.op === "not") return not(opposite(arg(term)));
    if (term.op === "implies") return implies(opposite(arg(term)), same(arg(term, 1)));
    if (term.op === "ite") return ite(this.lower(arg(term), EITHER), same(arg(term, 1)), same(arg(term, 2)));
    if (term.op === "eq") {
      const [a, b] = [arg(term), arg(term, 1)];
      if (polarity !== EITHER && a.sort === BOOL && (this.hasQuantifier(a) || this.hasQuantifier(b))) {
        return and(implies(opposite(a), same(b)), implies(opposite(b), same(a)));
      }
      const scalar = this.profile.bits && isScalar(a.sort) ? undefined : scalarEquality(a, b);
      const changed = scalar ?? (polarity === ASSUMED ? term : provableEquality(a, b));
      if (changed !== term) return same(changed);
    }
    const plain = this.profile.bits ? undefined : inIntegers(term, this.profile.linear);
    return plain === undefined ? mapChildren(term, (part) => this.lower(part, EITHER)) : same(plain);
  }

  private universal(term: Extract<Term, { binders: unknown }>, polarity: Polarity): Term {
    const { bits, unroll } = this.profile;
    const reshaped =
      reshape(term, bits ? MOST_SPELLED : 0) ??
      (bits && term.triggers.length === 0 ? withMachineBinder(term.binders, term.body) : undefined);
    if (reshaped !== undefined) return this.lower(this.inliner.expand(reshaped), polarity);
    const isInferred = term.triggers.length === 0;
    const mayCycle = isInferred && polarity !== PROVED && unroll === 0;
    let own: Quantified = {
      binders: term.binders,
      body: this.lower(mayCycle ? withoutCycles(term, (part) => this.inliner.expand(part)) : term.body, polarity),
      triggers: term.triggers.map((trigger) => trigger.map((part) => this.pattern(part))),
    };
    const wrapped = term.binders.filter((binder) => isWrapped(binder) && !(bits && isScalar(binder.sort)));
    const terms = [own.body, ...own.triggers.flat()];
    const numeric = wrapped.filter((binder) => usesOf(binder, terms).every((use) => isOp(use, "unwrap")));
    own = overBase(own, numeric);
    const marks = this.profile.witnesses && isInferred;
    if (polarity === PROVED)
      return marks ? asking(own, (part) => this.lower(part, EITHER)) : forall(own.binders, own.body);
    const mixed = wrapped.filter((binder) => !numeric.includes(binder));
    const versions = this.versions(own)
      .flatMap((version) => byWrapping(version, mixed))
      .flatMap((version) => this.fuelled(version));
    if (this.profile.loose && isInferred) versions.push(...this.loose(own, term.body));
    const unmatched = versions.some((version) => version.kind === "forall" && version.triggers.length === 0);
    if (unmatched && this.profile.triggers !== "z3") versions.push(...atBounds(own));
    if (isInferred && uncovered(term.binders, term.body).length > 0) {
      versions.push(...atSolutions(term).map((instance) => this.lower(instance, polarity)));
    }
    if (marks) versions.push(...answering(own, (part) => this.lower(part, EITHER)));
    return and(...versions, ...(unroll > 0 && isInferred ? this.instances(own) : []));
  }

  /** More versions, for terms that only resemble those of the body, also once its functions are unfolded. */
  private loose({ binders, body }: Quantified, source: Term): readonly Term[] {
    const unfolded = subterms(source).flatMap((part) => {
      const definition = part.kind === "apply" && !isRecursive(part.symbol) ? definitionOf(part.symbol) : undefined;
      if (definition === undefined || !mentions(part, binders)) return [];
      return [this.lower(this.inliner.expand(instantiate(definition.body, definition.params, children(part))), EITHER)];
    });
    const isSteady = (trigger: readonly Term[]): boolean => trigger.every((part) => this.isSteady(part, binders));
    const triggers = [body, ...unfolded].flatMap((root) => inferTriggers(binders, [root], false)).filter(isSteady);
    const built = byConstructors(binders, body);
    return [
      ...loosened(binders, body, triggers).map((version) => this.matchingAnyFuel(version)),
      ...(built.length > 0 ? this.fuelled({ binders, body, triggers: built }) : []),
    ];
  }

  private pattern(term: Term): Term {
    return this.lower(term, ASSUMED);
  }

  /** Equivalent forms of one `forall`, which between them have the triggers that it needs. */
  private versions(own: Quantified): readonly Quantified[] {
    const liberal = this.profile.triggers === "liberal";
    const given = own.triggers.flatMap((trigger) =>
      isValidTrigger(own.binders, trigger) ? [trigger] : repairTrigger(own.binders, trigger, own.body),
    );
    if (given.length > 0) return [{ ...own, triggers: given }];
    if (this.profile.triggers === "z3" && !symbolsIn([own.body]).some((symbol) => this.isFuelled(symbol))) {
      return [{ ...own, triggers: [] }];
    }
    const found = [{ ...own, triggers: inferTriggers(own.binders, [own.body], liberal) }];
    const isLoose = uncovered(own.binders, own.body).length > 0;
    for (const { binders, body, anchor } of shifts(own.binders, own.body, liberal || isLoose ? 4 : 1)) {
      const triggers = inferTriggers(binders, [anchor, body], liberal).filter((trigger) => trigger.includes(anchor));
      found.push({ binders, body, triggers });
    }
    const useful = found.filter(({ triggers }) => triggers.length > 0);
    return useful.length > 0 ? useful : found.slice(0, 1);
  }

  private isFuelled(symbol: FnSymbol): boolean {
    return (this.origins.get(symbol)?.fuel ?? 0) > 0;
  }

  /**
   * A trigger must match an application with any amount of fuel, and its instance must not add fuel, or unfolding would
   * never stop. So where a trigger has a recursive symbol, there is a version for each amount, which passes it on.
   */
  private fuelled({ binders, body, triggers }: Quantified): readonly Term[] {
    const recursive = (terms: readonly Term[]): readonly FnSymbol[] =>
      symbolsIn(terms).flatMap((symbol) => (this.isFuelled(symbol) ? [this.sourceOf(symbol)] : []));
    const sources = recursive(triggers.flat());
    if (sources.length === 0) return [forall(binders, body, triggers)];
    const version = (chosen: Triggers, fuel: number): Term =>
      this.withFuel(forall(binders, body, chosen), (source) => sources.includes(source), fuel);
    if (triggers.flat().every((part) => this.isSteady(part, binders)))
      return [this.matchingAnyFuel(forall(binders, body, triggers))];
    const matched = triggers.filter((trigger) => recursive(trigger).length > 0);
    const inTriggers = new Set(matched.flat().flatMap((part) => subterms(part)));
    // A contract mentions no application but its trigger, so it has nothing to pass fuel on to.
    const isNew = (part: Term): boolean =>
      part.kind === "apply" && sources.includes(this.sourceOf(part.symbol)) && mentions(part, binders);
    const made = subterms(body).filter(isNew);
    const passesOn = made.length > 0 && (matched.length > 1 || made.some((part) => !inTriggers.has(part)));
    const levels = passesOn ? Array.from({ length: this.profile.fuel }, (_, index) => index + 1) : [];
    // A trigger without such a symbol has no fuel to pass on. Giving it some may loop.
    const plain = this.profile.triggers === "liberal" ? triggers.filter((trigger) => !matched.includes(trigger)) : [];
    return [
      ...(plain.length > 0 ? [forall(binders, body, plain)] : []),
      version(plain.length > 0 ? matched : triggers, 0),
      ...levels.map((fuel) => version(matched, fuel)),
    ];
  }

  /** Whether unfolding the applications in `term` can give the binders no new values. */
  private isSteady(term: Term, binders: Quantified["binders"]): boolean {
    return subterms(term).every((part) => {
      if (part.kind !== "apply" || !this.isFuelled(part.symbol)) return true;
      const steady = steadyParams(this.sourceOf(part.symbol));
      return part.args.every((argument, index) => steady[index] === true || !mentions(argument, binders));
    });
  }

  private matchingAnyFuel(term: Term): Term {
    if (term.kind !== "forall") return term;
    const triggers = term.triggers.map((trigger) => trigger.map((part) => this.withFuel(part, () => true, 0)));
    return forall(term.binders, term.body, triggers);
  }

  /** For a bounded search, the instances of a `forall` over ranges at the first few numbers. */
  private instances({ binders, body }: Quantified): readonly Term[] {
    const { premises } = toClause(body);
    const isIndex = binders.every((b) => b.sort === INT && boundsOf(b, premises, binders).upper.length > 0);
    if (!isIndex || binders.length > 3) return [];
    const numbers = Array.from({ length: this.profile.unroll }, (_, index) => int(index));
    const tuples = binders.reduce<Term[][]>((all) => all.flatMap((tuple) => numbers.map((n) => [...tuple, n])), [[]]);
    return tuples.map((tuple) => instantiate(body, binders, tuple));
  }
}

/** The axioms that an application triggers, instantiated here so that a lambda among its arguments gets applied. */
function contractAt({ symbol, args }: Extract<Term, { kind: "apply" }>): readonly Term[] {
  // The instance is asserted outright, also where the application does not matter and a `wrap` may be out of range.
  const outside = new Set(args.flatMap((argument) => [...freeVariables(argument)]));
  const boundIn = (part: Term): Variable[] => [...freeVariables(part)].filter((name) => !outside.has(name));
  const wraps = args.flatMap((argument) => subterms(argument)).filter((part) => isOp(part, "wrap"));
  const fits = and(...wraps.map((part) => forall(boundIn(part), inRange(part.sort, arg(part)))));
  return meaningOf(symbol).axioms.flatMap((axiom) => {
    if (axiom.kind !== "forall" || axiom.binders.length !== args.length) return [];
    const isCall = (part: Term): boolean =>
      part.kind === "apply" && part.symbol === symbol && axiom.binders.every((binder, at) => binder === part.args[at]);
    return subterms(axiom.body).some(isCall) ? [implies(fits, instantiate(axiom.body, axiom.binders, args))] : [];
  });
}

/** Instances for a `forall` that nothing matches: the ends of its range are the likeliest to matter. */
function atBounds({ binders, body }: Quantified): readonly Term[] {
  const [binder, ...others] = binders;
  if (binder?.sort !== INT || others.length > 1) return [];
  const { lower, upper } = boundsOf(binder, toClause(body).premises, binders);
  return [...new Set([...lower, ...upper])].slice(0, 4).flatMap((end) => {
    const instance = instantiate(body, [binder], [end]);
    return others.length === 0 ? [instance] : atBounds({ binders: others, body: instance, triggers: [] });
  });
}

/** The printer writes these helpers itself. */
function isBuiltIn(symbol: FnSymbol): boolean {
  return isHelper(symbol, IDENTICAL) || isHelper(symbol, SAME_TERM);
}
