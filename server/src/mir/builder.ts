// The state of one body while it is lowered: blocks, locals, and the stack of scopes that decides the order of drops.
import { memo, must, nth } from "../../../shared/src/util";
import type { ConstDef, FnDef } from "../names/defs";
import type { Span } from "../syntax/span";
import { UNIT } from "../types/lang";
import type { Binding, Expr, Label } from "../types/tree";
import type { Ty } from "../types/ty";
import type { Types } from "../types/types";
import type { BasicBlock, BlockId, Local, LoopHead, Operand, Place, Rvalue, Statement, Terminator } from "./mir";
import { Ownership } from "./ownership";
import { localPlace } from "./place";

/** Where the value of an expression goes. Only a value of type `()` or `!` is discarded. */
export type Destination = Place | "discard" | "return";

export interface Scope {
  /** In the order of declaration. They are dropped in reverse. */
  readonly locals: Local[];
  /** Operands with no destructor in sight. Each is used up before the scope ends, unless a jump leaves it early. */
  readonly operands: Local[];
  /** Whether the temporaries made within it end with it. */
  readonly endsTemporaries: boolean;
}

/** A loop or a labelled block. `depth` counts the scopes around it. */
export interface Breakable {
  readonly depth: number;
  readonly exit: BlockId;
  readonly head?: BlockId;
  readonly destination: Place | "discard";
}

/** Within a guard, a variable of the pattern is another name for the place that it will be bound to. */
export interface GuardAlias {
  readonly place: Place;
  readonly byRef?: "shared" | "mutable";
}

interface OpenBlock {
  readonly id: BlockId;
  readonly loop?: LoopHead;
  readonly statements: Statement[];
  terminator?: Terminator;
}

export class Builder {
  readonly ownership: Ownership;
  readonly locals: Local[] = [];
  readonly variables = new Map<Binding, Local>();
  /** Stand-ins for the variables around a closure, until their places are rewritten to its environment. */
  readonly outer = new Map<Binding, Local>();
  readonly scopes: Scope[] = [];
  readonly breakables = new Map<Label, Breakable>();
  readonly aliases = new Map<Binding, GuardAlias>();
  /** The expressions whose temporaries outlive their statement, with the scope that they end in. */
  readonly extended = new Map<Expr, Scope | "static">();
  readonly result: Local;
  private readonly blocks: OpenBlock[] = [];
  private current: OpenBlock;

  constructor(
    readonly types: Types,
    readonly owner: FnDef | ConstDef,
    result: Ty,
    readonly span: Span,
  ) {
    this.ownership = new Ownership(types, types.env(owner));
    this.result = this.local(result, span, {
      binding: { name: "result", ty: result, mutable: true, span, hidden: false },
    });
    this.current = nth(this.blocks, this.block());
  }

  /** A local that belongs to no scope. That suits an operand: it is never borrowed, so liveness tells when it ends. */
  local(ty: Ty, span: Span, more?: Pick<Local, "binding" | "annotation" | "promoted">): Local {
    const local = { id: this.locals.length, ty, span, ...more };
    this.locals.push(local);
    return local;
  }

  variable(binding: Binding, annotation?: Ty): Local {
    return memo(this.variables, binding, () => this.local(binding.ty, binding.span, { binding, annotation }));
  }

  lookup(binding: Binding): Local {
    const { ty, span } = binding;
    return this.variables.get(binding) ?? memo(this.outer, binding, () => ({ id: -1, ty, span, binding }));
  }

  get temporaryScope(): Scope {
    return must(
      this.scopes.findLast((scope) => scope.endsTemporaries),
      "a scope for temporaries",
    );
  }

  block(loop?: LoopHead): BlockId {
    const id = this.blocks.length as BlockId;
    this.blocks.push({ id, loop, statements: [] });
    return id;
  }

  get here(): BlockId {
    return this.current.id;
  }

  resume(block: BlockId): void {
    this.current = nth(this.blocks, block);
  }

  emit(statement: Statement): void {
    // What follows a jump cannot be reached, and is left out.
    if (!this.current.terminator) this.current.statements.push(statement);
  }

  assign(place: Place, value: Rvalue, span: Span): void {
    this.emit({ kind: "assign", place, value, span });
  }

  /** Evaluates `value` into a new operand. */
  compute(ty: Ty, value: Rvalue, span: Span): Operand {
    const place = localPlace(this.local(ty, span));
    this.assign(place, value, span);
    return { kind: "move", place, span };
  }

  terminate(terminator: Terminator): void {
    this.current.terminator ??= terminator;
  }

  goto(target: BlockId, span: Span): void {
    this.terminate({ kind: "goto", target, span });
  }

  /** Goes on in a new block if `condition` has the `expected` value, and at `otherwise` if not. */
  proceedIf(condition: Operand, expected: boolean, otherwise: BlockId): void {
    const next = this.block();
    const [then, other] = expected ? [next, otherwise] : [otherwise, next];
    this.terminate({ kind: "branch", condition, then, else: other, span: condition.span });
    this.resume(next);
  }

  open(endsTemporaries: boolean): Scope {
    const scope = { locals: [], operands: [], endsTemporaries };
    this.scopes.push(scope);
    return scope;
  }

  /** Ends the innermost scope on the current path, and on the path that left it for `also`. */
  close(span: Span, also?: BlockId): void {
    const scope = must(this.scopes.pop(), "an open scope");
    this.end(scope.locals, span);
    if (also === undefined) return;
    const { here } = this;
    this.resume(also);
    this.end(scope.locals, span);
    this.resume(here);
  }

  within<T>(endsTemporaries: boolean, span: Span, lower: (scope: Scope) => T): T {
    const value = lower(this.open(endsTemporaries));
    this.close(span);
    return value;
  }

  /** Ends, on the current path only, every scope but the `depth` outermost. */
  unwind(depth: number, span: Span): void {
    for (const scope of this.scopes.slice(depth).reverse()) {
      // A return ends them in any case.
      if (depth > 0) this.end(scope.operands, span);
      this.end(scope.locals, span);
    }
  }

  return(span: Span): void {
    // A return ends all locals, so their order is spelled out only where a destructor could observe it.
    const ordered = this.scopes.some((scope) => scope.locals.some((local) => this.ownership.dropMatters(local.ty)));
    if (ordered) this.unwind(0, span);
    this.terminate({ kind: "return", span });
  }

  /** Hands the value of an expression to its destination. */
  deliver(destination: Destination, ty: Ty, value: Rvalue, span: Span): void {
    if (destination === "discard" || ty.kind === "never") {
      if (value.kind !== "use" || value.operand.kind !== "constant") this.compute(ty, value, span);
    } else this.assign(destination === "return" ? localPlace(this.result) : destination, value, span);
    if (ty.kind === "never") this.terminate({ kind: "unreachable", span });
    else if (destination === "return") this.return(span);
  }

  deliverUnit(destination: Destination, span: Span): void {
    const value: Expr = { kind: "tuple", elements: [], ty: UNIT, span };
    this.deliver(destination, UNIT, { kind: "use", operand: { kind: "constant", value, span } }, span);
  }

  finish(): BasicBlock[] {
    return this.blocks.map((block) => ({
      ...block,
      terminator: block.terminator ?? { kind: "unreachable", span: this.span },
    }));
  }

  private end(locals: readonly Local[], around: Span): void {
    const span = endOf(around);
    for (const local of locals.toReversed()) {
      if (this.ownership.dropMatters(local.ty)) this.emit({ kind: "drop", place: localPlace(local), span });
      this.emit({ kind: "storageDead", local, span });
    }
  }
}

/** The last character, which for a block is its closing brace. */
export function endOf(span: Span): Span {
  return { anchor: span.anchor, start: Math.max(span.start, span.end - 1), end: span.end };
}
