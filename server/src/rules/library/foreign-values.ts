// The types of dependencies whose values a body may print or drop. Both are taken to succeed, and the report says so.
import { type AdtDef, hasPrivateField } from "../../names/defs";
import { isPlace } from "../../types/body/walk";
import { langTrait } from "../../types/lang";
import { tyKey } from "../../types/subst";
import type { Ty } from "../../types/ty";
import type { Env, Types } from "../../types/types";
import { fieldTypes, partsOf } from "../recursion/hooks";
import { bodySites, checkedBody, type CodeDef } from "../sites";
import { isStd } from "./lawful";

type Adt = Ty & { readonly kind: "adt" };

/** Only polymorphic recursion gives a body more types than this. */
const MAX_TYPES = 2000;

/** The search goes on into the types that `enters` allows. */
function foreignWithin(types: Types, env: Env, roots: readonly Ty[], enters: (ty: Ty) => boolean): readonly Adt[] {
  const reached = new Map(roots.map((ty) => [tyKey(ty), ty]));
  const found: Adt[] = [];
  for (const ty of reached.values()) {
    if (reached.size > MAX_TYPES || !enters(ty)) continue;
    if (ty.kind === "adt" && ty.def.crate.isLazy) found.push(ty);
    const fields = ty.kind === "adt" && !ty.def.crate.isLibrary ? fieldTypes(types, env, ty) : [];
    for (const part of [...partsOf(ty), ...fields]) reached.set(tyKey(part), part);
  }
  return found;
}

/** It errs on the side of listing: a value that is only passed on counts as dropped. */
export function foreignValues(types: Types, def: CodeDef): readonly AdtDef[] {
  const body = def.crate.source.dependencies.length > 0 && !def.spec.logic ? checkedBody(types, def) : undefined;
  if (!body) return [];
  const env = types.env(def);
  const exprs = bodySites(types, def).flatMap(({ expr, context }) => (context.mode === "program" ? expr : []));
  const printed = exprs.flatMap((expr) =>
    expr.kind === "call" && isStd(expr.callee.def, "arguments", "to_string") ? expr.callee.args : [],
  );
  const owned = [
    ...body.params,
    ...exprs.flatMap((expr) => (expr.kind === "assign" ? expr.target : isPlace(expr) ? [] : expr)),
  ];
  const owns = ({ kind }: Ty): boolean => kind !== "ref" && kind !== "pointer" && kind !== "fnItem";
  const mayRunCode = (ty: Adt): boolean =>
    !env.isCopy(ty) &&
    (hasPrivateField(ty.def) || env.select({ trait: langTrait(types.program, "Drop"), args: [ty] }) !== undefined);
  const dropped = foreignWithin(
    types,
    env,
    owned.map(({ ty }) => ty),
    owns,
  ).filter(mayRunCode);
  return [...new Set([...foreignWithin(types, env, printed, () => true), ...dropped].map((ty) => ty.def))];
}
