// The definitions that a proof stands on. If one of them breaks a rule, its axioms may be inconsistent, and then no
// proof that can see them is worth anything.
import { queryIn, sameItems } from "../../db/queries";
import type { AdtDef, Def, ImplDef } from "../../names/defs";
import { attempt } from "../../syntax/diagnostic";
import { langTrait } from "../../types/lang";
import { someTy, substitutePredicate } from "../../types/subst";
import type { Ty } from "../../types/ty";
import type { Env, Types } from "../../types/types";
import { behindBounds } from "./evidence";
import { type Node, graphOf, isTotal, usedInstance } from "./graph";
import { hooksOf } from "./hooks";
import { type CodeDef, bodySites, contractSites } from "../sites";

/** Whether a fault in `def` spoils the proofs that rest on it. For a program function only its contract can. */
export function isFoundation(def: Def): boolean {
  if (def.kind === "fn") return attempt(() => def.spec.logic) !== undefined;
  return def.kind === "const" || def.kind === "adt" || def.kind === "trait" || def.kind === "impl";
}

const copyImpls = queryIn(
  (types: Types, adt: AdtDef): readonly ImplDef[] =>
    types.ownImpls(langTrait(types.program, "Copy")).filter((impl) => {
      const { self } = types.implHeader(impl);
      return self.kind === "adt" && self.def === adt;
    }),
  { same: sameItems },
);

/** The types that a node mentions. */
function typesOf(types: Types, kind: "body" | "contract", def: CodeDef): readonly Ty[] {
  const sites = kind === "body" ? bodySites(types, def) : contractSites(types, def);
  const signature = def.kind === "fn" ? attempt(() => types.signature(def)) : undefined;
  const mentioned = sites.flatMap(({ expr }) =>
    expr.kind === "quantifier" ? expr.binders.map(({ ty }) => ty) : [expr.ty, ...(usedInstance(expr)?.args ?? [])],
  );
  return [...new Set([...mentioned, ...(signature ? [...signature.params, signature.result] : [])])];
}

/** The users' definitions under `def`, near and far. An edit to the body of one may change what the rules say of `def`. */
export function restsOn(types: Types, def: Def): readonly Def[] {
  if ((def.kind !== "fn" && def.kind !== "const") || attempt(() => def.spec) === undefined) return [];
  const graph = graphOf(types);
  const found = new Set<Def>();
  const nodes = new Set<Node>([graph.node("body", def)]);
  const addType = (env: Env, ty: Ty): void => {
    someTy(ty, (part) => {
      if (part.kind !== "adt" || part.def.crate.isLibrary || part.def.crate.isLazy) return false;
      addAdt(part.def);
      // The impls behind its bounds say what its associated types are.
      const substitution = types.substitution(part.def, part.args);
      const bounds = types.predicates(part.def).map((bound) => substitutePredicate(bound, substitution));
      for (const { impl } of behindBounds(types, env, bounds).impls) if (!impl.crate.isLibrary) found.add(impl);
      return false;
    });
  };
  const addAdt = (adt: AdtDef): void => {
    if (found.has(adt)) return;
    found.add(adt);
    for (const field of adt.variants.flatMap((variant) => variant.fields))
      attempt(() => addType(types.env(adt), types.fieldType(field)));
    // A `Copy` impl that Rust refuses would duplicate borrows.
    for (const impl of copyImpls(types, adt)) found.add(impl);
    // Goals mention the invariant and the resolution of a type wherever a value of it is used.
    const self: Ty = { kind: "adt", def: adt, args: types.identity(adt) };
    for (const hook of ["Invariant", "Resolve", "Drop"] as const) {
      for (const { member } of attempt(() => hooksOf(types, types.env(adt), hook, [self])) ?? []) {
        nodes.add(graph.node(hook === "Drop" ? "contract" : "body", member));
      }
    }
  };
  for (const node of nodes) {
    if (node.def.crate.isLibrary) continue;
    found.add(node.def);
    if (node.def.crate.isLazy) continue;
    if (node.kind === "default") found.add(node.impl);
    const owner = node.kind === "impl" ? node.def : node.def.owner;
    const trait = owner?.kind === "impl" ? attempt(() => types.implHeader(owner).trait?.trait) : owner;
    for (const each of [owner, trait]) if (each && !each.crate.isLibrary) found.add(each);
    if (node.kind === "body" || node.kind === "contract")
      attempt(() => typesOf(types, node.kind, node.def).forEach((ty) => addType(types.env(node.def), ty)));
    for (const { to } of graph.successors(node)) {
      // A program is verified against the contracts of what it calls.
      const modular = to.kind === "body" && to.def.kind === "fn" && !isFoundation(to.def) && !isTotal(def);
      nodes.add(modular ? graph.node("contract", to.def) : to);
    }
  }
  found.delete(def);
  return [...found];
}
