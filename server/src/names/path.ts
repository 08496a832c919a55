// The names by which definitions are shown.
import type * as ast from "../syntax/ast";
import { spanText } from "../syntax/span";
import type { Def } from "./defs";
import { tables } from "./modules";

function typeName(type: ast.Type): string {
  if (type.kind === "path") return type.path.segments.at(-1)?.ident.name ?? "_";
  if (type.kind === "ref") return `&${type.mutable ? "mut " : ""}${typeName(type.to)}`;
  if (type.kind === "slice") return `[${typeName(type.element)}]`;
  if (type.kind === "tuple") return `(${type.elements.map(typeName).join(", ")})`;
  return spanText(type.span).replace(/\s+/g, " ");
}

function segments(def: Def): string[] {
  if (def.scope === def) return [];
  if (def.kind === "module" && def.anonymous) return segments(tables(def).holder ?? def.scope);
  if (def.kind === "variant") return def.adt.ast.kind === "enum" ? [...segments(def.adt), def.name] : segments(def.adt);
  const parent = "owner" in def && def.owner ? def.owner : def.scope;
  return [...segments(parent), def.kind === "impl" ? typeName(def.ast.self) : def.name];
}

/** The path of a definition within its crate, such as `stack::Stack::pop`. A method of an impl goes under its type. */
export function qualifiedName(def: Def): string {
  return segments(def).join("::");
}
