// The goals of a transparent helper are proved at its calls, which is enough only if each call is in sight. That is not so
// for an entry point, nor where the helper or a closure that calls it may become a `fn` pointer, a `dyn` or an `impl Fn`.
import { identical, query, queryIn } from "../db/queries";
import { activeAttributes, plainName } from "../names/attributes/cfg";
import { canSee, type Crate, type FnDef } from "../names/defs";
import { spanText } from "../syntax/span";
import { attempt } from "../syntax/diagnostic";
import { someTy } from "../types/subst";
import type { Body, Expr } from "../types/tree";
import type { Ty } from "../types/ty";
import type { Types } from "../types/types";
import { children, walk } from "../types/body/walk";
import { functionOf } from "./purity";

const ENTRY_ATTRIBUTES: ReadonlySet<string | undefined> = new Set(["test", "no_mangle", "export_name", "unsafe"]);

function isEntry({ name, scope, crate, ast }: FnDef): boolean {
  return (
    (name === "main" && scope === crate.root) ||
    ast.attributes.some(({ path }) => ENTRY_ATTRIBUTES.has(path.at(-1)?.name))
  );
}

/** Whether a value of the type can hold something to call, and no longer say what. */
function forgets(types: Types, whole: Ty, seen = new Set<unknown>()): boolean {
  return someTy(whole, (ty) => {
    if (ty.kind === "dyn" || ty.kind === "fnPointer" || ty.kind === "opaque") return true;
    if (ty.kind !== "adt" || ty.def.crate.isLibrary || seen.size === seen.add(ty.def).size) return false;
    const fields = ty.def.variants.flatMap((variant) => variant.fields);
    return fields.some((field) => attempt(() => forgets(types, types.fieldType(field), seen)) ?? true);
  });
}

/** The functions that a body may let out of sight. A closure with a contract has proved its calls for all its callers. */
function leakedBy(types: Types, body: Body): readonly FnDef[] {
  const named: FnDef[] = [];
  const visit = (expr: Expr, deferred: boolean): void => {
    const used =
      expr.kind === "fnItem" ? functionOf(expr.ty) : expr.kind === "call" && deferred ? expr.callee : undefined;
    if (used) named.push(used.def);
    const inner = expr.kind === "closure" ? !expr.closure.contract : deferred;
    for (const child of children(expr)) visit(child, inner);
  };
  visit(body.value, false);
  const isCallable = (ty: Ty): boolean => someTy(ty, ({ kind }) => kind === "fnItem" || kind === "closure");
  const leaks = [...body.hiddenTypes.filter(isCallable)];
  walk(body.value, (expr) => {
    const operands =
      expr.kind === "call" ? expr.args : expr.kind === "coerce" || expr.kind === "cast" ? [expr.operand] : [];
    const tys = [expr, ...operands].map(({ ty }) => ty);
    if (operands.some(({ ty }) => isCallable(ty)))
      leaks.push(...tys.filter((ty) => expr.kind === "cast" || forgets(types, ty)));
  });
  return leaks.length > 0 ? named : [];
}

const wordsForDerives = query((crate: Crate): ReadonlySet<string> => {
  const attributes = [...crate.unknownDerives].flatMap(({ ast }) =>
    [ast, ...ast.variants.flatMap((variant) => [variant, ...variant.fields])].flatMap((part) => part.attributes),
  );
  const active = attempt(() => activeAttributes(attributes, crate.source)) ?? attributes;
  const helpers = active.filter((attribute) => plainName(attribute) !== "doc");
  return new Set(helpers.flatMap(({ span }) => spanText(span).match(/\p{XID_Continue}+/gu) ?? []));
});

/** Whether the code that a derive writes may call the function, as it does for `#[serde(default = "f")]`. */
export const isNamedToDerive = query(({ crate, name }: FnDef) => wordsForDerives(crate).has(name), { same: identical });

/** Whether `helper` may be called where no proof sees it. */
export const escapes = queryIn((types: Types, helper: FnDef): boolean => {
  if (isEntry(helper) || isNamedToDerive(helper)) return true;
  return helper.crate.defs.some((def) => {
    if ((def.kind !== "fn" && def.kind !== "const") || !canSee(def.scope, helper.visibility)) return false;
    const body = attempt(() => types.body(def));
    return body !== undefined && leakedBy(types, body).includes(helper);
  });
});
