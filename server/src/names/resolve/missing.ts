// A name that is not found: whether it is an error, or may lie out of Portent's sight.
import type * as ast from "../../syntax/ast";
import type { BrokenDef, Def } from "../defs";
import { brokenDef, Module, unseenDef } from "../modules";
import { settled } from "./settled";
import { imported } from "./imports";
import { printPath } from "./lookup";

/** Why names may be missing from a module, if there is a reason: part of it, or of what it imports, is out of sight. */
export function hiddenReason(module: Module): string | undefined {
  return settled(module, "hidden", () => hiddenFrom(module, new Set()));
}

function hiddenFrom(module: Module, seen: Set<Module>): string | undefined {
  if (seen.has(module)) return undefined;
  seen.add(module);
  if (module.hidden) return module.hidden;
  if (module.crate.isLibrary) {
    return seen.size > 1 && module.name === "prelude"
      ? undefined
      : "Portent's library does not have all of `std` and `creusot_std`";
  }
  for (const glob of module.globs) {
    const target = imported(glob, "type")?.def;
    const reason = target instanceof Module ? hiddenFrom(target, seen) : undefined;
    if (reason) return reason;
    if (!target || target.kind === "broken") return `\`${printPath(glob.path)}::*\` is out of Portent's sight`;
  }
  return undefined;
}

/** Whether a glob of the module, or of one that it imports, leads to something out of sight. */
export function hasUnseenGlob(module: Module): boolean {
  return settled(module, "unseen glob", () => globsUnseen(module, new Set()));
}

function globsUnseen(module: Module, seen: Set<Module>): boolean {
  if (module.crate.isLibrary || seen.has(module)) return false;
  seen.add(module);
  return module.globs.some((glob) => {
    const target = imported(glob, "type")?.def;
    return target instanceof Module ? globsUnseen(target, seen) : target?.kind !== "adt";
  });
}

/** Stands for `path`, whose last name `container` does not have, or does not show to `scope`. */
export function missing(
  scope: Module,
  container: Def,
  path: readonly ast.Ident[],
  code: string,
  isPrivate: boolean,
): BrokenDef {
  const ident = path.at(-1) ?? container;
  const text = printPath(path.filter(({ name }) => name !== "$crate"));
  if (container.crate.isLibrary) return unseenDef(scope, ident, `\`${text}\` is not in Portent's library`);
  const reason = container instanceof Module ? hiddenReason(container) : undefined;
  if (reason) return unseenDef(scope, ident, `cannot find \`${text}\`: ${reason}`);
  if (container.crate.isLazy) return unseenDef(scope, ident, `Portent finds no \`${text}\` that is public`);
  const message = isPrivate ? `\`${text}\` is private` : `cannot find \`${ident.name}\` in \`${container.name}\``;
  return brokenDef(scope, ident, { severity: "error", code: isPrivate ? "E0603" : code, message, span: ident.span });
}
