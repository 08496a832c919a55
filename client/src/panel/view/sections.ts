// The lists of the proof panel: goals, inferred clauses, variables and known facts.
import type { Counterexample } from "../../../../shared/src/report";
import type { ProofState, Range } from "../../../../shared/src/results";
import { goalSign, goalVerdict, isOpen, lineOf, plural, sameRange } from "../../../../shared/src/status";
import { code, element, link, section, type Child } from "./dom";

type Goal = ProofState["goals"][number];

function counterexample({ values, note }: Counterexample): HTMLElement {
  const bindings = Object.entries(values).map(([name, value]) => code(`${name} = ${value}`));
  return element("div", "counterexample", element("div", "values", ...bindings), element("p", "dim", note));
}

function goalItem(file: string, goal: Goal, index: number, selected: boolean): HTMLElement {
  const { kind, range, status, claim, message } = goal;
  const title = link(`goal ${index}`, { file, range }, `${kind}, line ${range.start.line + 1}`);
  return element(
    "li",
    `goal ${status}${selected ? " selected" : ""}`,
    element("div", "", element("span", "sign", goalSign(goal)), title, element("span", "dim", goalVerdict(goal))),
    element("div", "claim", code(claim)),
    isOpen(goal) && element("p", "", message),
    goal.counterexample && counterexample(goal.counterexample),
  );
}

let showProved = false;

/** The goals that are open, selected or on the cursor's line. The others are folded away. */
export function goals({ file, goals: all, line }: ProofState, selected: Range | undefined): Child {
  const [shown, folded] = [element("ul", ""), element("ul", "")];
  all.forEach((goal, index) => {
    const chosen = selected !== undefined && sameRange(goal.clause ?? goal.range, selected);
    const relevant = chosen || goal.status !== "proved" || goal.range.start.line === line;
    (relevant ? shown : folded).append(goalItem(file, goal, index, chosen));
  });
  const summary = element("summary", "dim", `${plural(folded.childElementCount, "proved goal")} on other lines`);
  summary.dataset.key = "proved goals";
  const rest = element("details", "proved-goals", summary, folded);
  rest.open = showProved;
  rest.addEventListener("toggle", () => (showProved = rest.open));
  const open = all.filter(({ status }) => status !== "proved").length;
  return all.length > 0 && section("Goals", `${open} open`, shown, folded.childElementCount > 0 && rest);
}

/** The clauses that the proof has beside the written ones. With an open goal, they are what could be established. */
export function inferred({ file, function: result }: ProofState): Child {
  const { inferred: all = [], goals: own } = result;
  const items = all.map((clause, index) => {
    const { range, of } = clause;
    // A helper may be in another file.
    const where = of
      ? element("span", "dim", "in ", code(of))
      : link(`inferred ${index}`, { file, range }, `line ${range.start.line + 1}`);
    return element("li", "", code(lineOf(clause)), where);
  });
  const lines = [...new Set(own.filter(isOpen).map(({ kind, range }) => `${kind}, line ${range.start.line + 1}`))];
  const note = lines.length > 0 ? `Not enough for: ${lines.join("; ")}` : "A quick fix writes this into the source.";
  return all.length > 0 && section("Inferred", "and proved", element("ul", "", ...items), element("p", "dim", note));
}

export function variables({ file, line, variables: all }: ProofState): Child {
  const concrete = all.some((variable) => variable.concrete !== undefined);
  const columns = ["name", "type", "value", ...(concrete ? ["counterexample"] : [])];
  const rows = all.map(({ name, type, value, concrete: example = "", range }) =>
    element(
      "tr",
      "",
      element("td", "name", link(`variable ${name}`, { file, range }, code(name))),
      element("td", "dim", code(type)),
      element("td", "", code(value)),
      concrete && element("td", "concrete", code(example)),
    ),
  );
  const head = element("tr", "", ...columns.map((title) => element("th", "dim", title)));
  return all.length > 0 && section("Variables", `after line ${line + 1}`, element("table", "", head, ...rows));
}

export function names({ names: all }: ProofState): Child {
  const items = all.map(({ name, meaning, facts: known, location }, index) =>
    element(
      "li",
      "",
      element(
        "div",
        "",
        link(`name ${index}`, location, code(name)),
        element("span", "dim", " is "),
        ...withCode(meaning),
      ),
      known.length > 0 && element("ul", "known", ...known.map((fact) => element("li", "", code(fact)))),
    ),
  );
  return all.length > 0 && section("Names", "what calls, loops and joins leave", element("ul", "names", ...items));
}

/** What stands between backticks is code. */
function withCode(text: string): Child[] {
  return text.split("`").map((part, index) => (index % 2 === 1 ? code(part) : part));
}

export function facts({ file, line, facts: all }: ProofState): Child {
  const items = all.map(({ text, origin, location }, index) => {
    const where = location.file === file ? `${origin}, line ${location.range.start.line + 1}` : origin;
    return element("li", "", code(text), link(`fact ${index}`, location, where));
  });
  return all.length > 0 && section("Known facts", `after line ${line + 1}`, element("ul", "", ...items));
}
