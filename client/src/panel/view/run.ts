// The panel's table of a run that breaks a goal: a row for each round of a loop, and for each recursive call.
import type { Round } from "../../../../shared/src/report";
import type { ProofState, Range } from "../../../../shared/src/results";
import { plural, sameRange } from "../../../../shared/src/status";
import { code, element, link, section, type Child } from "./dom";

function when({ kind, count }: Round): string {
  if (kind === "gap") return `${count} more rows`;
  if (kind === "call") return `${plural(count, "call")} deep`;
  return count === 0 ? "on entry" : `after round ${count}`;
}

/** The run of the selected goal, or else of the first that has one. */
export function run({ file, goals }: ProofState, selected: Range | undefined): Child {
  const broken = goals.filter(({ counterexample }) => counterexample?.rounds);
  const goal = broken.find(({ clause, range }) => selected && sameRange(clause ?? range, selected)) ?? broken[0];
  const rounds = goal?.counterexample?.rounds;
  if (!goal || !rounds) return false;
  const names = [...new Set(rounds.flatMap(({ values }) => Object.keys(values)))];
  const rows = rounds.map((round, index) =>
    element(
      "tr",
      "",
      element("td", "", round.of !== rounds[index - 1]?.of && code(round.of)),
      element("td", "dim", when(round)),
      ...names.map((name) => element("td", "concrete", code(round.values[name] ?? ""))),
    ),
  );
  const head = element("tr", "", ...["", "", ...names].map((name) => element("th", "dim", code(name))));
  const { range, message } = goal;
  const end = element(
    "p",
    "",
    "Then, on ",
    link("end of run", { file, range }, `line ${range.start.line + 1}`),
    `, ${message}.`,
  );
  return section("Failing run", "round by round", element("table", "", head, ...rows), end);
}
