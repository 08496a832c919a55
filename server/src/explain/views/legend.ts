// Says what each name stands for, and what is known of its value from a contract or an invariant.
import type { Step } from "../../goals/theory/goal";
import { arg, implies, isOp, not, TRUE } from "../../logic/build";
import type { Term } from "../../logic/term";
import { freeVariables, substitute, subterms } from "../../logic/traverse";
import { spanText } from "../../syntax/span";
import { cellNamed } from "../values/cells";
import { alternatives, occurs } from "../values/equations";
import { calleeOf, isLending, type Label } from "../values/labels";
import { andParts, bare, rootOf } from "../values/parts";
import type { Printer, Shown } from "../values/printer";
import { endLine, startLine } from "../values/trace";
import { either, type Ending, endingsOf } from "./endings";
import { itemMeaning } from "./items";

export interface Entry {
  readonly name: string;
  /** Completes the sentence "NAME is ...". */
  readonly meaning: string;
  /** The names that `meaning` uses. */
  readonly names: readonly Term[];
  /** Such as "its contract". Missing when the meaning says it all. */
  readonly source?: string;
  readonly facts: readonly Shown[];
  /** How many more facts there are, which are too long. */
  readonly omitted: number;
  /** No fact of the source mentions it. */
  readonly isSilent?: boolean;
}

/** More are counted but not printed. */
const MAX_FACTS = 16;
const MAX_PLACE = 40;

/** `width` is that of a line. There is no entry for an argument of which nothing is required. */
export function entryOf(printer: Printer, term: Term, path: Term, width: number): Entry | undefined {
  const label = printer.trace.terms.labels.get(term);
  const name = printer.names.of(term);
  if (!label || name === undefined) return undefined;
  const room = width - `${name} is `.length;
  const plain = (meaning: string, names: readonly Term[] = []): Entry => ({
    name,
    meaning,
    names,
    facts: [],
    omitted: 0,
  });
  const [fate, ...others] = label.place.startsWith("^") ? printer.trace.fates.of(term) : [];
  if (
    fate?.kind === "passed" &&
    others.length === 0 &&
    !endingsOf(printer, name, term, undefined, { width })[0]?.value
  ) {
    const { meaning, source, formulas = [] } = callOrigin(printer, fate.step, (callee) => `left to ${callee}`);
    return { name, meaning, names: [], source, ...about(printer, term, formulas, fate.path, width - 2) };
  }
  const invariant = invariantEntry(printer, term, path, width);
  if (invariant) return invariant;
  if (label.place.startsWith("^")) return plain(...finalMeaning(printer, term, label, room));
  const value = valueMeaning(printer, term, label, path, room);
  if (value) return plain(value.text, value.names);
  const item = label.kind === "held" ? itemMeaning(printer, term, path) : undefined;
  const { meaning, source, formulas = [] } = item ?? originOf(printer, term, label, path);
  const known = about(printer, term, formulas, path, width - 2);
  return label.kind === "input" && known.facts.length === 0
    ? undefined
    : { name, meaning, names: item?.names ?? [], source, ...known };
}

/** What the invariants say of the final value of a borrow that a loop takes over, or that a round starts with. */
export function invariantEntry(printer: Printer, final: Term, path: Term, width: number): Entry | undefined {
  const { trace, names, lines } = printer;
  const [label, name] = [trace.terms.labels.get(final), names.of(final)];
  if (!label?.place.startsWith("^") || name === undefined) return undefined;
  const [fate, ...others] = trace.fates.of(final);
  const taker = fate?.kind === "carried" && others.length === 0 ? fate.step : undefined;
  const head = label.kind === "loop" ? label.step : taker;
  if (!head || !trace.terms.paths.compatible(head.path, path)) return undefined;
  const [holder, loop] = [label.place.slice(1), `the loop on line ${startLine(head.span, lines) + 1}`];
  const meaning =
    label.kind === "loop"
      ? `${label.place} as of the start of a round of ${loop}`
      : `the final value of ${holder}, which ${loop} takes over`;
  const known = about(printer, final, invariantsOf(head), head.path, width - 2, head.made);
  return known.facts.length > 0 ? { name, meaning, names: [], source: "its invariants", ...known } : undefined;
}

/** Within a loop, its names stand for this round, so what holds of the last is said of the final value itself. */
export function lastRoundEntry(
  printer: Printer,
  final: Term,
  { term, path }: NonNullable<Ending["lastRound"]>,
  width: number,
): Entry | undefined {
  const { terms } = printer.trace;
  const [label, name] = [terms.labels.get(term), printer.names.of(final)];
  if (label?.kind !== "loop" || name === undefined || term.kind !== "variable" || term.sort !== final.sort)
    return undefined;
  const { source, formulas = [] } = loopOrigin(printer, term, label, path);
  const first = label.step.made[0]?.id ?? 0;
  const lasting = formulas
    .flatMap(andParts)
    .filter((part) => occurs(term, part))
    .map((part) => terms.expand(part, path, { kept: new Set([term, final]) }))
    .filter((part) => [...freeVariables(part)].every((variable) => variable === term || variable.id < first))
    .map((part) => substitute(part, new Map([[term, final]])));
  const known = about(printer, final, lasting, label.step.path, width - 2);
  const meaning = `what ${label.place} holds when the loop on line ${printer.names.lineOf(label)} starts its last round`;
  return known.facts.length > 0 ? { name, meaning, names: [], source, ...known } : undefined;
}

function invariantsOf(head: Step): readonly Term[] {
  return head.facts.flatMap((fact) => (fact.reason.kind === "invariant" ? fact.term : []));
}

function finalMeaning(printer: Printer, term: Term, label: Label, width: number): [string, (readonly Term[])?] {
  const holder = label.place.slice(1);
  const step = label.kind === "input" ? undefined : label.step;
  if (label.kind === "final" && !step) return ["what the caller leaves in the borrow that is returned"];
  const [ending, ...others] = endingsOf(printer, holder, term, step, { width });
  const text = ending?.value && `${ending.value.text}, ${ending.words}`;
  if (text && others.length === 0 && text.length <= width) return [text, ending.value.names];
  const [only, ...more] = printer.trace.fates.of(term, step);
  if (only?.kind === "carried" && more.length === 0)
    return [
      `the final value of the borrow ${holder}, which the loop on line ${startLine(only.span, printer.lines) + 1} takes over`,
    ];
  const ends = printer.trace.fates
    .of(term, step)
    .map(({ kind, span }) => (kind === "carried" ? startLine : endLine)(span, printer.lines) + 1);
  const where = ends.length > 0 ? `, which ends on line ${either(ends.sort((a, b) => a - b))}` : "";
  return [`the final value of the borrow ${holder}${where}`];
}

/** A value that is known, and has a name only because it is long. */
function valueMeaning(
  printer: Printer,
  term: Term,
  label: Label,
  path: Term,
  width: number,
): Pick<Shown, "text" | "names"> | undefined {
  const { terms } = printer.trace;
  if (label.kind === "alias") return printer.show(term, path, { width, lines: 2, opened: term });
  const value = terms.valueOf(term, path);
  const kept = new Set([term]);
  if (!value || (label.kind !== "join" && terms.isObscure(terms.expand(value, path, { kept })))) return undefined;
  const whole = printer.whole(value, path, { width, kept });
  if (whole && !terms.isObscure(whole.term)) return whole;
  const cases = new Set(alternatives(terms.expand(value, path, { size: 1, kept }), TRUE).map((each) => each.value));
  if (cases.size === 1) return printer.show(value, path, { width, kept, lines: 2 });
  const tail = label.kind === "join" ? ", by the branch taken" : ", as the case may be";
  const room = 2 * width - tail.length - 4 * cases.size;
  const attempt = (each: number): readonly Shown[] =>
    [...cases].map((one) => printer.show(one, path, { width: each, kept }));
  const shown = [room, room / 2, room / cases.size]
    .map(attempt)
    .find((all) => all.reduce((sum, { text }) => sum + text.length, 0) <= room);
  if (!shown || shown.some(({ text }) => text === "..")) return undefined;
  return {
    text: shown.map(({ text }) => (text.includes(" with ") ? `(${text})` : text)).join(" or ") + tail,
    names: shown.flatMap(({ names }) => names),
  };
}

/** What made a value, and the formulas that this gave. */
interface Origin {
  readonly meaning: string;
  readonly source?: string;
  readonly formulas?: readonly Term[];
}

function originOf(printer: Printer, term: Term, label: Label, path: Term): Origin {
  const { trace, names } = printer;
  const { place } = label;
  if (label.kind === "input" || !label.step) {
    const formulas = trace.obligations.facts.flatMap((fact) => (fact.reason.kind === "requires" ? fact.term : []));
    return { meaning: `${place} on entry`, source: "the precondition", formulas };
  }
  const lineOf = (step: Step): number => names.lineOf({ ...label, step });
  const line = lineOf(label.step);
  switch (label.kind) {
    case "loop":
      return loopOrigin(printer, term, label, path);
    case "join":
      return { meaning: `what ${place} holds where the branches meet, before line ${line}` };
    case "lent": {
      const where = place.includes("(") || place.length > MAX_PLACE ? "what it borrows" : place;
      const isLentOn = names.lendsOn(label.step, term);
      return callOrigin(printer, label.step, (callee) =>
        isLentOn
          ? `${where === place ? place : "the lender"} once the borrow that ${callee} takes has ended`
          : `what ${callee} leaves in ${where}`,
      );
    }
    case "result":
      return callOrigin(printer, label.step, (callee) => `what ${callee} returns`);
    case "held": {
      const { source } = label;
      if (!source) return { meaning: `the value that line ${line} gives to ${place}` };
      const isWhole = bare(term).kind === "variable";
      // A `for` calls `next` without saying so.
      if (calleeOf(source)?.name === "next" && !/\bnext\b/.test(spanText(source.span)))
        return {
          meaning: `what the loop on line ${startLine(source.span, printer.lines) + 1} gives to ${place} in this round`,
        };
      return callOrigin(printer, source, (callee) =>
        place.startsWith("*")
          ? `what ${callee} lends on line ${lineOf(source)}`
          : `${isWhole ? "" : "part of "}what ${callee} returns on line ${lineOf(source)}`,
      );
    }
    case "alias":
    case "final":
    case "obscure":
      if (isLending(label.step)) return { meaning: `${place} once the borrow that is taken on line ${line} has ended` };
      return { meaning: `a value that is made on line ${line}, and that no variable holds` };
  }
}

function callOrigin({ trace }: Printer, step: Step, meaning: (callee: string) => string): Origin {
  const callee = calleeOf(step);
  // `f()` calls a method of `Fn` and its kin without saying so.
  const isImplicit = /^call(_mut|_once)?$/.test(callee?.name ?? "") && !spanText(step.span).includes("call");
  const text = meaning(isImplicit ? "the call" : `\`${callee?.name ?? ""}\``);
  // The body of a helper stands in for its contract.
  if (callee && trace.obligations.bodies.has(callee) && callee.spec.ensures.length === 0) return { meaning: text };
  const formulas = step.facts.flatMap(({ reason, term, path }) =>
    reason.kind === "ensures" && path === step.path ? term : [],
  );
  return { meaning: text, source: "its contract", formulas };
}

function loopOrigin({ trace, names }: Printer, term: Term, label: Label & { step: Step }, path: Term): Origin {
  const { steps, flow, terms } = trace;
  const { step: head, place } = label;
  const body = steps.filter((step) => flow.loopsAround(step).includes(head));
  const holders = head.mir.locals.filter((local) => occurs(term, head.after.get(local) ?? TRUE));
  const isInside = body.some((step) => step.path === path);
  const isWritten = body.some(
    (step) =>
      step !== head &&
      terms.paths.compatible(step.path, path) &&
      holders.some((local) => step.before.get(local) !== step.after.get(local)),
  );
  const isLeftEarly = body.some((step) => step.path !== head.path && terms.paths.entails(path, step.path));
  const when = isInside
    ? "at the start of a round of"
    : isWritten || isLeftEarly
      ? "at the start of the last round of"
      : "at the end of";
  const invariants = invariantsOf(head);
  const tests = terms.paths.condition(path).filter((test) => occurs(term, test));
  const isStated = invariants.some((invariant) => occurs(term, invariant));
  const source = tests.length === 0 ? "its invariants" : isStated ? "its invariants and tests" : "the tests passed";
  return {
    meaning: `what ${place} holds ${when} the loop on line ${names.lineOf(label)}`,
    source,
    formulas: [...invariants, ...tests],
  };
}

/** The conjuncts of the formulas that mention a value. `named` are shown by name, whatever becomes of them. */
function about(
  printer: Printer,
  term: Term,
  formulas: readonly Term[],
  path: Term,
  width: number,
  named: readonly Term[] = [],
): Pick<Entry, "facts" | "omitted" | "isSilent"> {
  const { terms } = printer.trace;
  const root = rootOf(term) ?? term;
  // A joined value is seldom short enough for a fact, and finding that out for each fact is slow.
  const joined = [...terms.labels].flatMap(([value, { kind }]) => (kind === "join" ? value : []));
  const kept = new Set([term, root, ...joined, ...named]);
  const known = terms.paths.known(path);
  // Of what a contract says case by case, only the case at hand matters.
  const applicable = (formula: Term): readonly Term[] =>
    andParts(formula).flatMap((part) => {
      const open = isOp(part, "implies") || isOp(part, "ite") ? terms.paths.open(arg(part), known) : [part];
      if (open?.length && isOp(part, "ite"))
        return [implies(arg(part), arg(part, 1)), implies(not(arg(part)), arg(part, 2))];
      if (open?.length || !(isOp(part, "implies") || isOp(part, "ite"))) return [part];
      return open ? applicable(arg(part, 1)) : isOp(part, "ite") ? applicable(arg(part, 2)) : [];
    });
  const isMentioned = formulas.some((formula) => occurs(root, formula));
  const parts = formulas.flatMap(applicable).filter((part) => occurs(root, part));
  const style = { width, kept, pearlite: true };
  const shown = new Map<string, Shown>();
  let omitted = 0;
  for (const part of parts.filter((each) => occurs(term, each))) {
    const full = terms.expand(part, path, { kept });
    if (full === TRUE || terms.isObscure(full) || subterms(full).some(isSpelledBorrow)) continue;
    const fact =
      shown.size < MAX_FACTS
        ? (printer.whole(part, path, style) ?? printer.whole(part, path, { ...style, width: 2 * width - 10 }))
        : undefined;
    if (fact) shown.set(fact.text, fact);
    else omitted++;
  }
  // A fact that is short and needs no other name comes first.
  const cost = ({ names, text }: Shown): number =>
    (text.length > width ? 2 : 0) +
    names.filter((name) => name !== term && terms.labels.get(name)?.kind !== "input").length;
  // What a contract stores in a cell is no fact.
  const isSilent = !isMentioned && ![...terms.cells].some((name) => cellNamed(name) === term);
  return { facts: [...shown.values()].sort((a, b) => cost(a) - cost(b)), omitted, isSilent };
}

/** The library relates an iterator to the borrow inside it, which the user cannot see. */
function isSpelledBorrow(term: Term): boolean {
  return term.kind === "construct" && term.ctor.sort.role === "borrow";
}
