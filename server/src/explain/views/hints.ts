// Inlay hints with a counterexample's values, along the path that fails.
import { memo } from "../../../../shared/src/util";
import type { Step } from "../../goals/theory/goal";
import type { Place } from "../../mir/mir";
import { isNamed } from "../values/labels";
import { asBorrow, shownParts } from "../values/parts";
import { lineOfStep, startLine } from "../values/trace";
import type { View } from "./hover";

export interface Hint {
  readonly kind: "resolve" | "value";
  readonly offset: number;
  readonly label: string;
  readonly tooltip: string;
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
