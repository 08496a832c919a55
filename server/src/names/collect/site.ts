// Where items are being read, and how one is entered under its name there.
import type * as ast from "../../syntax/ast";
import { reject, unsupported } from "../../syntax/diagnostic";
import type { Span } from "../../syntax/span";
import type { Undecided } from "../attributes/cfg";
import type { Def, Namespace, Reach } from "../defs";
import { type DefList, Module } from "../modules";
import type { Place } from "./module-files";

/** Where items are being read. */
export interface Site extends Place {
  readonly module: Module;
  readonly defs: DefList;

  /** The macro call that the items come from. */
  readonly call?: Span;
  /** The items lie in a block that a macro has put together. */
  readonly reordered?: boolean;
  /** Why the items may not be compiled. */
  readonly doubt?: Undecided;
}

export function addBroken({ module, defs }: Site, def: Def & { kind: "broken" }): void {
  defs.push(def);
  if (def.name === "_") module.hidden ??= "an item of this module could not be read";
  for (const namespace of def.isFunction ? (["value"] as const) : (["type", "value"] as const)) {
    if (def.name !== "_" && !module.names[namespace].has(def.name))
      module.define(namespace, def.name, { def, reach: "public" });
  }
}

export function bind(
  module: Module,
  namespace: Namespace,
  def: Def,
  reach: Reach = def.visibility,
  ident: ast.Ident = def,
): void {
  if (ident.name === "_") return;
  const other = module.names[namespace].get(ident.name)?.def;
  if (other && other.kind !== "broken" && !module.names[namespace].get(ident.name)?.doubt) {
    if (module.hidden) unsupported(ident.span, `\`${ident.name}\` is defined twice, and ${module.hidden}`);
    reject(ident.span, "E0428", `\`${ident.name}\` is defined twice`, [{ span: other.span, message: "first here" }]);
  }
  module.define(namespace, ident.name, { def, reach });
}
