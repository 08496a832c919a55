// Writes a replayed counterexample as a `#[test]` that fails for the same reason.
import { nth } from "../../../shared/src/util";
import type { GoalKind, Input } from "../goals/theory/goal";
import { printConstructor } from "../logic/print";
import type { Sort } from "../logic/term";
import { printValue, type Value } from "../logic/value";
import type { FnDef } from "../names/defs";
import { locate } from "../syntax/span";
import { substitute } from "../types/subst";
import type { Ty } from "../types/ty";
import type { Types } from "../types/types";
import { type Failure, isBug } from "./failure";
import type { Edit } from "./fixes/context";
import { newlineOf } from "./lines";

export const PANICS: readonly GoalKind[] = ["overflow", "division", "shift", "bounds", "unwrap", "panic"];
const MAX_ELEMENTS = 64;

/** The call that a confirmed counterexample stands for. Nothing when an input cannot be written as an expression. */
export function callFor(
  types: Types,
  def: FnDef,
  inputs: readonly Input[],
  failure: Failure,
): { readonly callee: string; readonly args: readonly string[] } | undefined {
  const callee = calleeName(types, def);
  // A compiled stub gives no results.
  if (!isBug(failure) || failure.counterexample.returned || callee === undefined) return undefined;
  const args = inputs.map(({ ty, term }) => {
    const value = failure.witness.model.evaluate(term);
    return value === undefined ? undefined : expression(types, value, ty, term.sort);
  });
  return args.every((arg) => arg !== undefined) ? { callee, args } : undefined;
}

/** Nothing when there is no such call, or the failure is not one that a compiled program can see. */
export function testFor(
  types: Types,
  def: FnDef,
  inputs: readonly Input[],
  failure: Failure,
  text: string,
): Edit | undefined {
  const { goal } = failure.witness;
  const written = callFor(types, def, inputs, failure);
  if (!written) return undefined;
  const { callee, args } = written;
  const call = `${callee}(${args.join(", ")})`;
  const { result } = failure.counterexample.values;
  const onlyResult = isScalar(types.signature(def).result) && !args.some((arg) => arg.includes("&mut"));
  let body: string;
  if (PANICS.includes(goal.kind)) body = `let _ = ${call};`;
  else if (goal.kind === "postcondition" && onlyResult && result !== undefined)
    body = `assert_ne!(${call}, ${result});`;
  else return undefined;

  let name = `${def.name}_counterexample`;
  for (let number = 2; text.includes(`fn ${name}(`); number++) name = `${def.name}_counterexample_${number}`;
  return placed(def, ["#[test]", `fn ${name}() {`, `    ${body}`, "}"], text);
}

function isScalar({ kind }: Ty): boolean {
  return kind === "int" || kind === "bool" || kind === "char";
}

function calleeName(types: Types, def: FnDef): string | undefined {
  if (def.spec.logic || def.scope.anonymous || def.ast.modifiers.includes("unsafe")) return undefined;
  if (!def.owner) return def.name;
  const self = def.owner.kind === "impl" ? types.implHeader(def.owner).self : undefined;
  return self?.kind === "adt" ? `${self.def.name}::${def.name}` : undefined;
}

/** After the function, or after the impl that holds it, so that private names are in scope. */
export function placed(def: FnDef, lines: readonly string[], text: string): Edit | undefined {
  const last = def.owner?.members.at(-1) ?? def;
  const tail = last.kind === "fn" && last.ast.body ? last.ast.body.span : last.ast.span;
  const closing = def.owner ? /^(?:\s|;|\/\/.*)*\}/.exec(text.slice(locate(tail).end))?.[0].length : 0;
  if (closing === undefined) return undefined;
  const { start } = locate((def.owner ?? def).ast.span);
  const indent = /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", start) + 1, start))?.[0] ?? "";
  const at = locate(tail).end + closing;
  const newline = newlineOf(text);
  return { start: at, end: at, newText: newline + lines.map((line) => newline + indent + line).join("") };
}

function expression(types: Types, value: Value, ty: Ty, sort: Sort): string | undefined {
  const all = (parts: readonly (string | undefined)[]): readonly string[] | undefined =>
    parts.every((part) => part !== undefined) ? parts : undefined;
  const around = (before: string, inner: string | undefined, after = ""): string | undefined =>
    inner && before + inner + after;
  if (ty.kind === "ref" && !ty.mutable) return around("&", expression(types, value, ty.to, sort));
  const library = ty.kind === "adt" && ty.def.crate.isLibrary ? ty.def.name : undefined;
  if (ty.kind === "adt" && library === "Box")
    return around("Box::new(", expression(types, value, nth(ty.args, 0), sort), ")");
  if (typeof value !== "object" || value.kind === "float")
    return ty.kind === "adt" ? undefined : printValue(value, sort);
  // Any type will do for a parameter, if it meets the bounds; an integer meets most.
  if (value.kind === "opaque") return ty.kind === "param" ? `${value.index}_i32` : undefined;
  if (value.kind === "seq" && "element" in sort && value.items.length <= MAX_ELEMENTS) {
    const element = "element" in ty ? ty.element : ty.kind === "adt" && library === "Vec" ? ty.args[0] : undefined;
    if (element?.kind === "param" && value.items.length === 0) return library ? "Vec::<i32>::new()" : "[0_i32; 0]";
    const items = element && all(value.items.map((item) => expression(types, item, element, sort.element)));
    return items && `${library ? "vec!" : ""}[${items.join(", ")}]`;
  }
  if (value.kind !== "data") return undefined;
  const { ctor, fields } = value;
  const field = (index: number, fieldTy: Ty): string | undefined =>
    expression(types, nth(fields, index), fieldTy, nth(ctor.fields, index).sort);
  if (ty.kind === "ref") return around("&mut ", field(0, ty.to));
  const parts = all(fieldTypes(types, ty, ctor.index)?.map((fieldTy, index) => field(index, fieldTy)) ?? [undefined]);
  if (!parts || (library !== undefined && library !== "Option" && library !== "Result")) return undefined;
  const prefix = ty.kind === "adt" && !library && ctor.sort.role === "enum" ? `${ty.def.name}::` : "";
  return prefix + printConstructor(ctor, parts);
}

function fieldTypes(types: Types, ty: Ty, variant: number): readonly Ty[] | undefined {
  if (ty.kind !== "adt") return ty.kind === "tuple" ? ty.elements : undefined;
  const substitution = types.substitution(ty.def, ty.args);
  return ty.def.variants[variant]?.fields.map((field) => substitute(types.fieldType(field), substitution));
}
