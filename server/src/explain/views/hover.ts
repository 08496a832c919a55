// The hover on a variable: its value around this line, and for a borrow its final value and what settles it.
import type { Step } from "../../goals/theory/goal";
import { component } from "../../goals/theory/values";
import { TRUE } from "../../logic/build";
import type { Term } from "../../logic/term";
import type { Local } from "../../mir/mir";
import { locate, type Span } from "../../syntax/span";
import { printTy } from "../../types/print";
import type { Binding, Contract } from "../../types/tree";
import type { LineIndex } from "../lines";
import { codeBlock } from "../markdown";
import { originOf, pendingAt } from "../values/borrows";
import { isOneOf } from "../values/cells";
import { occurs } from "../values/equations";
import { isNamed, placeText } from "../values/labels";
import { asBorrow, bare, type BorrowPart, borrowsIn, finalsIn, finalsOf } from "../values/parts";
import { Printer, SHORT, type Shown, type Style } from "../values/printer";
import { endLine, startLine, type Trace } from "../values/trace";
import type { Witness } from "../witness";
import { either, endingsOf, isUnsettled } from "./endings";
import { invariantEntry, lastRoundEntry } from "./legend";
import { permissionRows } from "./permissions";
import { Sheet, WIDTH } from "./sheet";

/** A function as the editor sees it now. */
export interface View {
  readonly trace: Trace;
  readonly lines: LineIndex;
  /** One for each refuted goal. */
  readonly witnesses: readonly Witness[];
}

const MAX_ENDINGS = 3;
const MAX_CELLS = 3;

/** `gaps` are the lines of a half-typed function on which something was guessed or left out. */
export function variableHover(
  view: View,
  contract: Contract,
  binding: Binding,
  offset: number,
  gaps: readonly number[] = [],
): string | undefined {
  const text = contractHover(view, contract, binding) ?? codeHover(view, binding, offset);
  if (text === undefined) return undefined;
  const lines = [...new Set(gaps)].sort((a, b) => a - b).map((line) => line + 1);
  const where = `${lines.length > 1 ? "lines" : "line"} ${lines.join(", ")}`;
  return codeBlock(lines.length > 0 ? `${text}\n\nwithout what is unfinished on ${where}` : text);
}

/** For a variable whose value cannot be worked out. */
export function typeHover({ name, ty }: Binding): string {
  return codeBlock(`${name}: ${printTy(ty)}`);
}

/** Rows of symbolic values, with those of a counterexample beside them. */
class Values {
  readonly sheet: Sheet;

  constructor(
    private readonly printer: Printer,
    private readonly witness: Witness | undefined,
    labels: readonly string[],
  ) {
    this.sheet = new Sheet(printer, labels);
  }

  show(term: Term, path: Term, style: Partial<Style> = {}): Shown {
    return this.printer.show(term, path, { width: this.sheet.room - "before  ".length, lines: 2, ...style });
  }

  /** `isRun`: the counterexample gets as far as this. */
  cell({ text, term, names }: Shown, path: Term, isRun = true): string {
    const { printer, witness, sheet } = this;
    sheet.mention(names, path);
    const value = isRun && witness?.holds(path) ? witness.value(printer.trace.terms.expand(term, path)) : undefined;
    if (value === undefined || value === text || !witness) return text;
    const line = startLine(witness.goal.span, printer.lines) + 1;
    sheet.notes.add(`⟨ ⟩ is the counterexample to the ${witness.goal.kind} goal on line ${line}`);
    return `${text} ⟨${value.length > 2 * SHORT + SHORT / 2 ? `${value.slice(0, 2 * SHORT)}..` : value}⟩`;
  }

  /** The rows of a borrow's final value, one for each way in which it ends. `current` is the row above. */
  addEndings({ name, final }: BorrowPart, at: Step | undefined, current?: Shown): void {
    const endings = endingsOf(this.printer, name, final, at, {
      width: this.sheet.room - 1,
      lines: this.printer.trace.fates.of(final, at).length > 1 ? 2 : 3,
    });
    const { terms } = this.printer.trace;
    const isEqual = (a: Term, b: Term, path: Term): boolean =>
      a === b ||
      (terms.expand(a, path) === terms.expand(b, path) &&
        !current?.names.some((term) => isUnsettled(this.printer, term)));
    const shown = endings.slice(0, endings.length > MAX_ENDINGS ? MAX_ENDINGS - 1 : MAX_ENDINGS);
    shown.forEach(({ value, words, path, otherPaths = [] }, index) => {
      const isSame =
        value && index === 0 && value.text.length > SHORT && current && isEqual(value.term, current.term, path);
      const cell = value && this.cell(isSame ? { ...value, text: "that value", names: [] } : value, path);
      for (const other of isSame ? [] : otherPaths) this.sheet.mention(value?.names ?? [], other);
      this.sheet.add(index === 0 ? `^${name}` : "or", ...(cell ? [cell] : []), words);
    });
    const rest = endings.length - shown.length;
    if (endings.some(({ isPassed, value }) => isPassed && !value)) this.sheet.mention([bare(final)], at?.path ?? TRUE);
    const lastRound = endings[0]?.lastRound;
    const known = lastRound
      ? lastRoundEntry(this.printer, bare(final), lastRound, WIDTH)
      : endings.some(({ value }) => !value) && invariantEntry(this.printer, bare(final), at?.path ?? TRUE, WIDTH);
    if (known) this.sheet.finals.push(known);
    if (rest > 0) this.sheet.add("or", `one of ${rest} other values, which the proof panel shows`);
  }
}

function labelsOf(name: string, value: Term): readonly string[] {
  return [...(asBorrow(name, value) ? [] : [name]), ...borrowsIn(name, value).map((part) => `*${part.name}`)];
}

/** In a contract, an argument has its value on entry and `result` its value at each return. */
function contractHover({ trace, lines, witnesses }: View, contract: Contract, binding: Binding): string | undefined {
  const { inputs, returns } = trace.obligations;
  const index = contract.params.findIndex((pattern) => pattern.kind === "bind" && pattern.binding === binding);
  const input = inputs[index]?.term;
  const sample = binding === contract.result ? returns[0]?.value : input;
  if (!sample) return undefined;
  const { name } = binding;
  const values = new Values(new Printer(trace, lines, true), witnesses[0], labelsOf(name, sample));
  const { sheet } = values;
  const title = `${name}: ${printTy(binding.ty)}`;
  if (input) {
    const onEntry = (label: string, term: Term): void => {
      sheet.add(label, values.cell({ ...values.show(term, TRUE), text: "its value on entry" }, TRUE));
    };
    const parts = borrowsIn(name, input);
    if (!asBorrow(name, input)) onEntry(name, input);
    for (const part of parts) {
      onEntry(`*${part.name}`, part.current);
      values.addEndings(part, undefined);
    }
    return sheet.text(title, parts.length > 0 ? "lent by the caller" : "");
  }
  returns.slice(0, MAX_ENDINGS).forEach(({ value, path, span }, position) => {
    const borrow = asBorrow(name, value);
    const cell = values.cell(values.show(borrow?.current ?? value, path), path);
    sheet.add(position > 0 ? "or" : borrow ? `*${name}` : name, cell, `returned on line ${endLine(span, lines) + 1}`);
  });
  const rest = returns.slice(MAX_ENDINGS).map(({ span }) => endLine(span, lines) + 1);
  if (rest.length > 0) sheet.add("or", `what is returned on line ${either(rest)}`);
  if (asBorrow(name, sample))
    sheet.add(`^${name}`, "not known here: the caller settles it, by what it writes through the result");
  return sheet.text(title);
}

function codeHover({ trace, lines, witnesses }: View, binding: Binding, offset: number): string | undefined {
  const moment = trace.momentAt(offset, lines, (mir) => mir.variables.has(binding));
  const local = moment?.first.mir.variables.get(binding);
  if (!moment || !local) return undefined;
  const { first, last, between } = moment;
  // What comes before the head of a loop is not what its test sees.
  const start = first.statement || between ? "before" : "after";
  // A variable that the line declares may be written on it too, as in `Some(n) => *n = 1`.
  const onLine = between ? [] : trace.steps.slice(trace.position(first), trace.position(last));
  const declared = onLine.find((step) => step.after.get(local) && trace.terms.paths.entails(last.path, step.path));
  const before = first[start].get(local) ?? declared?.after.get(local);
  const after = between ? before : (last.after.get(local) ?? before);
  if (!after) return undefined;

  const { name, ty } = binding;
  const printer = new Printer(trace, lines);
  const witness = witnesses.find((each) => each.steps().has(last)) ?? witnesses.find((each) => each.reaches(first));
  const own = asBorrow(name, after);
  const permission = permissionRows(printer, ty, after, {
    path: last.path,
    from: first,
    earlier: own ? undefined : before,
  });
  // A destructor may have run since the last step.
  const contents = between ? [] : (last.cells?.contents("after", ty, after) ?? []).slice(0, MAX_CELLS);
  const contentLabel = (path: string): string => `content(${path === "" ? name : `${name}.${path}`})`;
  const target = isOneOf(ty, "Ref") && after.sort.kind === "data" ? (value: Term) => component(value, 1) : undefined;
  const labels = [
    ...labelsOf(name, after),
    ...permission.map(({ label }) => label),
    ...contents.map(([path]) => contentLabel(path)),
    ...(target ? [`*${name}`] : []),
  ];
  const values = new Values(printer, witness, labels);
  const { sheet } = values;
  const pending = pendingAt(trace, last, between ? "before" : "after");
  const isRun = between || !last.statement || witness?.steps().has(last);
  // A prophecy's name and its permission have no value that is worth showing.
  if (permission.some(({ label }) => label === "predicts")) {
    for (const { label, text } of permission) sheet.add(label, text);
    sheet.notes.add("Code that is given the name, or another round of a loop, may resolve it in between.");
    return sheet.text(`${name}: ${printTy(ty)}`);
  }
  const rows = (label: string, old: Term | undefined, fresh: Term): Shown => {
    const keptBefore = pendingAt(trace, first, start);
    const isChanged =
      old !== undefined &&
      old !== fresh &&
      trace.terms.expand(old, last.path, { kept: keptBefore }) !==
        trace.terms.expand(fresh, last.path, { kept: pending });
    const was = isChanged ? values.show(old, first.path, { kept: keptBefore }) : undefined;
    const now = values.show(fresh, last.path, { kept: pending, previous: was });
    const cell = values.cell(now, last.path, isRun);
    if (was) {
      sheet.add(label, `before  ${values.cell(was, first.path)}`);
      sheet.add("", `after   ${cell}`);
    } else if (cell !== label) sheet.add(label, `here    ${cell}`);
    else if (trace.terms.labels.get(bare(now.term))?.kind === "input") sheet.add(label, "its value on entry");
    return now;
  };
  // Which cell or guard it is says less than what it holds.
  const isHandle =
    isOneOf(ty, "Ref", "RefMut") || (contents.length > 0 && isOneOf(ty, "Cell", "RefCell", "OnceCell", "Rc"));
  const whole = own || (isHandle && before === after) || isOneOf(ty, "RefMut") ? undefined : rows(name, before, after);
  if (target) rows(`*${name}`, before && target(before), target(after));
  const original = first[start].get(local);
  const earlierContents = new Map(original && first.cells?.contents(start, ty, original));
  for (const [path, content] of contents) {
    const { term } = rows(contentLabel(path), earlierContents.get(path), content);
    if ([...pending].some((final) => occurs(final, term)))
      sheet.notes.add("While a cell is borrowed mutably, its content is what the borrow will leave.");
  }
  const earlier = before ? borrowsIn(name, before) : [];
  const currents = borrowsIn(name, after).map((part) => {
    const now = rows(`*${part.name}`, earlier.find((other) => other.name === part.name)?.current, part.current);
    values.addEndings(part, between && !last.statement ? undefined : last, now);
    return now;
  });
  for (const { label, text } of permission) sheet.add(label, text);
  const rounds = trace.steps.filter(({ statement }) => statement !== undefined && statement === last.statement).length;
  if (rounds > 1 && !between) sheet.notes.add(`This is the first of ${rounds} times that the line runs.`);
  const isCaptured = trace.steps.some(
    ({ mir: { closure } }) =>
      closure &&
      closure !== last.mir.closure &&
      isWithin(closure.body.span, offset) &&
      !isWithin(closure.body.span, locate(binding.span).start),
  );
  if (isCaptured) sheet.notes.add("These are the values where the closure is made, not where it runs.");
  const held = (whole ?? currents[0])?.term;
  const lent = held && [...pending].filter((final) => occurs(final, held) && !finalsIn(after).includes(final));
  return sheet.text(
    `${name}: ${printTy(ty)}`,
    own ? lenderText(printer, local, last) : "",
    frozenText(printer, lent ?? [], last),
  );
}

function isWithin(span: Span, offset: number): boolean {
  return locate(span).start <= offset && offset <= locate(span).end;
}

function lenderText({ trace, lines }: Printer, local: Local, at: Step): string {
  const origin = originOf(trace, local, at);
  if (!origin) return "lent by the caller";
  const lenders = either(origin.lenders.map(placeText));
  const line = `line ${either(origin.spans.map((span) => startLine(span, lines) + 1))}`;
  const text = lenders === "" ? `from ${line}` : `borrows ${lenders} (${line})`;
  return origin.orCaller ? `lent by the caller, or ${text}` : text;
}

/** A lender holds the final values of the borrows that are taken from it and have not ended. */
function frozenText({ trace, lines }: Printer, finals: readonly Term[], at: Step): string {
  const holders = at.mir.locals
    .filter(isNamed)
    .filter((local) => finalsOf(at.after, local).some((final) => finals.includes(final)));
  if (holders.length === 0) return "";
  const ends = finals.flatMap((final) => trace.fates.of(final, at));
  const isLocal = ends.length > 0 && ends.every(({ kind }) => kind === "resolved");
  const until = isLocal ? ` until line ${Math.max(...ends.map(({ span }) => endLine(span, lines))) + 1}` : "";
  return `lent to ${holders.map(({ binding }) => binding.name).join(" and ")}${until}`;
}
