// The predicates that are defined for each instance, with no function to show for it: `inv` and `resolve` of a type, and
// the pre- and postcondition of a program. This says what each one is defined by; liars.ts looks for cycles.
import type { Def, FnDef } from "../../names/defs";
import { attempt } from "../../syntax/diagnostic";
import { builtinOf, isLangAdt, langMethod } from "../../types/lang";
import { componentsOf, ERASED, substitute, tyKey, tysKey, isAbstract } from "../../types/subst";
import type { Clause, Expr } from "../../types/tree";
import type { Instance, Ty } from "../../types/ty";
import type { Env, Types } from "../../types/types";
import { children, contractExprs, walk } from "../../types/body/walk";
import { candidatesFor } from "./candidates";
import { isSelfUse } from "./graph";
import { fieldTypes } from "./hooks";
import { checkedBody } from "../sites";

type Condition = "precondition" | "postcondition";

export type Notion =
  | { readonly kind: "inv" | "resolve"; readonly ty: Ty }
  /** `logic` is the value of a prophetic function. No other logic can speak of these predicates. */
  | { readonly kind: "logic" | Condition; readonly instance: Instance };

/** 1 where a truer part makes a truer whole, -1 where it makes a falser one, and 0 where it may do either. */
type Sign = -1 | 0 | 1;

export interface Step {
  readonly to: Notion;
  readonly sign: Sign;
}

export function notionKey(notion: Notion): string {
  return `${notion.kind} ${"ty" in notion ? tyKey(notion.ty) : `${notion.instance.def.id}<${tysKey(notion.instance.args)}>`}`;
}

const CALL_PREDICATES: Readonly<Partial<Record<string, Condition>>> = {
  precondition: "precondition",
  postcondition: "postcondition",
  postcondition_mut: "postcondition",
  postcondition_once: "postcondition",
};

function negated(sign: Sign): Sign {
  return sign === 0 ? 0 : sign === 1 ? -1 : 1;
}

/** The parts that the value of `expr` depends on. Hints for the proof and triggers are none. */
function signedParts(expr: Expr, sign: Sign): readonly (readonly [Expr | undefined, Sign])[] {
  if (expr.kind === "proofAssert") return [];
  if (expr.kind === "quantifier") return [[expr.body, sign]];
  if (expr.kind === "unary" && expr.op === "!") return [[expr.operand, negated(sign)]];
  if (expr.kind === "logical")
    return [
      [expr.left, expr.op === "==>" ? negated(sign) : sign],
      [expr.right, sign],
    ];
  if (expr.kind === "if")
    return [
      [expr.condition, 0],
      [expr.then, sign],
      [expr.else, sign],
    ];
  if (expr.kind === "match") {
    return [
      [expr.scrutinee, 0],
      ...expr.arms.flatMap(
        ({ guard, body }) =>
          [
            [guard, 0],
            [body, sign],
          ] as const,
      ),
    ];
  }
  if (expr.kind !== "block") return children(expr).map((child) => [child, 0]);
  return [
    ...expr.statements.map((each) => [each.kind === "let" ? each.value : undefined, 0] as const),
    [expr.tail, sign],
  ];
}

class Reader {
  readonly steps: Step[] = [];

  constructor(
    private readonly types: Types,
    private readonly env: Env,
  ) {}

  private add(to: Notion, sign: Sign): void {
    this.steps.push({ to, sign });
  }

  private within(def: Def, args: readonly Ty[], ty: Ty): Ty {
    return this.env.normalize(substitute(ty, this.types.substitution(def, args)));
  }

  private method(def: FnDef, self: Ty): Instance {
    return { def, args: this.types.generics(def).map((_, i) => (i === 0 ? self : ERASED)) };
  }

  /** Where no impl is known, a cycle needs one that is handed a type of the users. */
  private use(kind: "logic" | Condition, used: Instance, sign: Sign): void {
    const { instance, evidence } = this.env.resolve(used);
    const unknown = used.def.owner?.kind === "trait" && evidence?.kind !== "impl";
    const handed = used.args.some((arg) => arg.kind !== "region" && !isAbstract(arg));
    for (const each of unknown && handed ? candidatesFor(this.types, used) : [])
      this.add({ kind, instance: each }, sign);
    if (unknown && evidence === undefined) return;
    const [self] = used.args;
    if (evidence?.kind === "builtin" && used.def.name === "clone" && self) {
      for (const part of componentsOf(self))
        if (part.kind !== "const") this.use(kind, this.method(used.def, part), sign);
    }
    this.add({ kind, instance }, sign);
  }

  private hidden(ty: Ty & { readonly kind: "opaque" }): readonly Ty[] {
    const hidden = checkedBody(this.types, ty.def)?.hiddenTypes[ty.index];
    return hidden ? [this.within(ty.def, ty.args, hidden)] : [];
  }

  private callable(kind: Condition, ty: Ty, sign: Sign): void {
    if (ty.kind === "fnItem" && ty.def.kind === "fn") this.use(kind, { def: ty.def, args: ty.args }, sign);
    else if (ty.kind === "fnItem") {
      const { params, result } = this.types.signature(ty.def);
      for (const each of [...params, result]) this.add({ kind: "inv", ty: this.within(ty.def, ty.args, each) }, 0);
    } else if (ty.kind === "closure") {
      const { owner, body, contract } = ty.closure;
      for (const each of contract ? contractExprs(contract) : [body]) this.running(owner, ty.args, each);
    } else {
      const inner = ty.kind === "opaque" ? this.hidden(ty) : isAbstract(ty) ? [] : componentsOf(ty);
      for (const each of inner) this.callable(kind, each, sign);
    }
  }

  /** Code that stands in for its own contract says anything of all that it touches. */
  private running(owner: Def, args: readonly Ty[], code: Expr): void {
    walk(code, (expr) => {
      for (const kind of ["inv", "resolve"] as const) this.add({ kind, ty: this.within(owner, args, expr.ty) }, 0);
      if (expr.kind !== "call") return;
      const used = { ...expr.callee, args: expr.callee.args.map((arg) => this.within(owner, args, arg)) };
      if (used.def.spec.logic) this.call(used, 0);
      else for (const kind of ["precondition", "postcondition"] as const) this.use(kind, used, 0);
    });
  }

  private call(used: Instance, sign: Sign): void {
    if (!used.def.spec.logic?.prophetic) return;
    const { builtin = "" } = this.env.resolve(used).instance.def.spec;
    const [self, condition] = [used.args[0], CALL_PREDICATES[builtin]];
    if (self === undefined || builtin === "") this.use("logic", used, sign);
    else if (builtin === "inv") this.add({ kind: "inv", ty: self }, sign);
    else if (builtin.endsWith("resolve") || builtin === "postcondition_once")
      this.add({ kind: "resolve", ty: self }, sign);
    if (self && condition) this.callable(condition, self, sign);
  }

  private formula(at: Instance, expr: Expr | undefined, sign: Sign): void {
    if (expr === undefined) return;
    // A direct recursive call is judged by its variant.
    if (expr.kind === "call" && expr.callee.def.spec.logic?.prophetic && !isSelfUse(this.types, at.def, expr.callee)) {
      this.call({ ...expr.callee, args: expr.callee.args.map((arg) => this.within(at.def, at.args, arg)) }, sign);
    }
    for (const [part, partSign] of signedParts(expr, sign)) this.formula(at, part, partSign);
  }

  private clauses(at: Instance, clauses: readonly Clause[], sign: Sign): void {
    for (const { expr } of clauses) this.formula(at, expr, sign);
  }

  private ofType(kind: "inv" | "resolve", ty: Ty): void {
    const { types, env } = this;
    const { program } = types;
    for (const part of this.parts(kind, ty)) this.add({ kind, ty: part }, 1);
    if (ty.kind !== "adt" && ty.kind !== "ref" && ty.kind !== "dyn") return;
    const hook =
      kind === "inv" ? langMethod(program, "Invariant", "invariant") : langMethod(program, "Resolve", "resolve");
    this.use("logic", this.method(hook, ty), 1);
    if (kind === "inv" || ty.kind !== "adt" || ty.def.crate.isLibrary) return;
    const { instance, evidence } = env.resolve(this.method(langMethod(program, "Drop", "drop"), ty));
    if (evidence?.kind !== "impl" || instance.def.spec.ensures.length === 0) return;
    this.add({ kind: "precondition", instance }, -1);
    this.add({ kind: "postcondition", instance }, 1);
  }

  private parts(kind: "inv" | "resolve", ty: Ty): readonly Ty[] {
    const { types } = this;
    if (ty.kind === "ref") return kind === "inv" ? [ty.to] : [];
    if (ty.kind === "tuple" || ty.kind === "array" || ty.kind === "slice") return componentsOf(ty);
    if (ty.kind === "opaque") return this.hidden(ty);
    if (ty.kind === "closure")
      return ty.closure.captures.map((each) => this.within(ty.closure.owner, ty.args, each.ty));
    if (ty.kind === "projection") {
      const handed = ty.args.slice(1).some((arg) => arg.kind !== "region" && !isAbstract(arg));
      return handed
        ? candidatesFor(types, ty).map(({ def, args }) => this.within(def, args, types.aliasType(def)))
        : [];
    }
    if (ty.kind !== "adt") return [];
    if (!ty.def.crate.isLibrary) return fieldTypes(types, this.env, ty);
    const empty =
      builtinOf(ty) === "snapshot" || builtinOf(ty) === "map" || isLangAdt(types.program, ty, "PhantomData");
    return empty ? [] : [...ty.args, ...fieldTypes(types, this.env, ty)];
  }

  private ofLogic(instance: Instance): void {
    const { def } = instance;
    const body = checkedBody(this.types, def) ?? (def.crate.isLibrary ? this.types.body(def) : undefined);
    this.formula(instance, body?.value, 1);
    // A contract that is proved holds whatever the predicates in it mean. One that is trusted may be a definition.
    if (!body && def.owner?.kind !== "trait") this.clauses(instance, this.types.contract(def).ensures, 0);
  }

  private ofProgram(kind: Condition, instance: Instance): void {
    const { types } = this;
    const { def, args } = instance;
    const declared = def.spec.requires.length + def.spec.ensures.length === 0 ? types.implemented(def) : undefined;
    const inherited = declared?.def.crate.isLibrary
      ? { ...declared, args: declared.args.map((arg) => this.within(def, args, arg)) }
      : undefined;
    const sources = [instance, inherited].flatMap((each) =>
      each ? [each, types.externSpec(this.env, each) ?? []].flat() : [],
    );
    for (const source of sources) {
      const { requires, ensures } = types.contract(source.def);
      this.clauses(source, kind === "precondition" ? requires : ensures, 1);
    }
    const body = kind === "precondition" && def.spec.transparent ? checkedBody(types, def) : undefined;
    if (body) this.running(def, args, body.value);
    const { params, result } = types.signature(def);
    for (const ty of kind === "postcondition" ? [...params, result] : []) {
      this.add({ kind: "inv", ty: this.within(def, args, ty) }, 1);
    }
  }

  read(notion: Notion): void {
    if ("ty" in notion) this.ofType(notion.kind, notion.ty);
    else if (notion.kind === "logic") this.ofLogic(notion.instance);
    else this.ofProgram(notion.kind, notion.instance);
  }
}

/** What `notion` is defined by. What cannot be typed gives no axioms either. */
export function stepsFrom(types: Types, env: Env, notion: Notion): readonly Step[] {
  const reader = new Reader(types, env);
  attempt(() => reader.read(notion));
  return reader.steps;
}
