// What one name means in one module: its own items first, then its imports, then its globs. Imports are followed on
// demand, so no fixed point is needed, and a cycle only cuts off the route that met it.
import { memo } from "../../../../shared/src/util";
import { derived } from "../../db/queries";
import type * as ast from "../../syntax/ast";
import { LIMITS } from "../../syntax/limits";
import { GENERATED } from "../../syntax/tokens";
import type { Def, Namespace } from "../defs";
import type { CrateState, Harvest } from "../crate-state";
import { type Binding, flatten, type MacroUse, Module } from "../modules";
import { isSettled, remembered, settled } from "./settled";
import { globbed } from "./globs";
import { imported } from "./imports";

export const NAMESPACES: readonly Namespace[] = ["type", "value", "macro"];

export function cached(
  module: Module,
  owner: object,
  key: string,
  compute: () => Binding | undefined,
): Binding | undefined {
  const table = memo(module.lookups, owner, () => new Map<string, Binding | undefined>());
  if (table.has(key)) return table.get(key);
  const { search } = module.crate.library;
  const { active, provisional } = search;
  const running = memo(active, owner, () => new Set<string>());
  if (running.has(key) || provisional.get(owner)?.has(key) || search.depth > 2 * LIMITS.nesting) {
    search.cycles++;
    return undefined;
  }
  const before = search.cycles;
  running.add(key);
  search.depth++;
  try {
    const found = compute();
    const isCertain =
      (found !== undefined && found.def.kind !== "broken") || search.cycles === before || search.depth === 1;
    if (isCertain) table.set(key, found);
    else memo(provisional, owner, () => new Set<string>()).add(key);
    return isCertain ? found : undefined;
  } finally {
    running.delete(key);
    if (--search.depth === 0) {
      active.clear();
      provisional.clear();
    }
  }
}

/** The modules outside blocks that declare or import each name. */
const bindersIn = derived(({ defs }: Harvest): ReadonlyMap<string, readonly Module[]> => {
  const binders = new Map<string, Module[]>();
  for (const module of flatten(defs).filter((def) => def instanceof Module)) {
    for (const table of [...Object.values(module.names), module.imports]) {
      for (const name of table.keys()) memo(binders, name, () => []).push(module);
    }
  }
  return binders;
});

/** One question serves all the modules of a crate, so that few are asked again when it changes. */
function bindingsOf(
  crate: CrateState,
  name: string,
  namespace: Namespace,
): readonly (readonly [Module, Binding | undefined])[] {
  return settled(crate.root, `bindings ${namespace} ${name}`, () =>
    (bindersIn(crate.collection()).get(name) ?? []).map((module) => [module, own(module, name, namespace)] as const),
  );
}

/** One of two meanings of a name, of which either may not be compiled. */
export function unlessRivalled(first: Binding | undefined, second: Binding | undefined): Binding | undefined {
  if (!first || !second) return first ?? second;
  const doubt = first.doubt ?? second.doubt;
  if (!doubt || first.def === second.def) return first.def.kind === "broken" ? second : first;
  return { def: doubt, reach: first.reach, doubt };
}

/** A module's own item or named import. */
export function own(module: Module, name: string, namespace: Namespace): Binding | undefined {
  if (module.isRefilled && isSettled(module))
    return bindingsOf(module.crate, name, namespace).find(([each]) => each === module)?.[1];
  module.load(name);
  const item = module.names[namespace].get(name);
  if (item && !item.doubt) return item;
  const entries = module.imports.get(name) ?? [];
  if (item || entries.some(({ doubt }) => doubt))
    return [item, ...entries.map((entry) => imported(entry, namespace))].reduce(unlessRivalled);
  let unseen: Binding | undefined;
  for (const entry of entries) {
    const found = imported(entry, namespace);
    if (found && found.def.kind !== "broken") return found;
    unseen ??= found;
  }
  return unseen;
}

export function variantOf(def: Def, name: string, namespace: Namespace): Binding | undefined {
  if (def.kind !== "adt" || def.ast.kind !== "enum" || namespace === "macro") return undefined;
  const variant = def.variants.find((each) => each.name === name);
  return variant && { def: variant, reach: def.visibility };
}

/** What `container::name` means, whoever may see it. */
export function member(container: Def, name: string, namespace: Namespace): Binding | undefined {
  if (!(container instanceof Module)) return variantOf(container, name, namespace);
  return remembered(container, `${namespace} ::${name}`, () => memberOf(container, name, namespace));
}

function memberOf(container: Module, name: string, namespace: Namespace): Binding | undefined {
  const found = own(container, name, namespace);
  if (found && !found.doubt) return found;
  if (isSettled(container)) return globbed(container, name, namespace);
  if (container.globs.length === 0) return found;
  // Imports that lead nowhere would otherwise search each other's globs over and over.
  const isHopeless =
    container.crate.library.search.depth > 0 &&
    !container.crate.isLibrary &&
    ![...container.crate.known.values()].some(
      (crate) => crate.declared.has(name) || (crate.isLazy && crate !== container.crate),
    );
  if (isHopeless) return undefined;
  return cached(container, container, namespace + name, () => globbed(container, name, namespace));
}

/** The library's preludes. All of `creusot_contracts` served as one. */
export function preludes(crate: CrateState): Module[] {
  return ["std", "creusot_std", ...(crate.legacy ? ["creusot_contracts"] : [])].flatMap((name) => {
    const top = member(crate.library.root, name, "type");
    const prelude = name === "creusot_contracts" ? top?.def : top && member(top.def, "prelude", "type")?.def;
    return prelude instanceof Module ? [prelude] : [];
  });
}

function fallback(scope: Module, name: string, namespace: Namespace): Def | undefined {
  const { crate } = scope;
  const prelude = settled(scope, "prelude", () => scope.prelude);
  const macroUses = settled(crate.root, "macro uses", () => crate.macroUses);
  const offering = ({ def, only }: MacroUse): Def[] => (only.length === 0 || only.includes(name) ? [def] : []);
  const sources = namespace === "macro" ? [...macroUses.flatMap(offering), crate.library.root] : [];
  // Even `#[no_implicit_prelude]` leaves the macros.
  const first = prelude === "none" && namespace !== "macro" ? 1 : 0;
  for (const module of [...sources, ...preludes(crate).slice(first)]) {
    const found = member(module, name, namespace);
    if (found?.reach === "public") return found.def;
  }
  return undefined;
}

function externNamed(crate: CrateState, name: string): Def | undefined {
  if (!isSettled(crate.root)) return crate.externs.get(name);
  return settled(crate.root, "externs", () => [...crate.externs]).find(([each]) => each === name)?.[1];
}

/** What a name means where it is written in `scope`. */
export function lexical(scope: Module, name: string, namespace: Namespace): Def | undefined {
  return remembered(scope, `${namespace} ${name}`, () => lexicalIn(scope, name, namespace));
}

export const PRIMITIVE = /^(?:[iu](?:8|16|32|64|128|size)|f(?:16|32|64|128)|bool|char|str)$/;

function lexicalIn(scope: Module, name: string, namespace: Namespace): Def | undefined {
  const { depth } = scope.crate.library.search;
  const external = namespace === "type" ? externNamed(scope.crate, name) : undefined;
  for (let at = scope; ; at = at.scope) {
    // An import through a name that both a glob and a crate give is an error in Rust, so the crate may go first.
    const found = external && depth > 0 ? own(at, name, namespace) : member(at, name, namespace);
    if (found && !found.doubt) return found.def;
    if (!found && at.anonymous) continue;
    const outer = at.anonymous ? lexicalIn(at.scope, name, namespace) : (external ?? fallback(scope, name, namespace));
    if (!found) return outer;
    // Without a constant or a variant of its name, a pattern would bind a variable.
    const isMatched = found.def.kind === "const" || found.def.kind === "variant";
    const hidesPrimitive = namespace === "type" && found.def.kind !== "module" && PRIMITIVE.test(name);
    return outer === found.def || !(outer ?? (isMatched || hidesPrimitive)) ? found.def : found.doubt;
  }
}

/** The module that `self`, `super`, `crate` or `$crate` means at the start of a path. */
export function keywordModule(scope: Module, ident: ast.Ident): Module | undefined {
  switch (ident.name) {
    case "self":
      return scope.named;
    case "super":
      return scope.named === scope.crate.root ? undefined : scope.named.scope.named;
    case "crate":
      return scope.crate.root;
    case "$crate":
      return scope.crate.known.get(ident.mark?.crate ?? "")?.root;
    default:
      return undefined;
  }
}

/** The edition of the crate in which a name was written, which may be that of a macro. */
export function editionOf({ crate }: Module, { mark }: ast.Ident): number {
  return mark?.edition ?? crate.edition;
}

/** What the first name of a path means. `global` says that the path starts with `::`. */
export function pathStart(scope: Module, ident: ast.Ident, namespace: Namespace, global: boolean): Def | undefined {
  const { crate } = scope;
  const keyword = keywordModule(scope, ident);
  if (keyword) return namespace === "type" ? keyword : undefined;
  if (!global) return lexical(scope, ident.name, namespace);
  if (ident.mark?.crate === GENERATED) return member(crate.library.root, ident.name, namespace)?.def;
  const own = editionOf(scope, ident) < 2018 ? member(crate.root, ident.name, namespace)?.def : undefined;
  return own ?? (namespace === "type" ? externNamed(crate, ident.name) : undefined);
}

export function printPath(path: readonly ast.Ident[]): string {
  return path.map((ident) => ident.name).join("::");
}
