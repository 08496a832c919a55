// The shape of a control-flow graph: edges, loops, and an order of the blocks that respects both.
import { must, nth, unreachable } from "../../../shared/src/util";
import { derived } from "../db/queries";
import type { BasicBlock, BlockId, Mir } from "./mir";

type Graph = Pick<Mir, "blocks">;

export function successors({ terminator }: BasicBlock): BlockId[] {
  switch (terminator.kind) {
    case "goto":
      return [terminator.target];
    case "branch":
      return [terminator.then, terminator.else];
    case "return":
    case "unreachable":
      return [];
    default:
      return unreachable(terminator);
  }
}

interface Shape {
  readonly order: BasicBlock[];
  readonly predecessors: BlockId[][];
  readonly loops: Map<BlockId, Set<BlockId>>;
}

const shapeOf = derived(computeShape);

/** The reachable blocks, each after its predecessors (back edges aside), with a loop's blocks before what follows it. */
export function reversePostorder(mir: Graph): BasicBlock[] {
  return [...shapeOf(mir).order];
}

/** The reachable predecessors of each block, by its id. */
export function predecessors(mir: Graph): readonly (readonly BlockId[])[] {
  return shapeOf(mir).predecessors;
}

/** The blocks on a cycle through a loop's head, the head and inner loops included. Only the head when it never repeats. */
export function loopBlocks(mir: Graph, head: BlockId): ReadonlySet<BlockId> {
  return shapeOf(mir).loops.get(head) ?? new Set([head]);
}

function computeShape({ blocks }: Graph): Shape {
  const plain = postorder(blocks).reverse();
  const rank = new Map(plain.map((block, i) => [block.id, i]));
  const predecessors = blocks.map((): BlockId[] => []);
  for (const block of plain) for (const next of successors(block)) nth(predecessors, next).push(block.id);

  const loops = new Map<BlockId, Set<BlockId>>();
  // An inner head comes later in the order, so it overwrites the outer one.
  const innermost = new Map<BlockId, BlockId>();
  const members = new Map<BlockId | undefined, BasicBlock[]>([[undefined, []]]);
  for (const block of plain) {
    must(members.get(innermost.get(block.id))).push(block);
    const pending = nth(predecessors, block.id).filter((from) => must(rank.get(from)) >= must(rank.get(block.id)));
    if (pending.length === 0) continue;
    const body = new Set([block.id]);
    for (let at = pending.pop(); at !== undefined; at = pending.pop()) {
      if (body.has(at)) continue;
      body.add(at);
      innermost.set(at, block.id);
      pending.push(...nth(predecessors, at));
    }
    loops.set(block.id, body);
    members.set(block.id, []);
  }

  const order: BasicBlock[] = [];
  const emit = (head: BlockId | undefined): void => {
    for (const block of members.get(head) ?? []) {
      order.push(block);
      emit(block.id);
    }
  };
  emit(undefined);
  return { order, predecessors, loops };
}

/** Visits the last successor first, so that the reverse has `then` before `else`. */
function postorder(blocks: readonly BasicBlock[]): BasicBlock[] {
  const entry = nth(blocks, 0);
  const seen = new Set([entry.id]);
  const stack = [{ block: entry, rest: successors(entry) }];
  const order: BasicBlock[] = [];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const next = top.rest.pop();
    if (next === undefined) {
      order.push(top.block);
      stack.pop();
    } else if (!seen.has(next)) {
      seen.add(next);
      const block = nth(blocks, next);
      stack.push({ block, rest: successors(block) });
    }
  }
  return order;
}
