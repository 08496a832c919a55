// Code that runs without a promise to end, where a proof needs it to: the initialiser of a constant, and the `Drop` and
// `Clone` impls that generic code calls.
import { query, queryIn, sameItems } from "../../db/queries";
import type { ConstDef } from "../../names/defs";
import { type Diagnostic, attempt } from "../../syntax/diagnostic";
import { langTraitName } from "../../types/lang";
import { printTy } from "../../types/print";
import { someTy, tysKey } from "../../types/subst";
import type { Expr } from "../../types/tree";
import type { Instance, Ty } from "../../types/ty";
import type { Types } from "../../types/types";
import { behindInstance } from "./evidence";
import { usedInstance } from "./graph";
import { type Hooked, hooksOf, objectDestructors } from "./hooks";
import { error } from "../report";
import { type CodeDef, type Site, bodySites, checkOf } from "../sites";

function compiledSites(types: Types, def: CodeDef): readonly Site[] {
  const sites = attempt(() => bodySites(types, def)) ?? [];
  return sites.filter(({ context }) => context.mode === "program" && !context.erased);
}

/** The users' code that an expression of `def` may run: what it names, and the impls that it picks for bounds. */
function mayRun(types: Types, def: CodeDef, expr: Expr): readonly CodeDef[] {
  const used = usedInstance(expr);
  if (used === undefined) return [];
  const env = types.env(def);
  const { instance } = env.resolve(used);
  const members = behindInstance(types, env, instance).impls.flatMap(({ impl }) =>
    impl.crate.isLibrary ? [] : impl.members.filter((member) => member.kind === "fn"),
  );
  return [instance.def, ...members].filter(({ crate }) => !crate.isLibrary);
}

/** Whether running `start` can reach a loop without a variant, or a recursion, in code that does not promise to end. */
const mayNotEnd = queryIn((types: Types, start: CodeDef): boolean => {
  const active = new Set<CodeDef>();
  const seen = new Set<CodeDef>();
  const visit = (def: CodeDef): boolean => {
    // A derived impl recurses only on the parts of a value.
    if (active.has(def)) return !(def.owner?.kind === "impl" && def.owner.derived);
    if (seen.has(def) || attempt(() => checkOf(def)) !== undefined) return false;
    seen.add(def);
    active.add(def);
    const found = compiledSites(types, def).some(({ expr }) =>
      expr.kind === "loop" ? !expr.variant : (attempt(() => mayRun(types, def, expr)) ?? []).some(visit),
    );
    active.delete(def);
    return found;
  };
  return visit(start);
});

function compiledConstants(types: Types, def: CodeDef): readonly Instance<ConstDef>[] {
  return compiledSites(types, def).flatMap(({ expr }) =>
    expr.kind === "const" ? (attempt(() => types.env(def).resolve(expr.instance).instance) ?? []) : [],
  );
}

const namedByPrograms = query(
  (types: Types): readonly CodeDef[] => {
    const functions = types.program.crates.flatMap((crate) => crate.defs).filter((def) => def.kind === "fn");
    const reached = new Set<CodeDef>(functions);
    for (const def of reached) for (const used of compiledConstants(types, def)) reached.add(used.def);
    return [...reached].filter(({ kind }) => kind === "const");
  },
  { same: sameItems },
);

/** Whether a proof of `user` may take the constant to have a value: its initialiser ends, or rustc has to run it. */
export function hasValue(types: Types, user: CodeDef | undefined, { def, args }: Instance<ConstDef>): boolean {
  if (def.crate.isLibrary || def.crate.isLazy || !mayNotEnd(types, def)) return true;
  const own = user ? compiledConstants(types, user) : [];
  if (own.some((used) => used.def === def && tysKey(used.args) === tysKey(args))) return true;
  return args.length === 0 && namedByPrograms(types).includes(def);
}

function isMutableBorrow(ty: Ty): boolean {
  return ty.kind === "ref" && ty.mutable;
}

/** Generic code is checked without knowing the destructors and the `Clone` impls that a call gives it. */
function hooksBehind(types: Types, def: CodeDef, call: Expr & { readonly kind: "call" }): readonly Hooked[] {
  const env = types.env(def);
  const { instance } = env.resolve(call.callee);
  const clones = behindInstance(types, env, instance).impls.flatMap(({ impl, ref }) =>
    impl.crate.isLibrary || langTraitName(types.program, ref.trait) !== "Clone"
      ? []
      : impl.members.flatMap((member) => (member.kind === "fn" ? { member, ty: types.implHeader(impl).self } : [])),
  );
  // The library drops nothing that it may only read, nor when it just passes a borrow on.
  const changes = call.args.some(({ ty }) => someTy(ty, isMutableBorrow)) && !someTy(call.ty, isMutableBorrow);
  const owned = changes || !instance.def.crate.isLibrary ? instance.args : [];
  return [
    ...clones,
    ...hooksOf(types, env, "Drop", owned),
    ...owned.flatMap((ty) => objectDestructors(types, env, ty)),
  ];
}

export function checkGenericCalls(types: Types, def: CodeDef, sites: readonly Site[]): readonly Diagnostic[] {
  for (const { expr, context } of sites) {
    if (expr.kind !== "call" || context.mode !== "program" || context.check === undefined) continue;
    const endless = hooksBehind(types, def, expr).find(({ member }) => mayNotEnd(types, member));
    if (endless === undefined) continue;
    const what = `\`${endless.member.name}\` of \`${printTy(endless.ty)}\``;
    return [error(expr.span, "unsupported", `this call may run ${what}, which is not \`#[check(terminates)]\``)];
  }
  return [];
}
