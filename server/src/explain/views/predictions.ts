// What a prophecy variable predicts: the values that this function goes on to resolve it to, and where.
import type { Step } from "../../goals/theory/goal";
import { and } from "../../logic/build";
import type { Term } from "../../logic/term";
import { isPortents } from "../../names/library/std-index";
import { spanText } from "../../syntax/span";
import type { Ty } from "../../types/ty";
import { type Printer, SHORT } from "../values/printer";
import { startLine } from "../values/trace";

export interface Row {
  readonly label: string;
  readonly text: string;
}

/** Where each function that resolves has the name and the value among its arguments. */
const RESOLVERS: Readonly<Partial<Record<string, { name: number; value?: number; when?: string }>>> = {
  resolve: { name: 0, value: 2 },
  resolve_with: { name: 0, value: 1 },
  load_resolving: { name: 1 },
  compare_exchange_resolving: { name: 3, value: 4, when: "the exchange succeeds" },
};
const MAX_ROWS = 4;

export function isProphecy(ty: Ty | undefined): boolean {
  return ty?.kind === "adt" && ty.def.name === "Prophecy" && isPortents(ty.def);
}

interface Resolution {
  readonly step: Step;
  readonly value: string;
  readonly when?: string;
}

function resolutionOf({ trace }: Printer, name: Term, step: Step): Resolution | undefined {
  const { statement, before, path } = step;
  const call = statement?.kind === "assign" && statement.value.kind === "call" ? statement.value : undefined;
  const resolver = call && isPortents(call.callee.def) ? RESOLVERS[call.callee.def.name] : undefined;
  const operand = resolver && call?.args[resolver.name];
  if (!call || !operand || operand.kind === "constant" || operand.place.projections.length > 0) return undefined;
  const named = before.get(operand.place.local);
  if (!named || trace.terms.expand(named, path) !== trace.terms.expand(name, path)) return undefined;
  const value = call.args[resolver.value ?? -1];
  return {
    step,
    value: value ? spanText(value.span).replace(/\s+/g, " ") : "the value that is loaded",
    when: resolver.when,
  };
}

/** From the step `from` on. Code that is given the name may resolve it too, so the first row does not say "next". */
export function predictionRows(printer: Printer, name: Term, from: Step): Row[] {
  const { trace, lines } = printer;
  const { paths } = trace.terms;
  const found = trace.steps
    .slice(trace.position(from))
    .filter(({ path }) => paths.compatible(path, from.path))
    .flatMap((step) => resolutionOf(printer, name, step) ?? []);
  if (found.length === 0) return [{ label: "predicts", text: "not known here: other code resolves it, or none does" }];
  const rows = found.slice(0, MAX_ROWS).map(({ step, value, when }, index): Row => {
    const previous = found[index - 1]?.step;
    const tests = paths.open(step.path, paths.known(from.path)) ?? [];
    const test = tests.length > 0 ? printer.show(and(...tests), from.path, { width: 2 * SHORT }).text : undefined;
    const conditions = [test, when].filter((each) => each !== undefined);
    const condition = conditions.length > 0 ? ` if ${conditions.join(" and ")}` : "";
    return {
      label: !previous ? "predicts" : paths.compatible(previous.path, step.path) ? "then" : "or",
      text: `${value}, resolved on line ${startLine(step.span, lines) + 1}${condition}`,
    };
  });
  return found.length > MAX_ROWS ? [...rows, { label: "then", text: `${found.length - MAX_ROWS} more` }] : rows;
}
