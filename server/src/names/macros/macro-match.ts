// Matches a macro's input against the left side of a rule. The side is an automaton, all of whose paths are tried: a
// repetition may have to give back what it took, however deep it lies.
import { lazy, must } from "../../../../shared/src/util";
import type { Group, Token } from "../../syntax/ast";
import { isGroup } from "../../syntax/tokens";
import { matchesToken, matchFragment, type Matching } from "./macro-fragments";
import type { Element, Repetition } from "./macro-patterns";

export type Capture = { readonly tokens: readonly Token[] } | { readonly repeats: readonly Captures[] };
export type Captures = ReadonlyMap<string, Capture>;
export type Matcher = (input: Group, how: Matching) => Captures | undefined;

/** What a path has passed: the start of a repetition, of one of its rounds, its end, or variables. */
type Event =
  | { readonly kind: "start" | "round" }
  | { readonly kind: "finish"; readonly variables: readonly string[] }
  | { readonly kind: "captures"; readonly captures: Iterable<readonly [string, Capture]> };

type State =
  | { readonly kind: "end" }
  | { readonly kind: "fork"; readonly ways: readonly State[] }
  | { readonly kind: "event"; readonly event: Event; readonly next: State }
  | { readonly kind: "token"; readonly tokens: readonly Token[]; readonly next: State }
  | { readonly kind: "group"; readonly group: Group; readonly inside: () => Matcher; readonly next: State }
  | (Element & { readonly kind: "variable"; readonly next: State });

interface Trail {
  readonly event: Event;
  readonly previous: Trail | undefined;
}

interface Path {
  readonly state: State;
  readonly at: number;
  readonly trail: Trail | undefined;
}

function repetitionState({ elements, separator, operator, variables }: Repetition, next: State): State {
  const finish: State = { kind: "event", event: { kind: "finish", variables }, next };
  const ways: State[] = [finish];
  const round: State = { kind: "event", event: { kind: "round" }, next: statesOf(elements, { kind: "fork", ways }) };
  if (operator !== "?") ways.push(separator.length > 0 ? { kind: "token", tokens: separator, next: round } : round);
  return {
    kind: "event",
    event: { kind: "start" },
    next: operator === "+" ? round : { kind: "fork", ways: [finish, round] },
  };
}

function statesOf(elements: readonly Element[], last: State): State {
  return elements.reduceRight((next, element): State => {
    if (element.kind === "repetition") return repetitionState(element, next);
    if (element.kind === "variable") return { ...element, next };
    if (element.kind === "tokens") return { kind: "token", tokens: element.tokens, next };
    return { kind: "group", group: element.group, inside: lazy(() => matcherOf(element.elements())), next };
  }, last);
}

function capturesOf(last: Trail | undefined): Captures {
  const events: Event[] = [];
  for (let trail = last; trail; trail = trail.previous) events.push(trail.event);
  // The rounds so far of each repetition that is open. The whole rule is the first.
  const open = [[new Map<string, Capture>()]];
  const current = (): Map<string, Capture> => must(open.at(-1)?.at(-1));
  for (const event of events.reverse()) {
    if (event.kind === "captures") for (const [name, capture] of event.captures) current().set(name, capture);
    else if (event.kind === "finish") {
      const capture = { repeats: must(open.pop()) };
      for (const name of event.variables) current().set(name, capture);
    } else if (event.kind === "start") open.push([]);
    else open.at(-1)?.push(new Map());
  }
  return current();
}

/** Takes the one way on from a state that has no choice. */
function advance(
  state: State & { readonly next: State },
  { at, trail }: Path,
  input: Group,
  how: Matching,
): Path | undefined {
  const onward = (to: number, event?: Event): Path => ({
    state: state.next,
    at: to,
    trail: event ? { event, previous: trail } : trail,
  });
  if (state.kind === "event") return onward(at, state.event);
  if (state.kind === "token")
    return matchesToken(state.tokens, input.tokens, at) ? onward(at + state.tokens.length) : undefined;
  if (state.kind === "variable") {
    const found = matchFragment(state.fragment, input, at, state.edition ? { ...how, edition: state.edition } : how);
    return found && onward(found.end, { kind: "captures", captures: [[state.name, found]] });
  }
  const inner = input.tokens[at];
  const isOpen = state.kind === "group" && isGroup(inner, state.group.delimiter) && !inner.matchedAs;
  const captures = isOpen ? state.inside()(inner, how) : undefined;
  return captures && onward(at + 1, { kind: "captures", captures });
}

/** rustc refuses a call that matches in two ways, so the first way that is found is the only one. */
export function matcherOf(elements: readonly Element[]): Matcher {
  const first = statesOf(elements, { kind: "end" });
  return (input, how) => {
    const paths: Path[] = [{ state: first, at: 0, trail: undefined }];
    const seen = new Map<State, Set<number>>();
    for (let path = paths.pop(); path; path = paths.pop()) {
      const { state, at, trail } = path;
      if (state.kind === "end") {
        if (at === input.tokens.length) return capturesOf(trail);
      } else if (state.kind === "fork") {
        const positions = seen.get(state) ?? new Set();
        if (!positions.has(at)) paths.push(...state.ways.map((way) => ({ state: way, at, trail })));
        seen.set(state, positions.add(at));
      } else {
        if (state.kind !== "event") how.spend(1);
        const next = advance(state, path, input, how);
        if (next) paths.push(next);
      }
    }
    return undefined;
  };
}
