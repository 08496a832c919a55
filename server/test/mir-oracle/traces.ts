// A function as the sequences of steps that it can take, and the first place where two such functions part ways.
import { memo, nth } from "../../../shared/src/util";

/** What is compared: a call, a drop, an arithmetic operation or a cast, with its types spelled out. */
export interface Step {
  readonly label: string;
  readonly line: number;
  /** For a drop: the variable or temporary that it is part of, as `name: type`. */
  readonly root?: string;
}

/** A branch may go either way, unless it tests a drop flag. */
export interface Node {
  readonly step?: Step;
  readonly sets?: { readonly flag: string; readonly value: boolean };
  /** With it, `next` is the successor for true, then the one for false. */
  readonly tests?: string;
  readonly next: readonly number[];
}

/** The first node is the entry. */
export type Graph = readonly Node[];

/** A basic block: its actions, of which the last decides how `targets` are taken. */
export interface Block {
  readonly actions: readonly Omit<Node, "next">[];
  readonly targets: readonly number[];
}

export function graphOf(blocks: readonly Block[]): Graph {
  let count = 0;
  const starts = blocks.map(({ actions }) => (count += actions.length + 1) - actions.length - 1);
  return blocks.flatMap(({ actions, targets }, block) =>
    [{}, ...actions].map((action, i) => ({
      ...action,
      next: i < actions.length ? [nth(starts, block) + i + 1] : targets.map((target) => nth(starts, target)),
    })),
  );
}

export function without(graph: Graph, unwanted: (step: Step) => boolean): Graph {
  return graph.map((node) => (node.step && unwanted(node.step) ? { next: node.next } : node));
}

/** A node, and the flags that are true there. */
interface State {
  readonly node: number;
  readonly flags: string;
}

/** The steps that can come next, each with the states that it leads to. */
type Choices = ReadonlyMap<string, { readonly step: Step; readonly states: readonly State[] }>;

/** The flags that a later test may read, for each node. Forgetting the others keeps the states few. */
function liveFlags(graph: Graph): readonly ReadonlySet<string>[] {
  const live = graph.map(({ tests }) => new Set(tests === undefined ? [] : [tests]));
  for (let changed = true; changed;) {
    changed = false;
    for (let at = graph.length - 1; at >= 0; at--) {
      const [{ next, sets }, own] = [nth(graph, at), nth(live, at)];
      const before = own.size;
      for (const target of next) for (const flag of nth(live, target)) if (flag !== sets?.flag) own.add(flag);
      changed ||= own.size > before;
    }
  }
  return live;
}

class Walker {
  private readonly live: readonly ReadonlySet<string>[];

  constructor(private readonly graph: Graph) {
    this.live = liveFlags(graph);
  }

  private successors({ node, flags }: State): State[] {
    const { sets, tests, next } = nth(this.graph, node);
    const held = flags.split(" ").filter((flag) => flag !== sets?.flag);
    if (sets?.value) held.push(sets.flag);
    const targets = tests === undefined ? next : [nth(next, held.includes(tests) ? 0 : 1)];
    held.sort();
    return targets.map((to) => ({ node: to, flags: held.filter((flag) => nth(this.live, to).has(flag)).join(" ") }));
  }

  /** The states at a step that `states` reach without taking one. */
  settle(states: readonly State[]): readonly State[] {
    const [seen, found, open] = [new Set<string>(), [] as State[], [...states]];
    for (let state = open.pop(); state; state = open.pop()) {
      if (seen.has(keyOf([state]))) continue;
      seen.add(keyOf([state]));
      const { step } = nth(this.graph, state.node);
      if (step) found.push(state);
      else open.push(...this.successors(state));
    }
    return found;
  }

  choices(states: readonly State[]): Choices {
    const choices = new Map<string, { step: Step; states: State[] }>();
    for (const state of states) {
      const { step } = nth(this.graph, state.node);
      if (!step) continue;
      memo(choices, step.label, () => ({ step, states: [] })).states.push(...this.successors(state));
    }
    return choices;
  }
}

function keyOf(states: readonly State[]): string {
  return states
    .map(({ node, flags }) => `${node} ${flags}`)
    .sort()
    .join();
}

export interface Parting {
  /** The last step that both took. */
  readonly after: Step | undefined;
  /** A step that only the first graph can take then, and those that the second can. */
  readonly step: Step;
  readonly instead: readonly Step[];
}

const MAX_PAIRS = 20_000;

/** The shortest sequence of steps that `first` can take and `second` cannot. */
export function firstParting(first: Graph, second: Graph): Parting | "too many paths" | undefined {
  const [a, b] = [new Walker(first), new Walker(second)];
  const entry = [{ node: 0, flags: "" }];
  const queue: [readonly State[], readonly State[], Step | undefined][] = [
    [a.settle(entry), b.settle(entry), undefined],
  ];
  const seen = new Set<string>();
  for (const [mine, theirs, after] of queue) {
    if (seen.size > MAX_PAIRS) return "too many paths";
    const offered = b.choices(theirs);
    for (const { step, states } of a.choices(mine).values()) {
      const match = offered.get(step.label);
      if (!match) return { after, step, instead: [...offered.values()].map((choice) => choice.step) };
      const pair = [a.settle(states), b.settle(match.states)] as const;
      const key = pair.map(keyOf).join("|");
      if (!seen.has(key)) queue.push([...pair, step]);
      seen.add(key);
    }
  }
  return undefined;
}

/** The steps that can be reached. */
export function stepsOf(graph: Graph): Step[] {
  const reached = new Set([0]);
  for (const at of reached) for (const target of nth(graph, at).next) reached.add(target);
  return [...reached].flatMap((at) => nth(graph, at).step ?? []);
}
