// How the steps of a function follow each other: which can lead to which, in which loops, and past which test.
import { memo, nth } from "../../../../shared/src/util";
import type { Step } from "../../goals/theory/goal";
import { loopBlocks, predecessors, successors } from "../../mir/graph";
import type { BasicBlock, BlockId } from "../../mir/mir";
import { type Span, spanText } from "../../syntax/span";

/** The last test on the way to a step. */
export interface Turn {
  readonly test: Span;
  /** Such as `if a < b` or `unless flag`. Missing when the test is too long to quote. */
  readonly condition?: string;
  /** The step only ends a borrow that this side has no use for, before anything else happens there. */
  readonly leads: boolean;
  /** The loop whose own test this is, if this side leaves it. */
  readonly exits?: Step;
}

const MAX_TEST = 44;

export class Flow {
  /** The heads of the loops that were not unrolled. */
  private readonly heads: readonly Step[];
  private readonly reached = new Map<BasicBlock, ReadonlySet<BlockId>>();

  constructor(steps: readonly Step[]) {
    this.heads = steps.filter(({ statement }) => !statement);
  }

  /** The heads of the loops around a step, the outermost first. */
  loopsAround({ mir, block }: Pick<Step, "mir" | "block">): readonly Step[] {
    return this.heads.filter((head) => head.mir === mir && loopBlocks(mir, head.block).has(block));
  }

  /** Whether control can go from the block of one step to that of another, without starting a new round of a loop. */
  leadsTo(from: Step, to: Step): boolean {
    const { mir } = from;
    const reached = memo(this.reached, nth(mir.blocks, from.block), () => {
      const blocks = new Set([from.block]);
      const heads = new Set(this.loopsAround(from).map(({ block }) => block));
      for (const id of blocks) for (const next of successors(nth(mir.blocks, id))) if (!heads.has(next)) blocks.add(next);
      return blocks;
    });
    return mir === to.mir && reached.has(to.block);
  }

  /** Missing where branches have joined since. */
  turnBefore({ mir, block, statement }: Step): Turn | undefined {
    const { statements } = nth(mir.blocks, block);
    const onlyResolves = (some: BasicBlock["statements"]): boolean => some.every(({ kind }) => kind === "resolve");
    let leads = statement?.kind === "resolve" && onlyResolves(statements.slice(0, statements.indexOf(statement)));
    for (let side = block; ; ) {
      const [only, ...others] = nth(predecessors(mir), side);
      if (only === undefined || others.length > 0) return undefined;
      const before = nth(mir.blocks, only);
      const { terminator } = before;
      if (terminator.kind === "branch") {
        const inside = new Set(this.loopsAround({ mir, block: side }));
        const exits = this.loopsAround({ mir, block: only }).findLast((head) => !inside.has(head) && isInHeader(head, terminator.span));
        return { test: terminator.span, condition: conditionOf(before, terminator.then === side), leads, exits };
      }
      leads &&= onlyResolves(before.statements);
      side = only;
    }
  }
}

function isInHeader({ span }: Step, test: Span): boolean {
  return span.anchor === test.anchor && !spanText({ ...span, end: Math.max(span.start, test.start) }).includes("{");
}

function conditionOf({ statements, terminator }: BasicBlock, holds: boolean): string | undefined {
  const whole = spanText(terminator.span).replace(/\s+/g, " ");
  const text = whole.length > MAX_TEST ? whole.replace(/\((?:[^()]|\([^()]*\))+\)/g, "(..)") : whole;
  const last = statements.findLast(({ kind }) => kind === "assign");
  const tested = terminator.kind === "branch" && terminator.condition.kind !== "constant" ? terminator.condition.place : undefined;
  const variant =
    last?.kind === "assign" && last.value.kind === "isVariant" && last.place.local === tested?.local
      ? last.value.variant.name
      : undefined;
  const word = holds ? "if" : "unless";
  if (variant !== undefined && whole.endsWith("?")) return `${holds === /^(Break|None|Err)$/.test(variant) ? "if" : "unless"} the ? returns`;
  if (variant !== undefined) return `${word} ${text.length <= MAX_TEST && text.includes(variant) ? text : variant} matches`;
  if (text.length > MAX_TEST) return undefined;
  // Anything else that is tested with the span of a literal or a range is a pattern.
  return /^(-?\d[\w.=]*|'.+'|\[.*\])$/.test(text) ? `${word} ${text} matches` : `${word} ${text}`;
}
