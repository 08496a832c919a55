// Lists every expression of a definition with the kind of code that it stands in. Each rule is a pass over this list.
import { derived, Memos } from "../db/queries";
import type { ConstDef, FnDef } from "../names/defs";
import { attempt } from "../syntax/diagnostic";
import type { Body, Clause, Closure, Contract, Expr } from "../types/tree";
import type { Types } from "../types/types";
import { children } from "../types/body/walk";

export type CodeDef = FnDef | ConstDef;

/** What a program promises beyond its contract. `ghost` includes `terminates`. */
export type Check = "terminates" | "ghost" | undefined;

export interface LogicContext {
  readonly mode: "logic";
  /** A `specification` and a `prophetic` function may speak of the future. The others may not. */
  readonly within: "specification" | "prophetic" | "function" | "snapshot" | "variant";
}

export interface ProgramContext {
  readonly mode: "program";
  readonly check: Check;
  /** Inside `ghost!`, which is erased. A `#[check(ghost)]` function is not, since programs may call it too. */
  readonly erased: boolean;
  readonly unsafe: boolean;
}

export type Context = LogicContext | ProgramContext;

export interface Site {
  readonly expr: Expr;
  readonly context: Context;
  readonly inLoop: boolean;
  readonly inClosure: boolean;
}

type Position = Omit<Site, "expr">;

const SPECIFICATION: LogicContext = { mode: "logic", within: "specification" };

export function isProphetic({ within }: LogicContext): boolean {
  return within === "specification" || within === "prophetic";
}

export function satisfies(check: Check, needed: Check): boolean {
  return needed === undefined || check === "ghost" || check === needed;
}

export function checkOf(def: CodeDef): Check {
  return def.spec.check ?? (def.spec.trustedTermination ? "terminates" : undefined);
}

/** A closure is held to the promise of the function around it, as well as to its own. */
export function closureCheck(closure: Closure): Check {
  const { check, trustedTermination, trusted } = closure.owner.spec;
  const inherited = trusted || trustedTermination ? undefined : check;
  return satisfies(closure.check, inherited) ? closure.check : inherited;
}

/** The expressions of a block whose values are thrown away. */
export function discardedIn(block: Expr & { readonly kind: "block" }): readonly Expr[] {
  return block.statements.flatMap((each) =>
    each.kind === "expr" ? each.expr : each.pattern.kind === "wild" ? (each.value ?? []) : [],
  );
}

function collectClause(clause: Clause, at: Position, sites: Site[]): void {
  for (const expr of [clause.expr, ...clause.triggers.flat()]) collect(expr, at, sites);
}

function collectSpec(clauses: readonly Clause[], variant: Clause | undefined, at: Position, sites: Site[]): void {
  for (const clause of clauses) collectClause(clause, { ...at, context: SPECIFICATION }, sites);
  if (variant) collectClause(variant, { ...at, context: { mode: "logic", within: "variant" } }, sites);
}

function collect(expr: Expr, at: Position, sites: Site[]): void {
  sites.push({ expr, ...at });
  const { context } = at;
  const unsafe = context.mode === "program" && context.unsafe;
  if (expr.kind === "proofAssert") collect(expr.body, { ...at, context: SPECIFICATION }, sites);
  else if (expr.kind === "snapshot" && context.mode === "program") {
    collect(expr.body, { ...at, context: { mode: "logic", within: "snapshot" } }, sites);
  } else if (expr.kind === "ghost" && context.mode === "program") {
    collect(expr.body, { ...at, context: { mode: "program", check: "ghost", erased: true, unsafe } }, sites);
  } else if (expr.kind === "loop") {
    collectSpec(expr.invariants, expr.variant, at, sites);
    collect(expr.body, { ...at, inLoop: true }, sites);
  } else if (expr.kind === "closure" && context.mode === "program") {
    const { contract, body } = expr.closure;
    const own = closureCheck(expr.closure);
    const inner = { ...context, check: satisfies(own, context.check) ? own : context.check };
    if (contract) collectSpec([...contract.requires, ...contract.ensures], contract.variant, at, sites);
    collect(body, { ...at, context: inner, inClosure: true }, sites);
  } else {
    const opens = expr.kind === "block" && expr.modifier === "unsafe" && context.mode === "program";
    const inner = opens ? { ...at, context: { ...context, unsafe: true } } : at;
    for (const child of children(expr)) collect(child, inner, sites);
  }
}

function bodyContext(def: CodeDef): Context {
  const { logic, trustedTermination, check } = def.spec;
  if (logic) return { mode: "logic", within: logic.prophetic ? "prophetic" : "function" };
  const unsafe = def.kind === "fn" && def.ast.modifiers.includes("unsafe");
  return { mode: "program", check: trustedTermination ? undefined : check, erased: false, unsafe };
}

/** The body, where it is looked at. A trusted logic function still has a definition, unless it is opaque. */
export function checkedBody(types: Types, def: CodeDef): Body | undefined {
  const { trusted, logic } = def.spec;
  return trusted && logic?.open === undefined ? undefined : attempt(() => types.body(def));
}

const sitesIn = derived((_: Types) => new Memos<Body | Contract, readonly Site[]>());

export function bodySites(types: Types, def: CodeDef): readonly Site[] {
  const body = checkedBody(types, def);
  if (body === undefined) return [];
  return sitesIn(types).get(body, () => {
    const sites: Site[] = [];
    collect(body.value, { context: bodyContext(def), inLoop: false, inClosure: false }, sites);
    return sites;
  });
}

/** Those of a clause that is not in the source. */
export function addedSites(expr: Expr, within: "specification" | "variant"): readonly Site[] {
  const sites: Site[] = [];
  collect(expr, { context: { mode: "logic", within }, inLoop: false, inClosure: false }, sites);
  return sites;
}

export function contractSites(types: Types, def: CodeDef): readonly Site[] {
  const { requires, ensures, variant } = def.spec;
  if (requires.length + ensures.length === 0 && variant === undefined) return [];
  const contract = attempt(() => types.contract(def));
  if (contract === undefined) return [];
  return sitesIn(types).get(contract, () => {
    const sites: Site[] = [];
    const at = { context: SPECIFICATION, inLoop: false, inClosure: false };
    collectSpec([...contract.requires, ...contract.ensures], contract.variant, at, sites);
    return sites;
  });
}
