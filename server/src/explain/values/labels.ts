// Where each unknown of a function comes from: the caller, a call, a loop or a join. Its name is made from that.
import type { Obligations, Step } from "../../goals/theory/goal";
import { isScalar } from "../../logic/sorts";
import type { Term, Variable } from "../../logic/term";
import { children, freeVariables } from "../../logic/traverse";
import type { Local, Mir, Place } from "../../mir/mir";
import { placePrefix, printPlace, project } from "../../mir/place";
import type { FnDef } from "../../names/defs";
import type { Binding } from "../../types/tree";
import { baseOf } from "./changes";
import { givenUp, isProphecy, isProphetic } from "./equations";
import { asBorrow, bare, borrowsIn, mayBorrow, mayOwnBorrows, rootOf, valueAt } from "./parts";

export type NamedLocal = Local & { readonly binding: Binding };

/** A value of more nodes goes by the name of its variable. */
const MAX_UNNAMED = 8;
/** The same for a variable that changes, whose name needs a line and so says less. */
const MAX_WRITTEN = 20;

export function isNamed(local: Local): local is NamedLocal {
  return local.binding !== undefined && !local.binding.hidden;
}

/** `place` is what holds the value, as in `*x`, `^x` or `self.items`. */
export type Label = { readonly place: string } & (
  | { readonly kind: "input"; readonly changes: boolean }
  /** The value at the head of a loop, or where branches meet before `step`. */
  | { readonly kind: "loop" | "join"; readonly step: Step }
  /** What a place gets back from the call that it is lent to. */
  | { readonly kind: "lent"; readonly step: Step }
  /** The result of a call, which no variable holds. */
  | { readonly kind: "result"; readonly step: Step }
  /** A result or a part of one, which `step` puts in a variable. `source` is the call, if it was one. */
  | { readonly kind: "held"; readonly step: Step; readonly source?: Step; readonly changes: boolean }
  /** A long expression that a variable stands for. */
  | { readonly kind: "alias"; readonly step: Step; readonly changes: boolean }
  /** The final value of a borrow in a variable, or in the result. */
  | { readonly kind: "final"; readonly step?: Step }
  /** Nothing in the source stands for it, so it is shown only where nothing else can be. */
  | { readonly kind: "obscure"; readonly step: Step }
);

export function calleeOf({ statement }: Step): FnDef | undefined {
  return statement?.kind === "assign" && statement.value.kind === "call" ? statement.value.callee.def : undefined;
}

export function isLending({ statement }: Step): boolean {
  return statement?.kind === "assign" && statement.value.kind === "borrow";
}

/** A field of an enum has no name in Rust, but that of an `Option` has a method. */
export function placeText(place: Place): string {
  const at = place.projections.findLastIndex((step) => step.kind === "field" && step.variant?.name === "Some");
  const option = placePrefix(place, at);
  const [whole, start] = [printPlace(place), `${printPlace(option).replace(/^\*+/, "")}.0`];
  return at < 0 ? whole : whole.replace(start, () => `${placeText(option).replace(/^\*+/, "")}.unwrap()`);
}

/** By the term without its conversions. */
export function labelsOf(obligations: Obligations, joined: ReadonlyMap<Variable, Term>): ReadonlyMap<Term, Label> {
  return new Labeller(obligations, joined).labels;
}

class Labeller {
  readonly labels = new Map<Term, Label>();
  /** The place that each temporary borrows. */
  private readonly borrowed = new Map<Local, Place>();

  constructor(
    { inputs, steps, returns }: Obligations,
    private readonly joined: ReadonlyMap<Variable, Term>,
  ) {
    const entered = new Set<Mir>();
    steps.forEach((step, index) => {
      if (!entered.has(step.mir)) this.enter(step);
      else if (steps[index - 1]?.after !== step.before) this.join(step);
      entered.add(step.mir);
      if (step.statement) this.statement(step);
      else this.loop(step);
    });
    for (const { term } of inputs) {
      for (const variable of freeVariables(term))
        this.offer(variable, { kind: "input", place: variable.name, changes: false });
    }
    for (const { value } of returns) {
      for (const { name, final } of borrowsIn("result", value))
        this.offer(final, { kind: "final", place: `^${name}` }, "lent");
    }
  }

  /** The first label stays, unless it is obscure or of the kind that `beats` names. */
  private offer(term: Term, label: Label, beats?: Label["kind"]): void {
    const key = bare(term);
    const kind = this.labels.get(key)?.kind;
    if (freeVariables(key).size > 0 && (kind === undefined || kind === "obscure" || kind === beats))
      this.labels.set(key, label);
  }

  private enter({ mir, before }: Step): void {
    for (const param of mir.params) {
      const value = before.get(param);
      for (const variable of value ? freeVariables(value) : []) {
        const { name } = variable;
        const changes = param.binding?.mutable === true || (name.startsWith("*") && !isProphecy(variable));
        this.offer(variable, { kind: "input", place: name, changes });
      }
    }
  }

  private join(step: Step): void {
    for (const local of step.mir.locals) {
      const value = isNamed(local) ? step.before.get(local) : undefined;
      for (const variable of value ? freeVariables(value) : []) {
        if (!this.joined.has(variable) || this.labels.has(variable)) continue;
        this.offer(variable, { kind: "join", place: variable.name.replace(/^\*+(?=\w+\.)/, ""), step });
        const final = asBorrow("", variable)?.final;
        if (final) this.offer(final, { kind: "join", place: `^${variable.name}`, step });
      }
      // A struct of which every field has been joined is better off with one name.
      const borrow = value && asBorrow("", value);
      const whole = borrow?.current ?? value;
      const isJoined = (field: Term): boolean => this.labels.get(bare(field))?.kind === "join";
      if (whole?.kind === "construct" && whole.args.length > 2 && whole.args.every(isJoined) && !mayBorrow(whole.sort))
        this.offer(whole, { kind: "join", place: `${borrow ? "*" : ""}${local.binding?.name ?? ""}`, step });
    }
  }

  private loop(step: Step): void {
    const held = step.mir.locals.flatMap((local) => (isNamed(local) ? (step.after.get(local) ?? []) : []));
    for (const variable of step.made) {
      const isHeld = held.some((value) => freeVariables(value).has(variable));
      this.offer(variable, { kind: isHeld ? "loop" : "obscure", place: variable.name, step });
    }
  }

  private statement(step: Step): void {
    const { statement, after, mir } = step;
    // What an assertion makes are the variables of its quantifiers.
    if (statement?.kind !== "assign") return;
    for (const variable of step.made) this.offer(variable, { kind: "obscure", place: variable.name, step });
    const { place, value: source } = statement;
    const value = after.get(place.local);
    const callee = calleeOf(step);
    if (source.kind === "borrow" && source.mutable) {
      const lender = this.throughTemporaries(source.place);
      if (!isNamed(place.local)) this.borrowed.set(place.local, lender);
      const prophecy = step.made.find(isProphecy);
      if (prophecy) this.offer(prophecy, { kind: "obscure", place: placeText(lender), step });
    } else if (callee) {
      for (const final of givenUp(step)) {
        const label = this.labels.get(final);
        if (label?.kind === "obscure")
          this.offer(final, { kind: "lent", place: label.place.replace(/^\^/, "*"), step });
      }
      const result = value && place.projections.length === 0 ? bare(asBorrow("", value)?.current ?? value) : undefined;
      if (result?.kind === "variable" && step.made.includes(result) && !this.joined.has(result))
        this.offer(result, { kind: "result", place: callee.name, step });
    }
    if (value && isNamed(place.local) && place.local !== mir.result) this.hold(step, place, place.local.binding, value);
  }

  /** `*(&mut x)` is `x`. */
  private throughTemporaries(place: Place): Place {
    const [first, ...rest] = place.projections;
    const lender = first?.kind === "deref" ? this.borrowed.get(place.local) : undefined;
    return lender ? project(lender, ...rest) : place;
  }

  private abbreviate(step: Step, place: Place, changes: boolean): void {
    const value = valueAt(step.after, place);
    if (!value || rootOf(value)) return;
    const isPlain =
      isScalar(value.sort) || (!changes && value.kind === "construct" && !baseOf(value) && !mayBorrow(value.sort));
    const most = changes ? MAX_WRITTEN : MAX_UNNAMED;
    const nodes = [bare(value)];
    for (const node of nodes)
      if (nodes.length <= most && !this.labels.has(node)) nodes.push(...children(node).map(bare));
    if (isPlain && nodes.length > most) this.offer(value, { kind: "alias", place: placeText(place), step, changes });
  }

  private hold(step: Step, place: Place, { name, mutable }: Binding, whole: Term): void {
    const borrows = mayOwnBorrows(place.local.ty) ? borrowsIn(name, whole) : [];
    for (const part of borrows) this.offer(part.final, { kind: "final", place: `^${part.name}`, step }, "lent");
    this.abbreviate(step, place, mutable || place.projections.length > 0);
    if (place.projections.length > 0) {
      // A call may write its result straight to a field.
      const result = step.made.find((variable) => freeVariables(whole).has(variable));
      if (result && calleeOf(step))
        this.offer(result, { kind: "held", place: printPlace(place), step, source: step, changes: true });
      return;
    }
    const own = asBorrow(name, whole);
    const [value, root] = [own?.current ?? whole, rootOf(own?.current ?? whole)];
    const origin = root && this.labels.get(root);
    if (!root || isProphetic(value) || (origin && origin.kind !== "result" && origin.kind !== "obscure")) return;
    const source = origin && calleeOf(origin.step) ? origin.step : undefined;
    const changes = mutable || own !== undefined;
    this.offer(value, { kind: "held", place: own ? `*${name}` : name, step, source, changes }, "result");
  }
}
