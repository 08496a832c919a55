// Logic and ghost code must end, or they would prove anything. A function may call itself, by a variant or on a part of
// an argument; every longer cycle is refused. That a variant decreases is a goal, and is not checked here.
import type { FnDef, ImplDef } from "../../names/defs";
import { attempt, type Diagnostic, type Related } from "../../syntax/diagnostic";
import { printTy } from "../../types/print";
import { sameTy, someTy } from "../../types/subst";
import type { Expr } from "../../types/tree";
import type { Types } from "../../types/types";
import { checkGenericCalls } from "./endless";
import { type Edge, type Node, graphOf, isEvaluated, isSelfUse, isTotal, reach } from "./graph";
import { hooksOf, objectDestructors } from "./hooks";
import { checkFunctionLiars } from "./liars";
import { error } from "../report";
import { type CodeDef, type Site, bodySites, checkOf, checkedBody, contractSites, satisfies } from "../sites";
import { shrinkingParams } from "./structural";

type Call = Site & { readonly expr: Expr & { readonly kind: "call" } };

function describe(types: Types, node: Node): string {
  if (node.kind !== "impl") return `\`${node.def.name}\``;
  const { self, trait } = types.implHeader(node.def);
  return `the impl of \`${trait?.trait.name ?? "_"}\` for \`${printTy(self)}\``;
}

function cycleThrough(types: Types, start: Node, follow: (edge: Edge) => boolean): { from: Node; edge: Edge }[] {
  const reached = reach(graphOf(types), start, follow);
  const steps = [];
  for (let step = reached.get(start); step; step = step.from === start ? undefined : reached.get(step.from)) {
    steps.unshift(step);
  }
  return steps;
}

/**
 * The edges from impls to the contracts of their plain program methods that nothing `start` depends on can take. Generic
 * code gets at such a contract only by naming the trait's method, and the graph shows that for all but the library's code.
 */
function idleEdges(types: Types, start: Node): ReadonlySet<Edge> {
  const graph = graphOf(types);
  const reached = [start, ...reach(graph, start, () => true).keys()];
  // An `impl Trait` may stand for a closure of a body that the graph does not lead to.
  const hides = ({ def }: Node): boolean =>
    def.kind === "fn" && attempt(() => someTy(types.signature(def).result, ({ kind }) => kind === "opaque")) !== false;
  if (reached.some(hides)) return new Set();
  const named = new Set(reached.map(({ def }) => def));
  const isIdle = ({ to }: Edge): boolean => {
    const declared = to.kind === "contract" ? attempt(() => types.implemented(to.def))?.def : undefined;
    return declared !== undefined && !declared.crate.isLibrary && !declared.crate.isLazy && !named.has(declared);
  };
  return new Set(reached.flatMap((node) => (node.kind === "impl" ? graph.successors(node).filter(isIdle) : [])));
}

function adviceOn(steps: readonly { edge: Edge }[], isDirect: boolean): string {
  if (steps.some(({ edge }) => edge.how === "bound"))
    return "generic code counts as using all of an impl that it is given, so pass it the values that it needs, or move the members that it uses to a supertrait";
  return isDirect
    ? "only a direct call can be recursive"
    : "make them one function, with a parameter that says which is meant, as in `has_parity(n - 1, !even)`";
}

function checkCycles(types: Types, start: Node): Diagnostic | undefined {
  if (cycleThrough(types, start, ({ how }) => how !== "assumed").length === 0) return undefined;
  const idle = idleEdges(types, start);
  const any = cycleThrough(types, start, (edge) => edge.how !== "assumed" && !idle.has(edge));
  if (any.length === 0) return undefined;
  const written = cycleThrough(types, start, (edge) => ["named", "bound"].includes(edge.how) && !idle.has(edge));
  const steps = (written.length > 0 ? written : any).filter(
    ({ from, edge }) => from.def !== edge.to.def || from === edge.to || edge.to.kind !== "contract",
  );
  const related: Related[] = steps.map(({ from, edge }) => {
    const verb = from.kind === "impl" ? "contains" : edge.how === "implied" ? "implies" : "uses";
    return { span: edge.span, message: `${describe(types, from)} ${verb} ${describe(types, edge.to)}` };
  });
  const others = [...new Set(steps.map(({ edge }) => edge.to).filter(({ def }) => def !== start.def))];
  const via =
    others.length > 0 ? ` through ${[...new Set(others.map((node) => describe(types, node)))].join(", ")}` : "";
  const span = start.kind === "default" ? start.impl.span : (steps[0]?.edge.span ?? start.def.span);
  const name = describe(types, start);
  // Cycles through `inv` and `resolve` are found by type alone, so they may be harmless.
  if (written.length === 0) {
    return error(
      span,
      "unsupported",
      `${name} may depend on itself${via}, by way of \`inv\`, \`resolve\` or a drop`,
      related,
    );
  }
  // A constant may hold a function that reads it, as it does not run that function.
  const isPlain = ({ kind, def }: Node): boolean => kind === "body" && !isTotal(def) && !isEvaluated(def);
  // So may a static hold its own address.
  const isStatic = ({ def }: Node): boolean => def.kind === "const" && def.ast.kind === "static";
  if (start.def.kind === "const" && (others.some(isPlain) || [start, ...others].some(isStatic)))
    return error(span, "unsupported", `${name} refers to itself${via}, which is not modelled`, related);
  const advice = adviceOn(steps, others.length === 0);
  return error(span, "termination", `${name} depends on itself${via}; ${advice}`, related);
}

function callsTo(types: Types, def: FnDef, sites: readonly Site[]): readonly Call[] {
  return sites.filter((site): site is Call => site.expr.kind === "call" && isSelfUse(types, def, site.expr.callee));
}

function checkRecursion(types: Types, def: FnDef): Diagnostic | undefined {
  const { variant, logic } = def.spec;
  const inVariant = callsTo(types, def, contractSites(types, def)).find(
    ({ context }) => context.mode === "logic" && context.within === "variant",
  );
  if (inVariant) return error(inVariant.expr.span, "termination", `the variant of \`${def.name}\` cannot call it`);
  const calls = callsTo(types, def, bodySites(types, def));
  const [first] = calls;
  const body = checkedBody(types, def);
  if (first === undefined || body === undefined) return undefined;
  const identity = types.identity(def);
  for (const { expr, inClosure } of calls) {
    const { args } = types.env(def).resolve(expr.callee).instance;
    if (!identity.every((ty, i) => sameTy(ty, args[i] ?? ty))) {
      return error(expr.span, "termination", `\`${def.name}\` can call itself only with its own generic arguments`);
    }
    if (inClosure) return error(expr.span, "termination", `\`${def.name}\` cannot call itself from a closure`);
  }
  if (variant) return undefined;
  const args = calls.map(({ expr }) => expr.args);
  if (logic && shrinkingParams(types, def, body, args).length > 0) return undefined;
  const alternative = logic ? ", or make each call on a part of one parameter" : "";
  const message = `\`${def.name}\` calls itself and has to terminate; add a \`#[variant(..)]\` that decreases${alternative}`;
  const found = error(first.expr.span, "termination", message);
  // The variant of a default brings the laws of the supertraits into the graph, which only a written one can do.
  return def.owner?.kind === "trait" ? found : { ...found, lacksVariant: "function" };
}

function checkLoops(sites: readonly Site[]): readonly Diagnostic[] {
  return sites.flatMap(({ expr, context }) => {
    if (expr.kind !== "loop" || expr.variant || (context.mode === "program" && context.check === undefined)) return [];
    const where = context.mode === "program" && context.erased ? "ghost code" : "this function";
    const message = `${where} has to terminate; give the loop a \`#[variant(..)]\` that decreases`;
    return [{ ...error(expr.span, "termination", message), lacksVariant: "loop" as const }];
  });
}

/** A value that such code makes or takes may be dropped there, which runs its destructor. */
function checkDestructors(types: Types, def: CodeDef, sites: readonly Site[]): readonly Diagnostic[] {
  const { check, trustedTermination } = def.spec;
  const env = types.env(def);
  const params = trustedTermination ? [] : (checkedBody(types, def)?.params ?? []);
  const owned = [
    ...params.map(({ ty, span }) => ({ ty, span, check })),
    ...sites.flatMap(({ expr, context }) =>
      context.mode === "program" && (expr.kind === "call" || expr.kind === "construct" || expr.kind === "const")
        ? [{ ty: expr.ty, span: expr.span, check: context.check }]
        : [],
    ),
  ];
  for (const { ty, span, check: needed } of owned) {
    if (needed === undefined) continue;
    const unfit = [...hooksOf(types, env, "Drop", [ty]), ...objectDestructors(types, env, ty)].find(
      ({ member }) => !satisfies(checkOf(member), needed),
    );
    if (unfit === undefined) continue;
    const message = `this value may be dropped here, and the destructor of \`${printTy(unfit.ty)}\` is not \`#[check(${needed})]\``;
    return [error(span, "unsupported", message)];
  }
  return [];
}

export function checkTermination(types: Types, def: CodeDef, sites: readonly Site[]): readonly Diagnostic[] {
  const graph = graphOf(types);
  const dropped = checkDestructors(types, def, sites);
  const unnamed = dropped.length > 0 ? dropped : checkGenericCalls(types, def, sites);
  const found: (Diagnostic | undefined)[] = [...checkLoops(sites), ...unnamed];
  const total = isTotal(def) && !def.spec.trustedTermination;
  if (total && def.kind === "fn") found.push(checkRecursion(types, def));
  // The derived contract of a recursive type names itself, which is harmless unless liars.ts finds a negation.
  const derived = def.owner?.kind === "impl" && def.owner.derived;
  const ownContract = !def.spec.logic && !derived && contractSites(types, def).length > 0;
  found.push(
    (total ? checkCycles(types, graph.node("body", def)) : undefined) ??
      (ownContract ? checkCycles(types, graph.node("contract", def)) : undefined) ??
      (def.kind === "fn" ? checkFunctionLiars(types, def)[0] : undefined),
  );
  return found.filter((each) => each !== undefined);
}

/** Defaults can call each other in a circle that only appears once an impl keeps them all. */
export function checkDefaults(types: Types, impl: ImplDef): readonly Diagnostic[] {
  const cycles = graphOf(types)
    .keptDefaults(impl)
    .flatMap((node) => checkCycles(types, node) ?? []);
  return cycles.slice(0, 1);
}
