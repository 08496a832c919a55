// Z3's options.

export type Options = Readonly<Record<string, string | number | boolean>>;

const OPTIONS = {
  auto_config: false,
  "smt.mbqi": false,
  "smt.arith.solver": 6,
  // It takes many times as long as the steps that it counts.
  "smt.arith.nl.optimize_bounds": false,
  "smt.case_split": 3,
  "smt.qi.eager_threshold": 10,
  "smt.qi.lazy_threshold": 20,
} as const;

export function optionsText(options: Options = {}): string {
  const commands = Object.entries({ ...OPTIONS, ...options }).map(
    ([name, value]) => `(set-option :${name} ${value})\n`,
  );
  // Without a logic, the first `push` sets the solver up before it has read most of the options.
  return `${commands.join("")}(set-logic ALL)\n`;
}

/** Splitting cases in the order of relevancy suits quantifiers, and is hopeless on bit-vectors. */
export const BIT_OPTIONS: Options = { "smt.case_split": 1 };

/** For a search that reads a model back. */
export const SEARCH_OPTIONS: Options = {
  "produce-unsat-cores": true,
  "model.compact": false,
  "pp.min_alias_size": 1_000_000,
  "pp.max_depth": 1_000_000,
  "pp.single_line": true,
};
