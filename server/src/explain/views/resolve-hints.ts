// Inlay hints for where each borrow ends. A hint stands at the end of a line, and only at one where it holds.
import { nth } from "../../../../shared/src/util";
import type { Step } from "../../goals/theory/goal";
import type { Place } from "../../mir/mir";
import { placeTy, printPlace } from "../../mir/place";
import { locate, type Span, spanText } from "../../syntax/span";
import type { Expr } from "../../types/tree";
import { walk } from "../../types/body/walk";
import type { Offsets } from "../lines";
import { holdsBorrow, returnedAs } from "../values/borrows";
import { isNamed } from "../values/labels";
import { asBorrow, valueAt } from "../values/parts";
import type { Printer } from "../values/printer";
import { endLine, lineOfStep, startLine } from "../values/trace";
import type { Hint } from "./hints";

/** An `if`, a `match`, a loop or a `let` with an `else`, and the code that it chooses among. */
interface Fork extends Offsets {
  readonly sides: readonly Offsets[];
}

const TOOLTIP_WIDTH = 80;

export function resolveHints(printer: Printer, body: Expr): readonly Hint[] {
  const { trace, lines } = printer;
  const forks = forksIn(body);
  const hints = new Map<string, Hint>();
  for (const step of trace.steps) {
    const { statement, span, facts } = step;
    if (statement?.kind !== "resolve" || !isNamed(statement.place.local)) continue;
    if (span.anchor.file !== trace.def.span.anchor.file) continue;
    // A closure's borrow of its own captures is not in the source.
    if (step.mir.closure && statement.place.local === step.mir.params[0]) continue;
    const ty = placeTy(statement.place);
    if (!holdsBorrow({ ty }) && statement.place.projections.length > 0) continue;
    if (ty.kind !== "ref" && !facts.some(({ reason }) => reason.kind === "resolve")) continue;
    const [text, tooltip] = wording(printer, step, statement.place);
    const [line, condition] = placeOf(printer, step, forks, body);
    const label = [
      text,
      condition ?? (isReassigned(printer, step, statement.place, line) ? "before it is assigned" : ""),
    ]
      .join(" ")
      .trimEnd();
    if (!hints.has(`${line} ${label}`))
      hints.set(`${line} ${label}`, { kind: "resolve", offset: lines.line(line).end, label, tooltip });
  }
  return [...hints.values()];
}

function wording(printer: Printer, { before, path }: Step, place: Place): readonly [label: string, tooltip: string] {
  const name = printPlace(place);
  const value = valueAt(before, place);
  const borrow = value && asBorrow(name, value);
  if (placeTy(place).kind !== "ref")
    return [`resolve(${name})`, `${name} is not used after this, so the borrows in it end here.`];
  const result = borrow && returnedAs(printer.trace, borrow.final, path);
  if (result) return [`^${name} = ^${result}`, `${name} is returned, so the caller settles its final value.`];
  const current = borrow ? `: ${printer.show(borrow.current, path, { width: TOOLTIP_WIDTH }).text}` : ".";
  return [`^${name} = *${name}`, `${name} is not used after this, so its final value is its current one${current}`];
}

/** The line of the hint, and the condition that it needs there. */
function placeOf(
  { trace, lines }: Printer,
  step: Step,
  forks: readonly Fork[],
  body: Expr,
): readonly [line: number, condition?: string] {
  if (locate(step.span).start < locate(body.span).start) return [startLine(body.span, lines)];
  const turn = trace.flow.turnBefore(step);
  const condition =
    turn?.exits && turn.leads ? "when the loop ends" : (turn?.condition ?? "on one path through this line");
  // The end of a line belongs to the last side that starts on it, unless the whole fork ends there too.
  const endsWithin = (line: number, fork: Fork, side: Offsets): boolean =>
    lines.lineAt(fork.end) > line && !fork.sides.some(({ start }) => start > side.start && lines.lineAt(start) <= line);
  const sideOf = (fork: Fork, span: Span): Offsets | undefined => fork.sides.find((side) => holds(side, span));
  const line = endLine(step.span, lines);
  if (!turn?.leads) {
    const first = trace.steps.find((other) => other.mir === step.mir && lineOfStep(other, lines) === line) ?? step;
    if (trace.terms.paths.entails(first.path, step.path)) return [line];
    const fork = forks.findLast((each) => sideOf(each, step.span));
    const side = fork && sideOf(fork, step.span);
    const isOwnTest =
      fork && turn && holds(fork, turn.test) && (!sideOf(fork, turn.test) || startLine(turn.test, lines) < line);
    return side && isOwnTest && endsWithin(line, fork, side) ? [line] : [line, condition];
  }
  const fork = forks.findLast((each) => holds(each, turn.test) && !sideOf(each, turn.test));
  const next = firstAfter(step);
  // What an `if` does for want of an `else` has the span of its closing brace.
  const side = fork && next && spanText(next) !== "}" ? sideOf(fork, next) : undefined;
  if (!fork || !side) return [fork ? lines.lineAt(fork.end) : line, condition];
  const opening = lines.lineAt(side.start);
  return endsWithin(opening, fork, side) ? [opening] : [opening, condition];
}

function holds({ start, end }: Offsets, span: Span): boolean {
  return start <= locate(span).start && locate(span).end <= end;
}

/** Where the code that runs next was written. */
function firstAfter({ mir, block }: Step): Span | undefined {
  for (let at = block, hops = 0; hops < mir.blocks.length; hops++) {
    const { statements, terminator } = nth(mir.blocks, at);
    const next = statements.findLast(({ kind }) => kind === "assign" || kind === "proofAssert");
    if (next || terminator.kind !== "goto") return (next ?? terminator).span;
    at = terminator.target;
  }
  return undefined;
}

/** By the end of a line such as `r = &mut r.next`, the variable holds another borrow. */
function isReassigned({ trace, lines }: Printer, step: Step, { local }: Place, line: number): boolean {
  const { steps, terms } = trace;
  for (let index = trace.position(step) + 1; index < steps.length; index++) {
    const next = nth(steps, index);
    if (lineOfStep(next, lines) !== line) return false;
    const place = next.statement?.kind === "assign" ? next.statement.place : undefined;
    if (place?.local === local && place.projections.length === 0 && terms.paths.compatible(next.path, step.path))
      return true;
  }
  return false;
}

/** Outer ones come first. The sides that the translation of `while` and `for` adds are left out. */
function forksIn(body: Expr): readonly Fork[] {
  const forks: Fork[] = [];
  const add = (whole: Span, tests: readonly Span[], sides: readonly (Expr | undefined)[]): void => {
    const written = sides.flatMap((side) => (side ? [locate(side.span)] : []));
    forks.push({ ...locate(whole), sides: written.filter((side) => !tests.some((test) => holds(side, test))) });
  };
  walk(body, (expr) => {
    if (expr.kind === "if") add(expr.span, [expr.condition.span], [expr.then, expr.else]);
    if (expr.kind === "match")
      add(
        expr.span,
        [expr.scrutinee.span],
        expr.arms.map((arm) => arm.body),
      );
    if (expr.kind !== "block") return;
    for (const statement of expr.statements) {
      if (statement.kind === "let" && statement.else) add(statement.span, [], [statement.else]);
    }
  });
  return forks.sort((a, b) => b.end - b.start - (a.end - a.start));
}
