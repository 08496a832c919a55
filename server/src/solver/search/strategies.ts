// The ways to put one goal to Z3.
import { BIT_OPTIONS, type Options, optionsText } from "../z3/options";
import { type Profile, STANDARD } from "../encode/profile";
import type { Task } from "../z3/protocol";
import type { Query } from "../query";
import { type Features, withWitnesses } from "./selection";
import { isStructural, onTopic } from "./topics";

export interface Strategy {
  readonly name: string;
  /** How many times the steps of a round it gets. */
  readonly weight?: number;
  readonly profile?: Partial<Profile>;
  readonly options?: Options;
  readonly context?: Task["context"];
  /** A query from which the goal follows. */
  readonly select?: (query: Query) => Query;
  readonly when?: (features: Features, query: Query) => boolean;
}

/** Budgets in Z3's steps. They are the same whatever the time limit, which only decides how far up a goal gets. */
export const STEPS = {
  first: 150_000,
  /** The first pass for a goal about a list or a tree. */
  firstOnTopic: 300_000,
  glance: 40_000,
  /** For each rung in the first round. */
  round: 400_000,
  /** The same, when the effort is `brief`. */
  brief: 150_000,
} as const;
/** Each round gives the rungs that ran out of steps this many times more. */
export const GROWTH = 4;

export function optionsOf({ profile, options }: Strategy, seed = 0): string {
  const seeded: Options = seed === 0 ? {} : { "smt.random_seed": seed };
  return optionsText({ ...(profile?.bits === true ? BIT_OPTIONS : {}), ...options, ...seeded });
}

export function profileOf({ profile }: Strategy): Profile {
  return { ...STANDARD, ...profile };
}

export const FIRST: Strategy = { name: "first", context: "shared" };
/** Splitting cases in the order of relevancy suits quantifiers, and is slow among the many branches of a long `match`. */
const BY_ACTIVITY = { "smt.case_split": 1 } as const;
export const FIRST_CASES: Strategy = { ...FIRST, options: BY_ACTIVITY };
export const FIRST_BITS: Strategy = { name: "first-bits", profile: { bits: true } };

const quantified = ({ quantifiers, axioms }: Features): boolean => quantifiers || axioms;
const nonlinear = (features: Features): boolean => features.nonlinear;
const bitwise = (features: Features, query: Query): boolean => features.bitOperations || query.bitwise;
const indexedBits = (features: Features): boolean => features.bitOperations && quantified(features);
/** Z3 can decide such a query, and no other rung would do better. */
const plain = (features: Features): boolean => !quantified(features) && !features.nonlinear && !features.bitOperations;
/** Z3's older arithmetic solver. It knows less, and is faster where numbers matter little. */
const SIMPLEX = { "smt.arith.solver": 2 } as const;
const SHALLOW = { "smt.qi.eager_threshold": 4, "smt.qi.lazy_threshold": 8 } as const;
const LIBERAL = { triggers: "liberal" } as const;

export const TOPIC: Strategy = {
  name: "topic",
  weight: 2,
  profile: { loose: true },
  // Most values of a tree never need to be told apart into their cases.
  options: { ...SIMPLEX, "smt.dt_lazy_splits": 2 },
  select: onTopic,
  when: (_, query) => isStructural(query),
};
export const FIRST_ON_TOPIC: Strategy = { ...TOPIC, name: "first-topic", context: "shared" };
/** Comes before the search for a counterexample, which is far slower on a goal that is true. */
export const GLANCE: Strategy = { name: "glance", profile: LIBERAL, when: quantified };

/** The rungs that win most often. A `brief` effort has only these. */
export const LIKELY: readonly Strategy[] = [
  TOPIC,
  { name: "cases", weight: 8, options: BY_ACTIVITY, when: plain },
  { name: "standard", when: (features) => !plain(features) },
  { name: "bits-apart", profile: { bits: true, linear: true }, when: indexedBits },
  { name: "bits", weight: 2.5, profile: { bits: true }, context: "batch", when: bitwise },
  { name: "liberal", profile: LIBERAL, when: quantified },
  { name: "linear", profile: { linear: true }, when: nonlinear },
  { name: "shallow", options: { ...SIMPLEX, ...SHALLOW }, when: quantified },
  { name: "loose", profile: { loose: true }, when: quantified },
];

/** These have only one round: on a goal that is false they use up any budget. */
export const UNLIKELY: readonly Strategy[] = [
  { name: "models", weight: 0.4, options: { "smt.mbqi": true, "smt.mbqi.max_iterations": 10 }, when: quantified },
  { name: "witnesses", profile: { ...LIBERAL, witnesses: true }, select: withWitnesses, when: (f) => f.quantifiers },
  { name: "unfolded", profile: { ...LIBERAL, algebra: true, inline: "all", fuel: 5 }, when: quantified },
  { name: "z3-triggers", profile: { triggers: "z3", inline: "wrappers", fuel: Infinity }, when: quantified },
];
