// The ladder: ways to put one goal to Z3, tried in order until one proves it.
import { BIT_OPTIONS, type Options, optionsText } from "../z3/options";
import { type Profile, STANDARD } from "../encode/profile";
import type { Task } from "../z3/protocol";
import type { Query } from "../query";
import { type Features, latest, nearby } from "./selection";

export interface Strategy {
  /** The cache records it, to try it first next time. */
  readonly name: string;
  /** Its part of the goal's budget. */
  readonly share: number;
  /** A fixed budget instead. */
  readonly steps?: number;
  readonly profile?: Partial<Profile>;
  readonly options?: Options;
  readonly context?: Task["context"];
  /** A query from which the goal follows. */
  readonly select?: (query: Query) => Query;
  readonly when?: (features: Features, query: Query) => boolean;
  /** It is cheap enough for a `brief` effort, and for each part of a goal that is split. */
  readonly brief?: boolean;
}

/** Roughly how many of Z3's steps fit in a millisecond. It turns the user's time limit into a fixed budget. */
export const STEPS_PER_MS = 1000;
/** The first pass has this budget whatever the time limit. */
export const FIRST_BUDGET = 150_000;

export function optionsOf({ profile, options }: Strategy): string {
  return optionsText({ ...(profile?.bits === true ? BIT_OPTIONS : {}), ...options });
}

export function profileOf({ profile }: Strategy): Profile {
  return { ...STANDARD, ...profile };
}

export const FIRST: Strategy = { name: "first", share: 0, context: "shared" };
export const FIRST_BITS: Strategy = { name: "first-bits", share: 0, context: "fresh", profile: { bits: true } };

const quantified = ({ quantifiers, axioms }: Features): boolean => quantifiers || axioms;
const nonlinear = (features: Features): boolean => features.nonlinear;
const bitwise = (features: Features, query: Query): boolean => features.bitOperations || query.bitwise;
const indexedBits = (features: Features): boolean => features.bitOperations && features.quantifiers;
const SIMPLEX = { "smt.arith.solver": 2 } as const;
const SHALLOW = { "smt.qi.eager_threshold": 4, "smt.qi.lazy_threshold": 8 } as const;
const SHALLOWEST = { "smt.qi.eager_threshold": 2, "smt.qi.lazy_threshold": 6 } as const;
const LIBERAL = { triggers: "liberal" } as const;

/** Comes before the search for a counterexample, which is far slower on a goal that is true. */
export const GLANCE: Strategy = { name: "glance", share: 0, steps: 40_000, profile: LIBERAL, when: quantified };

export const LADDER: readonly Strategy[] = [
  { name: "standard", share: 0.04, brief: true },
  { name: "bits-apart", share: 0.1, brief: true, profile: { bits: true, linear: true }, when: indexedBits },
  { name: "bits", share: 0.3, brief: true, profile: { bits: true }, context: "batch", when: bitwise },
  { name: "liberal", share: 0.03, brief: true, profile: LIBERAL, when: quantified },
  { name: "loose", share: 0.1, brief: true, profile: { loose: true }, when: quantified },
  { name: "shallow", share: 0.06, brief: true, options: SHALLOW, when: quantified },
  {
    name: "arithmetic-alone",
    share: 0.05,
    brief: true,
    select: (q) => latest(q, 0),
    context: "batch",
    when: nonlinear,
  },
  { name: "linear", share: 0.05, brief: true, profile: { linear: true }, when: nonlinear },
  { name: "shallowest", share: 0.06, options: SHALLOWEST, when: quantified },
  { name: "loose-simplex", share: 0.15, profile: { loose: true }, options: SIMPLEX, when: quantified },
  { name: "activity", share: 0.1, options: { "smt.random_seed": 2, "smt.case_split": 1 } },
  { name: "more-fuel", share: 0.05, profile: { fuel: 5, inline: "all" }, when: quantified },
  { name: "models", share: 0.03, options: { "smt.mbqi": true, "smt.mbqi.max_iterations": 10 }, when: quantified },
  { name: "algebra", share: 0.05, profile: { ...LIBERAL, algebra: true, inline: "all" }, when: quantified },
  { name: "simplex", share: 0.05, options: { ...SIMPLEX, "smt.qi.eager_threshold": 5 } },
  {
    name: "z3-triggers",
    share: 0.05,
    profile: { triggers: "z3", inline: "wrappers", fuel: Infinity },
    when: quantified,
  },
  { name: "nearby", share: 0.05, profile: LIBERAL, select: (query) => nearby(query, 1), when: quantified },
  { name: "latest", share: 0.05, profile: LIBERAL, select: (query) => latest(query, 4), when: quantified },
  { name: "preprocessed", share: 0.05, context: "batch", options: { "smt.random_seed": 1 } },
];

/** After the goal has been tried in parts. */
export const LAST_RESORTS: readonly Strategy[] = [
  { name: "long", share: 0.3, options: { "smt.random_seed": 2, "smt.case_split": 1 } },
  { name: "long-liberal", share: 0.2, profile: LIBERAL, options: { "smt.random_seed": 3 }, when: quantified },
  { name: "long-bits", share: 0.5, profile: { bits: true }, when: bitwise },
];
