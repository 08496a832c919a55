// The choices that the encoding leaves open. Each changes how well Z3 does, and none changes what a query means.

export interface Profile {
  /** Which definitions that are not recursive replace their uses. The others become axioms. */
  readonly inline: "wrappers" | "small" | "all";
  /** How many times a recursive definition unfolds. At `Infinity`, only Z3's own limit on instances stops it. */
  readonly fuel: number;
  /** `liberal` adds triggers that may loop and axioms that reason backwards. `z3` leaves users' quantifiers to Z3. */
  readonly triggers: "strict" | "liberal" | "z3";
  /** Quantifiers also match applications whose other arguments differ. */
  readonly loose: boolean;
  /** Quantifiers are also tried on the values for which a `forall` in the goal would fail. */
  readonly witnesses: boolean;
  /** Adds the laws of concatenation, so that a sequence matches a trigger that builds it in another way. */
  readonly algebra: boolean;
  /** Machine integers are bit-vectors. */
  readonly bits: boolean;
  /** Products and quotients of unknowns are uninterpreted, apart from a few linear facts. With `bits`, conversions are. */
  readonly linear: boolean;
  /** For counterexamples: every index below this is tried in each quantifier over a range. */
  readonly unroll: number;
}

export const STANDARD: Profile = {
  inline: "small",
  fuel: 2,
  triggers: "strict",
  loose: false,
  witnesses: false,
  algebra: false,
  bits: false,
  linear: false,
  unroll: 0,
};

export function profileKey(profile: Profile): string {
  return Object.values(profile).join();
}
