// Inlay hints: where each borrow is resolved, and a counterexample's values along the path that fails.
import { memo, must, nth } from "../../../../shared/src/util";
import type { Step } from "../../goals/theory/goal";
import type { Place } from "../../mir/mir";
import { placeTy, printLocal, printPlace } from "../../mir/place";
import { locate } from "../../syntax/span";
import { holdsBorrow, resolutionsAt, returnedAs } from "../values/borrows";
import type { View } from "./hover";
import type { LineIndex } from "../lines";
import { asBorrow, borrowsIn, shownParts } from "../values/parts";
import { isNamed, lineOfStep, startLine, type Trace } from "../values/trace";

export interface Hint {
  readonly kind: "resolve" | "value";
  readonly offset: number;
  readonly label: string;
  readonly tooltip: string;
}

export function resolveHints({ trace, lines }: View): readonly Hint[] {
  const hints = new Map<string, Hint>();
  for (const step of trace.steps) {
    const { statement, span } = step;
    if (
      statement?.kind !== "resolve" ||
      !isNamed(statement.place.local) ||
      span.anchor.file !== trace.def.span.anchor.file
    )
      continue;
    if (!holdsBorrow({ ty: placeTy(statement.place) }) && statement.place.projections.length > 0) continue;
    if (resolutionsAt(trace, step).length === 0 && placeTy(statement.place).kind !== "ref") continue;
    const [text, tooltip] = wording(trace, step, statement.place);
    const [offset, suffix = ""] = placeOf(trace, step, lines);
    const label = text + suffix;
    hints.set(`${offset} ${label}`, { kind: "resolve", offset, label, tooltip });
  }
  return [...hints.values()];
}

function wording(trace: Trace, { before, path }: Step, place: Place): readonly [label: string, tooltip: string] {
  const [name, ty] = [printPlace(place), placeTy(place)];
  if (ty.kind !== "ref") return [`resolve(${name})`, `${name} is not used after this, so the borrows in it end here.`];
  const value = before.get(place.local);
  const final = value && borrowsIn(printLocal(place.local), value).find((part) => part.name === name)?.final;
  const result = final && returnedAs(trace, final, path);
  if (result) return [`^${name} = ^${result}`, `${name} is returned, so the caller settles its final value.`];
  return [`^${name} = *${name}`, `${name} is not used after this, so its final value is its current one.`];
}

/** What ends on entering the body or one side of a branch is shown at the start of that block. */
function placeOf(trace: Trace, step: Step, lines: LineIndex): readonly [offset: number, suffix?: string] {
  const { mir, block, span, path } = step;
  const { start, end } = locate(span);
  const { body } = trace.def.kind === "fn" ? trace.def.ast : {};
  if (body && start < locate(body.span).start) return [locate(body.span).start + 1];
  const statements = nth(mir.blocks, block).statements;
  const leads = statements
    .slice(
      0,
      statements.findIndex((each) => each === step.statement),
    )
    .every(({ kind }) => kind === "resolve");
  const branch = mir.blocks.find(
    ({ terminator }) => terminator.kind === "branch" && [terminator.then, terminator.else].includes(block),
  );
  if (!leads || !branch) return [afterStatement(end, lines)];
  const next = trace.steps.slice(trace.position(step)).find((each) => each.statement?.kind === "assign");
  const between = next?.path === path ? lines.text.slice(end, Math.max(end, locate(next.span).start)) : "";
  const opening = /(\{|=>)[^{}]*$/.exec(between);
  if (opening) return [end + opening.index + must(opening[1]).length];
  return [
    end,
    branch.terminator.kind === "branch" && branch.terminator.else === block ? ", when false" : ", when true",
  ];
}

/** Past the punctuation that closes the statement, where nothing else follows on the line. */
function afterStatement(offset: number, lines: LineIndex): number {
  const rest = lines.text.slice(offset, lines.line(lines.lineAt(offset)).end);
  const code = rest.replace(/\s*(\/\/.*)?$/, "");
  return offset + (/^[^;{}]*;/.exec(code)?.[0].length ?? (/[{}]/.test(code) ? 0 : code.length));
}

/** Only the first counterexample is drawn, as two would mix their values on the lines that they share. */
export function valueHints({ trace, lines, witnesses: [witness] }: View): readonly Hint[] {
  if (!witness) return [];
  const byLine = new Map<number, Map<string, string>>();
  const add = (line: number, name: string, value: string | undefined): void => {
    if (value !== undefined && value !== "()") memo(byLine, line, () => new Map<string, string>()).set(name, value);
  };
  for (const { name: input, term } of trace.obligations.inputs) {
    for (const [name, part] of shownParts(input, term))
      add(startLine(trace.def.span, lines), name, witness.value(part));
  }
  for (const step of witness.steps()) {
    for (const local of changedBy(step)) {
      const term = step.after.get(local);
      if (!term || !isNamed(local) || step.span.anchor.file !== trace.def.span.anchor.file) continue;
      const borrow = asBorrow(local.binding.name, term);
      add(lineOfStep(step, lines), `${borrow ? "*" : ""}${local.binding.name}`, witness.value(borrow?.current ?? term));
    }
  }
  const tooltip = `A counterexample: ${witness.goal.message}`;
  return [...byLine].map(([line, values]) => {
    const label = [...values].map(([name, value]) => `${name} = ${value}`).join(", ");
    return { kind: "value", offset: lines.line(line).end, label, tooltip };
  });
}

/** A lender changes too, when it is borrowed, but its value only means something once the borrow has ended. */
function changedBy({ statement, mir, before, after }: Step): readonly Place["local"][] {
  if (statement?.kind === "assign" && statement.value.kind === "borrow") return [statement.place.local];
  return mir.locals.filter((local) => before.get(local) !== after.get(local));
}
