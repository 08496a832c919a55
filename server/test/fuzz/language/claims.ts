// Writes what a run showed into its program: as claims that are true, and as denials that must not be proved.
import { Random } from "../scope";
import { INPUT } from "./prelude";
import type { Program } from "./programs";
import { type Event, moduleOf, type Outcome } from "./run";

/** Each denial costs a search for a proof that fails. */
const MAX_POINTS = 2;

export interface Claims {
  readonly source: string;
  /** The points that have a denial, which is the precondition of `early_N`. */
  readonly denied: readonly number[];
}

function drops(events: readonly Event[]): number[] {
  return [...new Set(events.filter(({ kind }) => kind === "drop").map(({ id }) => id))];
}

/** One goal, since a clause is not split below `==`. */
function allRan(ids: readonly number[]): string {
  return `true == (${["true", ...ids.map((id) => `ran(${id})`)].join(" && ")})`;
}

function orAnyRan(first: string, ids: readonly number[]): string {
  return [first, ...ids.map((id) => `ran(${id})`)].join(" || ");
}

export function withClaims(program: Program, outcome: Outcome): Claims {
  const { events = [], value } = outcome.kind === "ran" ? outcome : {};
  const written = [...program.body.matchAll(/\bD\((\d+)\)/g)].map(([, id]) => Number(id));
  const all = [...new Set([...written, ...drops(events)])];
  const pending = (done: readonly number[]): number[] => all.filter((id) => !done.includes(id));
  const random = new Random(program.seed);
  const visited = [...new Set(events.filter(({ kind }) => kind === "point").map(({ id }) => id))];
  while (visited.length > (all.length === 0 ? 0 : MAX_POINTS)) visited.splice(random.below(visited.length), 1);

  const lines: string[] = [];
  const denied: number[] = [];
  const declare = (name: string, condition: string): void =>
    void lines.push(`#[requires(${condition})]\n#[ensures(result == n)]\nfn ${name}(n: u32) -> u32 { n }`);
  const body = program.body.replace(/\bat\((\d+)\)/g, (_, digits: string) => {
    const id = Number(digits);
    if (!visited.includes(id)) return `pass(${id}u32)`;
    // What had run by the first visit has run by each later one.
    const done = drops(
      events.slice(
        0,
        events.findIndex((event) => event.kind === "point" && event.id === id),
      ),
    );
    declare(`late_${id}`, allRan(done));
    // A goal is assumed once it is stated. The excuse keeps that from telling anything.
    declare(`early_${id}`, orAnyRan(`excused(${id})`, pending(done)));
    denied.push(id);
    return `early_${id}(late_${id}(${id}))`;
  });
  lines.push(`#[requires(input@ == ${INPUT})]`);
  if (value !== undefined) {
    const real = value.replace(")", "u32)");
    lines.push(`#[ensures(result == ${real})]`, `#[ensures(${allRan(drops(events))})]`);
    lines.push(`#[ensures(${orAnyRan(`result != ${real}`, pending(drops(events)))})]`);
  }
  return { source: moduleOf(program, body, lines.join("\n")), denied };
}
