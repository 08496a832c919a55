// Writes the results of the analyses into the MIR that goals are generated from.
import { memo, must, nth } from "../../../shared/src/util";
import { predecessors } from "../mir/graph";
import type { BasicBlock, BlockId, Local, Mir, Operand, Rvalue, Statement, Terminator } from "../mir/mir";
import { localPlace } from "../mir/place";
import { unsupported } from "../syntax/diagnostic";
import type { Span } from "../syntax/span";
import { BOOL } from "../types/lang";
import { withStatement, type Point } from "./flow";
import type { Loan } from "./loans";
import type { MovePath } from "./paths";
import { quote } from "./report";
import type { Resolution, ResolvePoints } from "./resolve";

/** A two-phase borrow whose place is read while it waits is made at its activation, before which it has no effect. */
export function delayBorrows(points: readonly Point[], delayed: ReadonlySet<Loan>): readonly Point[] {
  const moved = [...points];
  for (const { point, activation, redirected, place, span } of delayed) {
    if (activation === undefined || redirected) {
      unsupported(
        span,
        `this borrow of ${quote(place)} is not supported; evaluate the other arguments first, with \`let\``,
      );
    }
    const reservation = nth(points, point);
    moved[activation] = withStatement(nth(points, activation), must(reservation.statement));
    moved[point] = withStatement(reservation, { kind: "fakeRead", place, only: "mention", span });
  }
  return moved;
}

export interface Elaborated {
  readonly mir: Mir;
  /** For each point, the statement that it became, if any. */
  readonly statements: readonly (Statement | undefined)[];
}

export function elaborate(
  mir: Mir,
  points: readonly Point[],
  resolves: ResolvePoints,
  finals: ReadonlySet<number>,
): Elaborated {
  const writer = new Writer(mir);
  const statements = points.map((point) => visibleStatement(point, finals.has(point.index)));
  const single = (target: BasicBlock): boolean => !target.loop && nth(predecessors(mir), target.id).length === 1;
  const arrivals = new Map<BlockId, () => void>();

  for (const point of points) {
    const { block, index, span } = point;
    if (points[index - 1]?.block !== block) {
      writer.start(block);
      if (index === 0) for (const it of resolves.entry) writer.resolve([it], it.place.local.span);
      arrivals.get(block.id)?.();
    }
    writer.resolve(resolves.before(point), span);
    if (point.statement) {
      const statement = statements[index];
      if (statement) writer.emit(statement);
      writer.resolve(resolves.after(point), span);
      continue;
    }
    const { terminator } = block;
    const targets = point.next.map((next, successor) => {
      const target = nth(points, next).block;
      if (target.terminator.kind === "unreachable" && target.statements.length === 0) return target.id;
      const [given, flags] = [resolves.edge(point, successor), resolves.flags(point, successor)];
      if (given.length === 0 && flags.length === 0) return target.id;
      const write = (): void => {
        writer.resolve(given, span);
        for (const [path, value] of flags) writer.setFlag(path, value, span);
      };
      if (terminator.kind === "goto") write();
      else if (single(target)) arrivals.set(target.id, write);
      else return writer.detour(target.id, span, write);
      return target.id;
    });
    writer.end(
      terminator.kind === "branch" ? { ...terminator, then: nth(targets, 0), else: nth(targets, 1) } : terminator,
    );
  }
  return { mir: writer.finish(), statements };
}

/** What is only there for the borrow checker is left out. */
function visibleStatement({ statement }: Point, final: boolean): Statement | undefined {
  if (statement?.kind === "fakeRead" || statement?.kind === "drop") return undefined;
  if (statement?.kind !== "assign" || statement.value.kind !== "borrow") return statement;
  const { place, mutable, fake } = statement.value;
  return fake ? undefined : { ...statement, value: { kind: "borrow", place, mutable, final } };
}

interface Draft extends Omit<BasicBlock, "statements" | "terminator"> {
  readonly statements: Statement[];
  terminator: Terminator;
}

class Writer {
  private readonly locals: Local[];
  private readonly blocks: Draft[];
  private readonly flags = new Map<MovePath, Local>();
  private current: Draft;

  constructor(private readonly mir: Mir) {
    this.locals = [...mir.locals];
    this.blocks = mir.blocks.map(({ id, loop, terminator: { span } }) => {
      return { id, loop, statements: [], terminator: { kind: "unreachable", span } };
    });
    this.current = nth(this.blocks, 0);
  }

  start(block: BasicBlock): void {
    this.current = nth(this.blocks, block.id);
  }

  emit(statement: Statement): void {
    this.current.statements.push(statement);
  }

  end(terminator: Terminator): void {
    this.current.terminator = terminator;
  }

  /** A new block on the way to `target`. */
  detour(target: BlockId, span: Span, write: () => void): BlockId {
    const [from, block] = [this.current, this.block(span)];
    this.current = block;
    write();
    this.end({ kind: "goto", target, span });
    this.current = from;
    return block.id;
  }

  setFlag(path: MovePath, value: boolean, span: Span): void {
    const literal = { kind: "literal", literal: { kind: "bool", value }, ty: BOOL, span } as const;
    this.assign(this.flag(path), { kind: "use", operand: { kind: "constant", value: literal, span } }, span);
  }

  resolve(resolutions: readonly Resolution[], span: Span): void {
    for (const { place, variants, flag } of resolutions) {
      const done = flag || variants.length > 0 ? this.block(span) : undefined;
      const proceedIf = (local: Local): void => {
        const next = this.block(span);
        const condition: Operand = { kind: "copy", place: localPlace(local), span };
        this.end({ kind: "branch", condition, then: next.id, else: must(done).id, span });
        this.current = next;
      };
      if (flag) proceedIf(this.flag(flag));
      for (const path of variants) {
        const test = this.local(span);
        this.assign(test, { kind: "isVariant", place: path.place, variant: must(path.variant) }, span);
        proceedIf(test);
      }
      this.emit({ kind: "resolve", place, span });
      if (!done) continue;
      this.end({ kind: "goto", target: done.id, span });
      this.current = done;
    }
  }

  finish(): Mir {
    return { ...this.mir, locals: this.locals, blocks: this.blocks };
  }

  private assign(local: Local, value: Rvalue, span: Span): void {
    this.emit({ kind: "assign", place: localPlace(local), value, span });
  }

  private flag(path: MovePath): Local {
    return memo(this.flags, path, () => this.local(path.place.local.span));
  }

  private local(span: Span): Local {
    const local = { id: this.locals.length, ty: BOOL, span };
    this.locals.push(local);
    return local;
  }

  private block(span: Span): Draft {
    const block: Draft = {
      id: this.blocks.length as BlockId,
      statements: [],
      terminator: { kind: "unreachable", span },
    };
    this.blocks.push(block);
    return block;
  }
}
