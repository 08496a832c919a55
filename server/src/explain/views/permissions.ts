// What a permission guards, and the value there now and when a borrow of the permission ends.
import type { Step } from "../../goals/theory/goal";
import { arg, isOp } from "../../logic/build";
import type { Term } from "../../logic/term";
import { builtinOf } from "../../types/lang";
import type { Ty } from "../../types/ty";
import { andParts, asBorrow, asReceiver } from "../values/parts";
import type { Printer } from "../values/printer";
import type { Trace } from "../values/trace";
import { isProphecy, predictionRows, type Row } from "./predictions";

export interface Point {
  readonly path: Term;
  /** The first step of the line, if it is in the body. */
  readonly from?: Step;
  /** A variable that is no borrow, as it was before the line. */
  readonly earlier?: Term;
}

/** How many equations between permissions are followed. */
const MAX_STEPS = 16;
const WIDTH = 70;

/** Empty unless `ty` is a `Perm` or a `Prophecy`, perhaps behind references, boxes and `Ghost`. */
export function permissionRows(printer: Printer, ty: Ty, value: Term, at: Point, final?: Term): Row[] {
  if (ty.kind === "ref") {
    const borrow = ty.mutable ? asBorrow("", value) : undefined;
    if (ty.mutable && !borrow) return [];
    return permissionRows(printer, ty.to, borrow?.current ?? value, at, borrow?.final ?? final);
  }
  if (ty.kind !== "adt" || !ty.def.crate.isLibrary) return [];
  const [content] = ty.args;
  if (content && ["ghost", "box"].includes(builtinOf(ty) ?? ""))
    return permissionRows(printer, content, value, at, final);
  const { path, from } = at;
  if (from && isProphecy(ty)) return predictionRows(printer, value, from);
  if (ty.def.name !== "Perm") return [];
  const shown = (method: "ward" | "val", permission: Term): string => {
    const known = observed(printer.trace, method, permission, path, new Set());
    const { text } = printer.show(known ?? permission, path, { width: WIDTH });
    return known ? text : `${asReceiver(text)}.${method}()`;
  };
  if (from && isProphecy(content)) {
    const name = observed(printer.trace, "ward", at.earlier ?? value, path, new Set());
    const rows = name ? predictionRows(printer, name, from) : [];
    return [{ label: "future of", text: shown("ward", at.earlier ?? value) }, ...rows];
  }
  return [
    { label: "guards", text: shown("ward", value) },
    { label: "value", text: shown("val", value) },
    ...(final ? [{ label: "final value", text: shown("val", final) } as const] : []),
  ];
}

/** What the facts say that `permission.method()` equals, through the permissions that it was made from. */
function observed(trace: Trace, method: string, permission: Term, path: Term, seen: Set<Term>): Term | undefined {
  const { terms, obligations } = trace;
  const wanted = terms.expand(permission, path);
  if (seen.has(wanted) || seen.size >= MAX_STEPS) return undefined;
  seen.add(wanted);
  if (isOp(wanted, "ite")) {
    const [one, other] = [1, 2].map((side) => observed(trace, method, arg(wanted, side), path, new Set(seen)));
    if (one && one === other) return one;
  }
  const subject = (term: Term): Term | undefined =>
    term.kind === "apply" && term.symbol.name === method && term.args.length === 1 ? arg(term) : undefined;
  for (const fact of obligations.facts) {
    if (fact.reason.kind === "checked" || !terms.paths.compatible(fact.path, path)) continue;
    for (const part of andParts(fact.term).filter((each) => isOp(each, "eq"))) {
      for (const side of [0, 1]) {
        const [own, other] = [subject(arg(part, side)), arg(part, 1 - side)];
        if (!own || terms.expand(own, path) !== wanted) continue;
        const earlier = subject(other);
        const known = earlier ? observed(trace, method, earlier, path, seen) : other;
        if (known) return known;
      }
    }
  }
  return undefined;
}
