// What each definition depends on. Generic code is checked once, against its bounds; so a use that picks an impl for a
// bound depends on every member of that impl. The library cannot name users' code, so it has no nodes of its own.
import { derived, query } from "../../db/queries";
import { type FnDef, type ImplDef, type MemberDef, canSee } from "../../names/defs";
import type { Span } from "../../syntax/span";
import { attempt } from "../../syntax/diagnostic";
import { langFn, langMethod, langTrait } from "../../types/lang";
import { predicateKey, substituteAll, substitutePredicate, tysKey } from "../../types/subst";
import type { Expr } from "../../types/tree";
import type { Instance, Substitution, Ty } from "../../types/ty";
import type { Env, Types } from "../../types/types";
import { parentPlace } from "../../types/body/uses";
import { type Behind, behindBounds, behindInstance, behindOpaque } from "./evidence";
import { type Hook, fieldTypes, hooksOf, partsOf } from "./hooks";
import { functionOf } from "../purity";
import { type CodeDef, type Site, bodySites, checkOf, checkedBody, contractSites } from "../sites";

/** Compared by identity. A `body` depends on its own `contract`. A `default` is a trait's member as an impl keeps it. */
export type Node =
  | { readonly kind: "body" | "contract"; readonly def: CodeDef }
  | { readonly kind: "impl"; readonly def: ImplDef }
  | { readonly kind: "default"; readonly def: CodeDef; readonly impl: ImplDef };

export interface Edge {
  readonly to: Node;
  /**
   * `named`: the source names the target. `bound`: it picks the impl. `implied`: `inv`, `resolve` or a drop leads there.
   * `assumed`: a proof of the source may use the target's contract, but its meaning does not depend on the target, so
   * that a cycle through such an edge is no error: see assumptions.ts.
   */
  readonly how: "named" | "bound" | "implied" | "assumed";
  readonly span: Span;
}

/** Where uses are read: in an item's own terms, or in those of an impl that keeps a default. */
interface Scope {
  readonly env: Env;
  readonly substitution?: Substitution;
  /** In a contract of logic, which says something about a definition and is no part of one. */
  readonly claim: boolean;
  readonly from: Node;
}

export function usedInstance(expr: Expr): Instance<CodeDef> | undefined {
  if (expr.kind === "call") return expr.callee;
  if (expr.kind === "const") return expr.instance;
  return expr.kind === "fnItem" ? functionOf(expr.ty) : undefined;
}

/** Whether a definition has to be well founded. Other programs may recurse as they like: they are partially correct. */
export function isTotal(def: CodeDef): boolean {
  return def.kind === "const" || def.spec.logic !== undefined || checkOf(def) !== undefined;
}

/** Whether logic can depend on what running the definition gives, which it does by naming a constant. */
export function isEvaluated(def: CodeDef): boolean {
  return def.kind === "const" || def.ast.modifiers.includes("const");
}

/** Whether a use within `def` stands for `def`. From a trait's default, the same member of another type does not. */
export function isSelfUse(types: Types, def: CodeDef, used: Instance<CodeDef>): boolean {
  if (used.def.name !== def.name) return false;
  const { instance } = types.env(def).resolve(used);
  const owner = def.owner?.kind === "trait" ? types.identity(def.owner) : [];
  return instance.def === def && tysKey(instance.args.slice(0, owner.length)) === tysKey(owner);
}

function isPlace(expr: Expr): boolean {
  return expr.kind === "local" || parentPlace(expr) !== undefined;
}

function isCode(member: MemberDef): member is CodeDef {
  return member.kind !== "alias" && attempt(() => member.spec) !== undefined;
}

export class Graph {
  private readonly nodes = derived((def: CodeDef) => ({
    body: { kind: "body", def } as const,
    contract: { kind: "contract", def } as const,
    kept: derived((impl: ImplDef): Node => ({ kind: "default", def, impl })),
  }));
  private readonly implNode = derived((def: ImplDef): Node => ({ kind: "impl", def }));

  constructor(readonly types: Types) {}

  node(kind: "body" | "contract", def: CodeDef): Node {
    return this.nodes(def)[kind];
  }

  /** The defaults of a user's trait that the impl keeps. The library's own reach only what the impl defines. */
  keptDefaults(impl: ImplDef): readonly Node[] {
    const trait = this.types.implHeader(impl).trait?.trait;
    const kept = trait?.crate.isLibrary ? [] : (trait?.members ?? []).filter(isCode).filter(isTotal);
    return kept.filter(({ name }) => !impl.members.some((own) => own.name === name)).map((def) => this.kept(def, impl));
  }

  readonly successors = query((node: Node): readonly Edge[] => {
    const edges: Edge[] = [];
    // What cannot be typed gives no axioms either, so it closes no cycle.
    if (!node.def.crate.isLazy) attempt(() => this.read(node, edges));
    return edges;
  });

  /** What a proof about `def` depends on when it uses `instance`. */
  targets(def: CodeDef, instance: Instance<CodeDef>): readonly Node[] {
    const edges: Edge[] = [];
    const scope = { env: this.types.env(def), claim: true, from: this.node("contract", def) };
    this.direct(scope, instance, true, def.span, edges);
    return edges.filter((edge) => edge.how !== "assumed").map((edge) => edge.to);
  }

  private kept(def: CodeDef, impl: ImplDef): Node {
    return this.nodes(def).kept(impl);
  }

  private read(node: Node, out: Edge[]): void {
    const { types } = this;
    const { span } = node.def;
    if (node.kind === "impl") {
      const members = node.def.members.filter(isCode).map((def) => this.node(isTotal(def) ? "body" : "contract", def));
      for (const to of [...members, ...this.keptDefaults(node.def)]) out.push({ to, how: "named", span });
      return;
    }
    const { def } = node;
    if (node.kind === "default") {
      this.readDefault(node, out);
      return;
    }
    const scope = { env: types.env(def), claim: node.kind === "contract" && !!def.spec.logic, from: node };
    if (node.kind === "contract") {
      this.sites(scope, contractSites(types, def), out);
      this.inherited(scope, def, out);
      return;
    }
    out.push({ to: this.node("contract", def), how: "named", span });
    if (def.spec.trustedTermination) return;
    const sites = bodySites(types, def);
    this.sites(scope, sites, out);
    const body = checkedBody(types, def);
    if (body?.hiddenTypes.length) this.bounds(behindOpaque(types, def, body.hiddenTypes), span, out);
    this.orders(scope, def, sites, out);
    const values = [
      ...(body?.params ?? []),
      ...sites.flatMap(({ expr, context }) => (context.mode === "program" && !isPlace(expr) ? expr : [])),
    ].map(({ ty }) => ty);
    if (def.spec.check) this.hooks(scope, "Drop", values, true, span, out, "implied");
    if (!isEvaluated(def)) return;
    for (const hook of ["Invariant", "Resolve"] as const) this.hooks(scope, hook, values, false, span, out, "assumed");
  }

  /** A default is proved once, in its trait, from the contracts of what it names and the laws of the supertraits. */
  private readDefault(node: Node & { readonly kind: "default" }, out: Edge[]): void {
    const { types } = this;
    const { def, impl } = node;
    const { trait } = types.implHeader(impl);
    if (trait === undefined) return;
    const substitution = types.substitution(def, [...trait.args, ...types.identity(def).slice(trait.args.length)]);
    const scope = { env: this.traitEnv(impl, def, substitution), substitution, from: node };
    this.sites({ ...scope, claim: false }, bodySites(types, def), out);
    this.sites({ ...scope, claim: true }, contractSites(types, def), out);
    if (def.crate.isLibrary) return;
    out.push({ to: this.node("body", def), how: "named", span: def.span });
    if (def.spec.ensures.length === 0 && def.spec.variant === undefined) return;
    const supertraits = types
      .env(trait.trait)
      .predicates.filter((bound) => bound.kind === "trait" && bound.trait !== trait.trait)
      .map((bound) => substitutePredicate(bound, substitution));
    this.bounds(behindBounds(types, scope.env, supertraits), def.span, out);
  }

  /** A variant ends a recursion only because its type's order is well founded, which an impl has to prove first. */
  private orders({ env }: Scope, def: CodeDef, sites: readonly Site[], out: Edge[]): void {
    const { types } = this;
    const loops = sites.map(({ expr }) => (expr.kind === "loop" ? expr.variant : undefined));
    for (const variant of [def.spec.variant && types.contract(def).variant, ...loops]) {
      if (variant === undefined) continue;
      const bound = { kind: "trait", trait: langTrait(types.program, "WellFounded"), args: [variant.expr.ty] } as const;
      this.bounds(behindBounds(types, env, [bound]), variant.span, out);
    }
  }

  /** The bounds of an impl with those that the trait gives one of its members. */
  private traitEnv(impl: ImplDef, declared: CodeDef, substitution: Substitution): Env {
    const { owner } = declared;
    const outer = new Set(owner ? this.types.predicates(owner).map(predicateKey) : []);
    if (owner?.kind === "trait")
      outer.add(predicateKey({ kind: "trait", trait: owner, args: this.types.identity(owner) }));
    const own = this.types.predicates(declared).filter((predicate) => !outer.has(predicateKey(predicate)));
    return this.types.env(
      impl,
      own.map((predicate) => substitutePredicate(predicate, substitution)),
    );
  }

  /** What a member of an impl takes from its trait: the contract to refine, and the bounds that its callers provide. */
  private inherited(scope: Scope, def: CodeDef, out: Edge[]): void {
    const { types } = this;
    const declared = types.implemented(def);
    if (declared === undefined || def.owner?.kind !== "impl" || !isTotal(def)) return;
    const substitution = types.substitution(declared.def, declared.args);
    this.sites({ ...scope, substitution, claim: true }, contractSites(types, declared.def), out, "assumed");
    // A bound that the trait does not ask of callers is met right here, which could hide a recursive call.
    const outer = new Set(types.predicates(def.owner).map(predicateKey));
    const own = types.predicates(def).filter((predicate) => !outer.has(predicateKey(predicate)));
    if (own.length > 0)
      this.bounds(behindBounds(types, this.traitEnv(def.owner, declared.def, substitution), own), def.span, out);
  }

  private sites(scope: Scope, sites: readonly Site[], out: Edge[], how?: "assumed"): void {
    const seen = new Set<string>();
    for (const { expr, context } of sites) {
      const used = usedInstance(expr);
      if (used === undefined) continue;
      const key = `${expr.kind}${context.mode}${used.def.id}<${tysKey(used.args)}>`;
      if (seen.has(key)) continue;
      seen.add(key);
      const { substitution, env } = scope;
      const args = substitution ? substituteAll(used.args, substitution).map((ty) => env.normalize(ty)) : used.args;
      const instance = { def: used.def, args };
      if (this.isOwnUse(scope, expr, used)) continue;
      const edges: Edge[] = [];
      attempt(() => {
        this.direct(scope, instance, context.mode === "logic", expr.span, edges);
        if (context.mode === "logic") this.unnamed(scope, instance, expr.span, edges);
      });
      out.push(...edges.map((edge) => (how ? { ...edge, how } : edge)));
    }
  }

  /** A direct recursive call is judged by its variant, and in its own contract a definition stays undefined. */
  private isOwnUse({ from }: Scope, expr: Expr, used: Instance<CodeDef>): boolean {
    if (from.kind === "impl") return false;
    if (from.def.kind === "const" ? from.kind !== "contract" : expr.kind !== "call") return false;
    if (from.def.kind === "fn" && from.kind === "contract" && !from.def.spec.logic) return false;
    return isSelfUse(this.types, from.def, used);
  }

  private direct(scope: Scope, used: Instance<CodeDef>, inLogic: boolean, span: Span, out: Edge[]): void {
    const { types } = this;
    const { instance, evidence } = scope.env.resolve(used);
    const { def } = instance;
    const impl = evidence?.kind === "impl" ? evidence.impl : undefined;
    const behind = behindInstance(types, scope.env, instance);
    const kept = def.owner?.kind === "trait" && impl !== undefined;
    const isShown = def.kind === "const" || (def.crate.isLibrary && def.spec.logic && def.ast.body);
    const open = isShown ? "public" : def.spec.logic?.open;
    // A default whose body the impl can read counts as written there. Any other may call all of the impl.
    if (kept && !impl.crate.isLibrary && (scope.from.kind === "default" || (open && canSee(impl.scope, open)))) {
      out.push({ to: this.kept(def, impl), how: "named", span });
      const others = [...types.predicates(impl)].map((each) =>
        substitutePredicate(each, types.substitution(impl, evidence?.kind === "impl" ? evidence.args : [])),
      );
      this.bounds(behindBounds(types, scope.env, others), span, out);
      if (
        types
          .generics(def)
          .slice(types.generics(def.owner).length)
          .some(({ kind }) => kind === "type")
      ) {
        this.bounds({ ...behind, impls: behind.impls.filter((each) => each.impl !== impl) }, span, out);
      }
    } else {
      this.bounds(behind, span, out);
      // Logic that names a program function speaks of its contract only.
      const to = this.node(inLogic && def.kind === "fn" && !def.spec.logic ? "contract" : "body", def);
      const unknown = def.owner?.kind === "trait" && !kept && !def.spec.logic?.sealed;
      if (!def.crate.isLibrary) out.push({ to, how: unknown ? "assumed" : "named", span });
    }
    const spec = def.kind === "fn" ? types.externSpec(scope.env, { def, args: instance.args }) : undefined;
    if (spec) out.push({ to: this.node("contract", spec.def), how: "named", span });
    if (!impl || impl.crate.isLibrary) return;
    // Using any member of an impl brings in its laws.
    for (const law of used.def.owner?.members.filter(isCode).filter((each) => each.spec.logic?.law) ?? []) {
      const own = impl.members.filter(isCode).find(({ name }) => name === law.name);
      out.push({ to: own ? this.node("body", own) : this.kept(law, impl), how: "assumed", span });
    }
  }

  private bounds({ impls, dynamic }: Behind, span: Span, out: Edge[]): void {
    const all = [...impls.map(({ impl }) => impl), ...dynamic.flatMap(({ trait }) => this.types.ownImpls(trait))];
    for (const def of all.filter((impl) => !impl.crate.isLibrary)) {
      out.push({ to: this.implNode(def), how: "bound", span });
    }
  }

  /** Generic logic can apply `inv` and `resolve` to any type that it is given, with no bound to show for it. */
  private unnamed(scope: Scope, used: Instance<CodeDef>, span: Span, out: Edge[]): void {
    const { program } = this.types;
    const { env, claim } = scope;
    const how = claim ? "assumed" : "implied";
    const { def, args } = env.resolve(used).instance;
    const is = (name: "inv" | "resolve" | "structural_resolve"): boolean =>
      def.crate.isLibrary && def.name === name && def === langFn(program, name);
    if (is("inv")) this.hooks(scope, "Invariant", args, true, span, out, how);
    else if (is("resolve")) this.hooks(scope, "Resolve", args, true, span, out, how);
    else if (is("structural_resolve")) {
      const below = args.flatMap((ty) =>
        ty.kind === "adt" ? [...fieldTypes(this.types, env, ty), ...ty.args] : partsOf(ty),
      );
      this.hooks(scope, "Resolve", below, true, span, out, how);
    } else if (def.kind === "fn") {
      const tys = [...args, ...behindInstance(this.types, env, { def, args }).associated];
      // Both are prophetic, so other logic can mention them in its contract only.
      const defines = def.spec.logic?.prophetic ?? true;
      if (!defines && def.crate.isLibrary) return;
      for (const hook of ["Invariant", "Resolve"] as const)
        this.hooks(scope, hook, tys, false, span, out, defines ? how : "assumed");
    }
  }

  private hooks(
    scope: Scope,
    hook: Hook,
    tys: readonly Ty[],
    exact: boolean,
    span: Span,
    out: Edge[],
    how: Edge["how"],
  ): void {
    for (const { member, ty } of hooksOf(this.types, scope.env, hook, tys, exact)) {
      const declared: FnDef = langMethod(this.types.program, hook, member.name);
      const edges: Edge[] = [{ to: this.node("body", member), how, span }];
      const { instance } = scope.env.resolve({ def: declared, args: [ty, ...this.types.identity(declared).slice(1)] });
      if (instance.def === member) this.bounds(behindInstance(this.types, scope.env, instance), span, edges);
      out.push(...edges.map((edge) => ({ ...edge, how })));
    }
    // What `resolve` says of a value with a destructor is what that promises, and that it leaves the value valid.
    const dropped = hook === "Resolve" ? hooksOf(this.types, scope.env, "Drop", tys, exact) : [];
    for (const { member, ty } of dropped) {
      out.push({ to: this.node("contract", member), how, span });
      this.hooks(scope, "Invariant", [ty], true, span, out, exact ? how : "assumed");
    }
  }
}

export const graphOf = derived((types: Types) => new Graph(types));

/** The nodes that one or more edges lead to from `start`, each with the last step of a shortest way there. */
export function reach(
  graph: Graph,
  start: Node,
  follow: (edge: Edge) => boolean,
): ReadonlyMap<Node, { readonly from: Node; readonly edge: Edge }> {
  const reached = new Map<Node, { from: Node; edge: Edge }>();
  const queue = [start];
  for (const from of queue) {
    for (const edge of graph.successors(from)) {
      if (reached.has(edge.to) || !follow(edge)) continue;
      reached.set(edge.to, { from, edge });
      if (edge.to !== start) queue.push(edge.to);
    }
  }
  return reached;
}
