// Runs a function on the inputs of a counterexample, to tell a real failure from a specification that says too little.
import { nth } from "../../../../shared/src/util";
import { elaborate } from "../../goals/theory/bodies";
import { contractScope, shapeOf, specificationOf } from "../../goals/contracts/contracts";
import type { Goal, GoalKind, Obligations } from "../../goals/theory/goal";
import { evaluate } from "../../goals/contracts/pearlite";
import { invariant, resolution } from "../../goals/contracts/predicates";
import { SEMANTICS } from "../../goals/semantics";
import { Dependencies, Theory, type Instantiation } from "../../goals/theory/theory";
import { loopBlocks } from "../../mir/graph";
import type { Value } from "../../logic/value";
import type { BasicBlock, Statement } from "../../mir/mir";
import { placeTy } from "../../mir/place";
import type { FnDef } from "../../names/defs";
import { Refusal } from "../../syntax/diagnostic";
import { spanText, type Span } from "../../syntax/span";
import type { Expr } from "../../types/tree";
import type { Types } from "../../types/types";
import { hole, record, seq, Stuck, type Datum } from "./data";
import type { Closed } from "./evaluate";
import type { Typed } from "./formulas";
import { Fault, Machine, operandTy, type Watcher } from "./machine";
import { UNDETERMINED, type Frame } from "./memory";

export type Replay =
  | { readonly kind: "confirmed" }
  /** The function returned, and the goal held each time that it was reached. */
  | { readonly kind: "passes" }
  /** `why` completes "it could not be replayed, as ..". */
  | { readonly kind: "stuck"; readonly why: string };

/** `inputs` are the values of `obligations.inputs` in the model. */
export function replay(
  types: Types,
  def: FnDef,
  obligations: Obligations,
  goal: Goal,
  inputs: readonly Value[],
): Replay {
  try {
    const body = types.body(def);
    if (!body || def.spec.logic) throw new Stuck("logic is not run");
    if (goal.kind === "variant" || goal.kind === "refinement") throw new Stuck("no single run can show this");
    if (inputs.length !== obligations.inputs.length) throw new Stuck("the solver gave no value for an argument");
    const theory = new Theory(SEMANTICS, types, def, types.env(def), new Dependencies(), {}, body.hiddenTypes);
    return new Trial(theory, goal).run(elaborate(types, body), inputs);
  } catch (error) {
    if (error instanceof Stuck) return { kind: "stuck", why: error.message };
    if (error instanceof Refusal)
      return { kind: "stuck", why: "it reaches code that has an error or is not supported" };
    throw error;
  }
}

class Confirmed extends Error {}

/** The goals that a run can break without stopping. */
const SILENT: readonly GoalKind[] = ["postcondition", "invariant-entry", "invariant-preserved", "type-invariant"];

function contains(outer: Span, inner: Span): boolean {
  return outer.anchor === inner.anchor && outer.start <= inner.start && inner.end <= outer.end;
}

function sameSpan(a: Span, b: Span): boolean {
  return contains(a, b) && contains(b, a);
}

/** One run, with the instances of one goal along it. */
class Trial implements Watcher {
  private readonly machine: Machine;
  /** The instances that wait for a prophecy. */
  private readonly open: Closed[] = [];
  /** The prophecies of the arguments, and what the model guessed for them. */
  private readonly guesses: [Datum[], Datum[]] = [[], []];

  constructor(
    private readonly theory: Theory,
    private readonly goal: Goal,
  ) {
    this.machine = new Machine(theory, this);
  }

  run(mir: Frame["mir"], inputs: readonly Value[]): Replay {
    const args = inputs.map((value) => this.input(value, false));
    try {
      const result = this.machine.run(mir, this.theory.own, args);
      this.atReturn(args, result);
    } catch (error) {
      const failed = error instanceof Confirmed || (error instanceof Fault && this.isGoal(error));
      if (failed || this.broken()) return { kind: "confirmed" };
      if (!(error instanceof Fault)) throw error;
      throw new Stuck(`the run fails earlier, at \`${spanText(nth(error.spans, -1)).replace(/\s+/g, " ")}\``);
    }
    if (this.goal.at?.mir.closure) throw new Stuck("the closure may be called with other arguments");
    return { kind: "passes" };
  }

  statement(frame: Frame, statement: Statement): void {
    const { goal, machine } = this;
    if (statement.kind === "proofAssert" && goal.kind === "assertion" && contains(statement.span, goal.span)) {
      this.observe(machine.formulas.within(frame, this.failingPart(statement.body)));
    }
    if (goal.kind !== "type-invariant") return;
    const value = statement.kind === "assign" ? statement.value : undefined;
    const place =
      statement.kind === "resolve"
        ? statement.place
        : value?.kind === "borrow" && value.mutable
          ? value.place
          : undefined;
    if (place && sameSpan(statement.span, goal.span))
      this.observeValid(frame.at, statement.span, [placeTy(place), frame.read(place)], place);
    for (const arg of value?.kind === "call" ? value.args : []) {
      if (sameSpan(arg.span, goal.span))
        this.observeValid(frame.at, arg.span, [operandTy(arg), machine.operand(frame, arg)], arg);
    }
  }

  loop(frame: Frame, head: BasicBlock, from: BasicBlock): void {
    const { goal } = this;
    if (goal.kind !== (loopBlocks(frame.mir, head.id).has(from.id) ? "invariant-preserved" : "invariant-entry")) return;
    for (const { expr, span } of head.loop?.invariants ?? []) {
      if (contains(span, goal.clause ?? goal.span))
        this.observe(this.machine.formulas.within(frame, this.failingPart(expr)));
    }
  }

  /** The run decides the prophecies, so the model's are set aside. */
  private input(value: Value, guessed: boolean): Datum {
    if (typeof value !== "object") return value;
    if (value.kind === "seq") return seq(value.items.map((item) => this.input(item, guessed)));
    if (value.kind === "map") return hole();
    if (value.kind !== "data") return value;
    const isBorrow = value.ctor.sort.role === "borrow" && !guessed;
    const fields = value.fields.map((field, i) => this.input(field, guessed || (isBorrow && i === 1)));
    if (!isBorrow) return record(fields, value.ctor.index);
    const prophecy = hole();
    this.guesses[0].push(prophecy);
    this.guesses[1].push(nth(fields, 1));
    return record(fields.with(1, prophecy));
  }

  private atReturn(args: readonly Datum[], result: Datum): void {
    const { theory, goal, machine } = this;
    const { def, own } = theory;
    const instance = { def, args: theory.types.identity(def) };
    const shape = shapeOf(theory, instance);
    const returned: Typed = [shape.result, result];
    if (goal.kind === "postcondition" && !goal.at?.mir.closure) {
      const specification = specificationOf(theory, instance, def.span);
      const values = [...shape.params.map((ty, i): Typed => [ty, nth(args, i)]), returned];
      for (const clause of specification.contract.ensures) {
        if (goal.clause && !contains(clause.span, goal.clause)) continue;
        const expr = this.failingPart(clause.expr);
        this.observe(
          machine.formulas.closed(own, clause, values, (terms) =>
            evaluate(contractScope(specification, terms.slice(0, -1), nth(terms, -1)), expr),
          ),
        );
      }
    }
    if (goal.kind === "type-invariant" && goal.at?.mir.blocks[goal.at.block]?.terminator.kind === "return") {
      this.observeValid(own, def.span, returned, def);
    }
    if (this.broken()) throw new Confirmed();
    if (this.open.every(({ term, bindings }) => machine.logic.truth(term, bindings))) return;
    // The caller may write to a borrow that it gets back: first as the model has it, then not at all.
    if (machine.logic.supposing(record(this.guesses[0]), record(this.guesses[1]), () => this.broken()))
      throw new Confirmed();
    machine.logic.assume(
      machine.formulas.closed(own, goal, [returned], (terms) =>
        resolution(theory, shape.result, nth(terms, 0), def.span),
      ),
    );
    throw this.broken() ? new Confirmed() : new Stuck(UNDETERMINED);
  }

  private observeValid(at: Instantiation, span: Span, value: Typed, key: object): void {
    const valid = this.machine.formulas.closed(at, key, [value], (terms) =>
      invariant(this.theory, at.ty(value[0]), nth(terms, 0), span),
    );
    this.observe(valid);
  }

  private observe(claim: Closed): void {
    const holds = this.machine.logic.truth(claim.term, claim.bindings);
    if (holds === false) throw new Confirmed();
    if (holds === undefined) this.open.push(claim);
  }

  private broken(): boolean {
    return this.open.some(({ term, bindings }) => this.machine.logic.truth(term, bindings) === false);
  }

  /** The smallest conjunct that holds the goal, since another conjunct may fail for a reason of its own. */
  private failingPart(expr: Expr): Expr {
    const parts = expr.kind === "logical" && expr.op === "&&" ? [expr.left, expr.right] : [];
    const inner = expr.kind === "block" && expr.statements.length === 0 ? expr.tail : undefined;
    const part = inner ?? parts.find(({ span }) => contains(span, this.goal.span));
    return part ? this.failingPart(part) : expr;
  }

  /** The library words its own preconditions as panics. */
  private isGoal({ kind, spans }: Fault): boolean {
    const { goal } = this;
    if (SILENT.includes(goal.kind) || (kind !== "precondition" && kind !== goal.kind)) return false;
    const [own, ...calls] = spans.map((span) => sameSpan(span, goal.span));
    if (own) return true;
    // A helper's goal is reported at its call, and that of a closure which the library calls is reported within it.
    const related = goal.related.some(({ span }) => sameSpan(span, nth(spans, 0)));
    return related && (calls.includes(true) || kind === "precondition");
  }
}
