// The names that may mean something in a module, for completion. A lookup of each tells whether it does.
import type { Def, ModuleDef } from "../defs";
import { preludes } from "./lookup";
import { imported } from "./imports";
import { Module, tables } from "../modules";

/** What may follow `container::`. */
export function namesIn(container: Def, seen: Set<Def> = new Set()): string[] {
  if (seen.has(container)) return [];
  seen.add(container);
  if (container.kind === "adt") return container.variants.map(({ name }) => name);
  if (!(container instanceof Module)) return [];
  container.load();
  const { names, imports, globs } = container;
  const own = [...container.shelved(), ...names.type.keys(), ...names.value.keys(), ...imports.keys()];
  return [...own, ...globs.flatMap((glob) => imported(glob, "type")?.def ?? []).flatMap((def) => namesIn(def, seen))];
}

/** What may start a path in `scope`. */
export function namesAround(scope: ModuleDef): string[] {
  const modules = [tables(scope)];
  for (const each of modules) if (each.anonymous) modules.push(each.scope);
  const { crate } = tables(scope);
  const seen = new Set<Def>();
  return [...[...modules, ...preludes(crate)].flatMap((each) => namesIn(each, seen)), ...crate.externs.keys()];
}
