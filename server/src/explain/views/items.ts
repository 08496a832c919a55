// Words the item of a `for` loop in terms of what the loop goes through.
import { le, literalValue, lt, unwrap } from "../../logic/build";
import type { Term } from "../../logic/term";
import { itemOf, lenderOf } from "../values/items";
import { asReceiver, rootOf } from "../values/parts";
import type { Printer } from "../values/printer";
import { startLine } from "../values/trace";

export interface ItemMeaning {
  readonly meaning: string;
  readonly names?: readonly Term[];
  readonly source?: string;
  readonly formulas?: readonly Term[];
}

const MAX_WIDTH = 40;
const COUNTERS = ["k", "j", "nth", "round"];

export function itemMeaning(printer: Printer, term: Term, path: Term): ItemMeaning | undefined {
  const { trace, lines, names } = printer;
  const item = itemOf(trace, term);
  if (!item) return undefined;
  const rounds = `the number of earlier rounds of the loop on line ${startLine(item.head.span, lines) + 1}`;
  if (item.kind === "count") return { meaning: rounds };
  const whole = item.kind === "range" ? item.start : item.slice;
  const shown = printer.whole(whole, path, { width: MAX_WIDTH });
  // What is inside an iterator has no name that the user could write.
  const isHidden = shown?.names.some((name) => item.kind === "element" && name !== whole && name === rootOf(whole));
  if (!shown || isHidden || trace.terms.isObscure(shown.term)) return undefined;
  const operand = /^[\w.*]+$/.test(shown.text.replace(/\((?:[^()]|\([^()]*\))*\)/g, ""))
    ? shown.text
    : `(${shown.text})`;
  if (item.kind === "range") {
    const [start, value, end] = [unwrap(item.start), unwrap(item.item), unwrap(item.end)];
    return {
      meaning: literalValue(start) === 0n ? rounds : `${operand} plus ${rounds}`,
      names: shown.names,
      source: "its range",
      formulas: [lt(value, end), ...(literalValue(start) === 0n ? [] : [le(start, value)])],
    };
  }
  const counter = COUNTERS.find((name) => !item.head.mir.locals.some(({ binding }) => binding?.name === name));
  if (counter === undefined) return undefined;
  const final = item.finals && names.of(item.finals[0]);
  const lender = item.finals && lenderOf(trace, item.finals[1], path);
  const subject = final?.startsWith("^") ? final : "the borrow's final value";
  const back = lender ? `; ${subject} goes back to ${asReceiver(lender)}[${counter}]` : "";
  return { meaning: `${asReceiver(operand)}[${counter}], where ${counter} is ${rounds}${back}`, names: shown.names };
}
