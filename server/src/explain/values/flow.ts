// How the steps of a function follow each other: which can lead to which, in which loops, and past which test.
import { memo, nth } from "../../../../shared/src/util";
import type { Step } from "../../goals/theory/goal";
import { loopBlocks, predecessors, successors } from "../../mir/graph";
import type { BasicBlock, BlockId, Local, Statement } from "../../mir/mir";
import { type Span, spanText } from "../../syntax/span";

/** The last test on the way to a step. */
export interface Turn {
  readonly test: Span;
  /** Such as `if a < b` or `unless flag`. Missing when the test is too long to quote. */
  readonly condition?: string;
  /** The step only ends a borrow that this side has no use for, before anything else happens there. */
  readonly leads: boolean;
  /** The loop whose own test this is, if this side leaves it. */
  readonly exits?: Span;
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
      for (const id of blocks)
        for (const next of successors(nth(mir.blocks, id))) if (!heads.has(next)) blocks.add(next);
      return blocks;
    });
    return mir === to.mir && reached.has(to.block);
  }

  /** Missing where branches have joined since. */
  turnBefore({ mir, block, statement }: Step): Turn | undefined {
    const { statements } = nth(mir.blocks, block);
    const doNothing = (some: BasicBlock["statements"]): boolean => some.every(isIdle);
    let leads = statement?.kind === "resolve" && doNothing(statements.slice(0, statements.indexOf(statement)));
    for (let side = block; ;) {
      const [only, ...others] = nth(predecessors(mir), side);
      if (only === undefined || others.length > 0) return undefined;
      const before = nth(mir.blocks, only);
      const { terminator } = before;
      if (terminator.kind === "branch") {
        const exits = mir.blocks.findLast(({ id, loop }) => {
          const body = loop && isInHeader(loop.span, terminator.span) ? loopBlocks(mir, id) : undefined;
          return body?.has(only) && !body.has(side);
        })?.loop?.span;
        if (!exits && !isWritten(before)) return undefined;
        return { test: terminator.span, condition: conditionOf(before, terminator.then === side), leads, exits };
      }
      leads &&= doNothing(before.statements);
      side = only;
    }
  }
}

function isInHeader(span: Span, test: Span): boolean {
  return span.anchor === test.anchor && !spanText({ ...span, end: Math.max(span.start, test.start) }).includes("{");
}

/** Whether the user would see nothing happen. */
function isIdle(statement: Statement): boolean {
  if (statement.kind !== "assign") return statement.kind !== "proofAssert" && statement.kind !== "boundsCheck";
  const { place, value } = statement;
  if (value.kind === "isVariant") return true;
  return (
    place.projections.length === 0 &&
    value.kind === "use" &&
    value.operand.kind === "constant" &&
    value.operand.value.kind === "tuple"
  );
}

function testedLocal({ terminator }: BasicBlock): Local | undefined {
  return terminator.kind === "branch" && terminator.condition.kind !== "constant"
    ? terminator.condition.place.local
    : undefined;
}

function testedVariant(block: BasicBlock): string | undefined {
  const last = block.statements.findLast(({ kind }) => kind === "assign");
  const isTest = last?.kind === "assign" && last.place.local === testedLocal(block);
  return isTest && last.value.kind === "isVariant" ? last.value.variant.name : undefined;
}

/** A value that may have been moved is dropped under a test of a flag or a variant, which is not in the source. */
function isWritten(block: BasicBlock): boolean {
  const [variant, local, { span }] = [testedVariant(block), testedLocal(block), block.terminator];
  if (variant !== undefined) return spanText(span).includes(variant) || spanText(span).endsWith("?");
  return !local || local.binding !== undefined || (local.span.start < span.end && span.start < local.span.end);
}

function conditionOf(block: BasicBlock, holds: boolean): string | undefined {
  const { terminator } = block;
  const whole = spanText(terminator.span).replace(/\s+/g, " ");
  const text = whole.length > MAX_TEST ? whole.replace(/\((?:[^()]|\([^()]*\))+\)/g, "(..)") : whole;
  const variant = testedVariant(block);
  const word = holds ? "if" : "unless";
  if (variant !== undefined && whole.endsWith("?"))
    return `${holds === /^(Break|None|Err)$/.test(variant) ? "if" : "unless"} the ? returns`;
  if (variant !== undefined)
    return `${word} ${text.length <= MAX_TEST && text.includes(variant) ? text : variant} matches`;
  if (text.length > MAX_TEST) return undefined;
  // Anything else that is tested with the span of a literal or a range is a pattern.
  return /^(-?\d[\w.=]*|'.+'|\[.*\])$/.test(text) ? `${word} the pattern ${text} matches` : `${word} ${text}`;
}
