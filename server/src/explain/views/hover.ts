// The hover on a variable: its value around this line, and for a borrow its final value and what settles it.
import { memo, nth } from "../../../../shared/src/util";
import type { Step } from "../../goals/theory/goal";
import { TRUE } from "../../logic/build";
import type { Term } from "../../logic/term";
import { freeVariables } from "../../logic/traverse";
import type { Local } from "../../mir/mir";
import { printPlace } from "../../mir/place";
import { printTy } from "../../types/print";
import type { Binding, Contract } from "../../types/tree";
import { patternBindings } from "../../types/walk";
import { type Fate, fatesOf, originOf } from "../values/borrows";
import type { LineIndex } from "../lines";
import { codeBlock } from "../markdown";
import { asBorrow, type BorrowPart, borrowsIn } from "../values/parts";
import { permissionRows } from "./permissions";
import { variableOf } from "../values/equations";
import { endLine, isNamed, lineOfStep, type Moment, startLine, type Trace } from "../values/trace";
import type { Witness } from "../witness";

/** A function as the editor sees it now. */
export interface View {
  readonly trace: Trace;
  readonly lines: LineIndex;
  /** One for each refuted goal. */
  readonly witnesses: readonly Witness[];
}

const MAX_FATES = 4;
const MAX_COLUMN = 36;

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

/** A table whose cells are symbolic values, with the concrete ones beside them. */
class Table {
  private readonly rows: (readonly string[])[] = [];
  /** By the line of a loop, the variables shown that it writes. */
  private readonly forgotten = new Map<number, Set<string>>();
  private readonly notes = new Set<string>();

  constructor(
    private readonly view: View,
    private readonly witness: Witness | undefined,
  ) {}

  cell(term: Term | undefined, path: Term, concrete = true): string {
    if (!term) return "-";
    const { trace, lines } = this.view;
    const expanded = trace.terms.expand(term, path);
    for (const variable of freeVariables(expanded)) {
      const [loop, call] = [trace.forgotten.get(variable), trace.lent.get(variable)];
      if (call && trace.terms.print(variable).startsWith("^(")) {
        const line = endLine(call.step.span, lines) + 1;
        this.notes.add(
          `${trace.terms.print(variable)}: the final value of the borrow that ${call.callee} takes on line ${line}`,
        );
      }
      if (loop) memo(this.forgotten, lineOfStep(loop, lines), () => new Set<string>()).add(trace.terms.print(variable));
    }
    const symbolic = trace.terms.print(expanded);
    const value = concrete && this.witness?.holds(path) ? this.witness.value(expanded) : undefined;
    if (value === undefined || value === symbolic || !this.witness) return symbolic;
    this.notes.add(
      `⟨ ⟩ is the counterexample to the ${this.witness.goal.kind} goal on line ${startLine(this.witness.goal.span, lines) + 1}`,
    );
    return `${symbolic} ⟨${value}⟩`;
  }

  add(...cells: readonly string[]): void {
    this.rows.push(cells);
  }

  /** The rows of a borrow's final value, one for each way in which it ends. */
  addFates({ name, final }: BorrowPart, path: Term): void {
    const onPath = fatesOf(this.view.trace, final, path);
    // Within a loop, a borrow that outlives it ends on another path: the one that leaves.
    const fates = onPath.length > 0 ? onPath : fatesOf(this.view.trace, final, TRUE);
    const texts = [...new Set(fates.map((fate) => this.fate(fate, name, final)))];
    if (texts.length === 0)
      texts.push(`${this.cell(final, path)}, settled by whatever takes the borrow over`.replace(`^${name}, `, ""));
    if (texts.length > MAX_FATES) texts.splice(MAX_FATES, Infinity, `${texts.length - MAX_FATES} more`);
    texts.forEach((text, index) => {
      if (text.startsWith("=") && index === 0) this.add(`^${name} ${text}`);
      else this.add(index === 0 ? `^${name}` : "or", text.replace(/^= /, ""));
    });
  }

  /** The last cell of a row may run on, so it does not widen its column. */
  text(title: string): string {
    const isWide = this.rows.some((row) => row.length > 2 && nth(row, 1).length > MAX_COLUMN);
    const rows = isWide ? this.rows.flatMap(stacked) : this.rows;
    const width = (column: number, least: number): number =>
      Math.max(least, ...rows.map((row) => (row.length > column + 1 ? nth(row, column).length : 0))) + 4;
    const widths = [width(0, 3), width(1, 0)];
    const lines = rows.map((row) =>
      `  ${row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join("")}`.trimEnd(),
    );
    const loops = [...this.forgotten].map(
      ([line, names]) => `${[...names].join(", ")}: as at the start of a round of the loop on line ${line + 1}`,
    );
    const notes = [...loops, ...this.notes];
    return [title, ...lines, ...(notes.length > 0 ? ["", ...notes] : [])].join("\n");
  }

  private fate(fate: Fate, name: string, final: Term): string {
    const line = endLine(fate.span, this.view.lines) + 1;
    if (fate.kind === "returned") return `= ^${fate.name}, settled by the caller`;
    const value = this.cell(final, fate.path);
    const known = value === `^${name}` ? "" : `${value}, `;
    if (fate.kind === "resolved") return `${known}settled after line ${line}, its last use`;
    return `${known}settled by ${fate.callee}, which takes it on line ${line}`;
  }
}

/** A row of two long values, one under the other. */
function stacked(row: readonly string[]): (readonly string[])[] {
  const [name = "", before = "", after] = row;
  if (after === undefined) return [row];
  if (name === "" || before === after) return name === "" ? [] : [[name, after]];
  return [
    [name, `before: ${before}`],
    ["", `after:  ${after}`],
  ];
}

/** In a contract, an argument has its value at entry and `result` its value at each return. */
function contractHover(view: View, contract: Contract, binding: Binding): string | undefined {
  const { inputs, returns } = view.trace.obligations;
  const index = contract.params.findIndex(
    (pattern) => pattern.kind === "bind" && patternBindings(pattern).includes(binding),
  );
  const input = inputs[index]?.term;
  if (!input && binding !== contract.result) return undefined;
  const table = new Table(view, view.witnesses[0]);
  const { name } = binding;
  const title = `${name}: ${printTy(binding.ty)}`;
  if (input) {
    const parts = borrowsIn(name, input);
    table.add("", "at entry");
    if (!asBorrow(name, input)) table.add(name, table.cell(input, TRUE));
    for (const part of parts) {
      table.add(`*${part.name}`, table.cell(part.current, TRUE));
      table.addFates(part, TRUE);
    }
    return table.text(parts.length > 0 ? `${title}, lent by the caller` : title);
  }
  for (const { value, path, span } of returns.slice(0, MAX_FATES)) {
    const where = `returned on line ${endLine(span, view.lines) + 1}`;
    const borrow = asBorrow(name, value);
    table.add(borrow ? `*${name}` : name, `${table.cell(borrow?.current ?? value, path)}, ${where}`);
  }
  if (returns[0] && asBorrow(name, returns[0].value)) table.add(`^${name}`, "settled by the caller");
  return returns.length > 0 ? table.text(title) : undefined;
}

function codeHover(view: View, binding: Binding, offset: number): string | undefined {
  const { trace, lines, witnesses } = view;
  const moment = trace.momentAt(offset, lines, (mir) => mir.variables.has(binding));
  const local = moment?.first.mir.variables.get(binding);
  if (!moment || !local) return undefined;
  const { first, last, between } = moment;
  const isLoopHead = !first.statement && first === last;
  const before = (isLoopHead ? first.after : first.before).get(local);
  const after = between ? before : (last.after.get(local) ?? before);
  if (!after) return undefined;

  const witness = witnesses.find((each) => each.steps().has(last)) ?? witnesses.find((each) => each.reaches(first));
  const table = new Table(view, witness);
  const single = between || isLoopHead;
  const row = (label: string, was: Term | undefined, now: Term): void => {
    const settled = table.cell(now, last.path, single || witness?.steps().has(last));
    const lent = holder && trace.terms.print(trace.terms.expand(now, last.path, "unnamed"));
    const later = lent && !settled.startsWith(lent) ? `${lent} = ${settled}` : settled;
    table.add(label, ...(single ? [later] : [table.cell(was, first.path), later]));
  };
  const { name } = binding;
  const title = `${name}: ${printTy(binding.ty)}`;
  const holder = frozenBy(view, local, after, moment);
  table.add("", ...(single ? ["here"] : ["before", "after this line"]));
  if (!asBorrow(name, after)) row(name, before, after);
  const earlier = before ? borrowsIn(name, before) : [];
  for (const part of borrowsIn(name, after)) {
    row(`*${part.name}`, earlier.find((other) => other.name === part.name)?.current, part.current);
    table.addFates(part, last.path);
  }
  for (const { label, text } of permissionRows(trace, binding.ty, after, last.path)) table.add(label, text);
  const clauses = [
    title,
    ...(asBorrow(name, after) ? [lenderText(view, local, last)] : []),
    ...(holder ? [holder] : []),
  ];
  return table.text(clauses.filter((clause) => clause !== "").join(", "));
}

function lenderText({ trace, lines }: View, local: Local, at: Step): string {
  const origin = originOf(trace, local, at);
  if (!origin) return "lent by the caller";
  const lenders = origin.lenders.map(printPlace).join(" or ");
  return lenders === "" ? "" : `borrows ${lenders} (line ${startLine(origin.span, lines) + 1})`;
}

/** A lender is frozen while it holds the prophecy of a borrow that has not ended. */
function frozenBy({ trace, lines }: View, local: Local, value: Term, { last, between }: Moment): string | undefined {
  const own = asBorrow("", value);
  const held = freeVariables(trace.terms.expand(own?.current ?? value, last.path, "unnamed"));
  const isOwn = (final: Term): boolean => !own && borrowsIn("", value).some((part) => part.final === final);
  const state = between ? last.before : last.after;
  for (const other of last.mir.locals) {
    const borrowed = other !== local && other !== last.mir.result ? state.get(other) : undefined;
    if (!borrowed || !isNamed(other)) continue;
    for (const { name, final } of borrowsIn(other.binding.name, borrowed)) {
      const prophecy = variableOf(final);
      if (!prophecy || !held.has(prophecy) || isOwn(final)) continue;
      const ends = fatesOf(trace, final, last.path).map((fate) => endLine(fate.span, lines));
      const until = Math.max(...ends);
      if (ends.length > 0 && until < lineOfStep(last, lines)) continue;
      return `frozen: it holds ^${name}, the final value of ${name}${ends.length > 0 ? `, until line ${until + 1}` : ""}`;
    }
  }
  return undefined;
}
