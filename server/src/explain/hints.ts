// Inlay hints: where each borrow is resolved, and a counterexample's values along the path that fails.
import { memo } from "../../../shared/src/util";
import type { Step } from "../goals/goal";
import type { Place } from "../mir/mir";
import { placeTy, printPlace } from "../mir/place";
import { locate } from "../syntax/span";
import { holdsBorrow, resolutionsAt } from "./borrows";
import type { View } from "./hover";
import type { LineIndex } from "./lines";
import { asBorrow, shownParts } from "./parts";
import { isNamed, lineOfStep, startLine } from "./trace";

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
    const [label, tooltip] = wording(statement.place);
    const offset = afterStatement(locate(span).end, lines);
    hints.set(`${offset} ${label}`, { kind: "resolve", offset, label, tooltip });
  }
  return [...hints.values()];
}

function wording(place: Place): readonly [label: string, tooltip: string] {
  const [name, ty] = [printPlace(place), placeTy(place)];
  if (ty.kind !== "ref") return [`resolve(${name})`, `${name} is not used after this, so the borrows in it end here.`];
  return [`^${name} = *${name}`, `${name} is not used after this, so its final value is its current one.`];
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
