// What the library's contracts may know of a closure from the way that it is written.
import { someTy } from "../../../types/subst";
import type { Binding, Capture, Expr } from "../../../types/tree";
import type { Ty } from "../../../types/ty";

/** The variable that a place starts from, and the fields that it takes. References are seen through. */
function pathOf(expr: Expr, fields = ""): { binding: Binding; fields: string } | undefined {
  if (expr.kind === "local") return { binding: expr.binding, fields };
  if (expr.kind === "field") return pathOf(expr.base, `.${expr.index}${fields}`);
  return expr.kind === "borrow" || expr.kind === "deref" ? pathOf(expr.operand, fields) : undefined;
}

function isConstant({ mode, place, ty }: Capture): boolean {
  if (mode !== "value") return mode !== "mutable";
  // A variable that is not `mut` can still be written through a `&mut` inside it. A `&'static mut` in a field
  // leaves no trace in the name of its struct.
  const mayLend = (part: Ty): boolean =>
    part.kind === "adt" ? !part.def.crate.isLibrary : ["region", "closure", "ref"].includes(part.kind);
  const isShared = ty.kind === "ref" && !ty.mutable;
  return pathOf(place)?.binding.mutable === false && (isShared || !someTy(ty, mayLend));
}

/** Whether no call changes a value of this type. `false` is always safe to say; nothing is said of a type parameter. */
export function isStateless(ty: Ty): boolean | undefined {
  if (ty.kind === "closure") return ty.closure.captures.every(isConstant);
  if (ty.kind === "param" || ty.kind === "projection" || ty.kind === "opaque") return undefined;
  return ty.kind === "fnItem";
}

/**
 * Whether a comparator is `total_cmp` of the same part of its two arguments. That is a total order, which no contract can
 * say, since it tells apart NaNs that are one value in the logic.
 */
export function isTotalCmp(ty: Ty): boolean {
  const isIt = ({ name, crate }: { name: string; crate: { isLibrary: boolean } }): boolean =>
    name === "total_cmp" && crate.isLibrary;
  if (ty.kind !== "closure") return ty.kind === "fnItem" && isIt(ty.def);
  let { body } = ty.closure;
  while (body.kind === "block" && body.statements.length === 0 && body.tail) body = body.tail;
  if (body.kind !== "call" || !isIt(body.callee.def)) return false;
  const params = ty.closure.params.map((param) => (param.kind === "bind" ? param.binding : undefined));
  const [a, b] = body.args.map((each) => pathOf(each));
  if (!a || !b || a.binding === b.binding || a.fields !== b.fields) return false;
  return params.includes(a.binding) && params.includes(b.binding);
}
