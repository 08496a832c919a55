// What one name means in one module: its own items first, then its imports, then its globs. Imports are followed on
// demand, so no fixed point is needed, and a cycle only cuts off the route that met it.
import { memo } from "../../../../shared/src/util";
import { derived } from "../../db/queries";
import type * as ast from "../../syntax/ast";
import { LIMITS } from "../../syntax/limits";
import { GENERATED } from "../../syntax/tokens";
import { type BrokenDef, canSee, type Def, type Namespace, type Reach } from "../defs";
import type { CrateState, Harvest } from "../crate-state";
import {
  ANY_WORD,
  type Binding,
  brokenDef,
  flatten,
  type ImportEntry,
  type MacroUse,
  Module,
  unseenDef,
} from "../modules";
import { isSettled, remembered, settled } from "./settled";

export const NAMESPACES: readonly Namespace[] = ["type", "value", "macro"];

/** Names that Creusot's library exports only as procedural macros. Importing one must hide no type or variable. */
export const PROCEDURAL = new Set(
  `requires ensures invariant variant check logic trusted opaque builtin open_inv_result bitwise_proof maintains erasure
  constant proof_assert snapshot ghost ghost_let pearlite extern_spec declare_namespace predicate law open pure
  terminates gh transparent may_panic pledge`.split(/\s+/),
);

function cached(module: Module, owner: object, key: string, compute: () => Binding | undefined): Binding | undefined {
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

export function narrower(a: Reach, b: Reach): Reach {
  return a === "public" || (b !== "public" && canSee(b, a)) ? b : a;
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
function unlessRivalled(first: Binding | undefined, second: Binding | undefined): Binding | undefined {
  if (!first || !second) return first ?? second;
  const doubt = first.doubt ?? second.doubt;
  if (!doubt || first.def === second.def) return first.def.kind === "broken" ? second : first;
  return { def: doubt, reach: first.reach, doubt };
}

/** A module's own item or named import. */
function own(module: Module, name: string, namespace: Namespace): Binding | undefined {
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

function variantOf(def: Def, name: string, namespace: Namespace): Binding | undefined {
  if (def.kind !== "adt" || def.ast.kind !== "enum" || namespace === "macro") return undefined;
  const variant = def.variants.find((each) => each.name === name);
  return variant && { def: variant, reach: def.visibility };
}

/** Where a chain of globs leads. What it brings must be visible in all of `within`, and reaches no further than `reach`. */
interface Route {
  readonly target: Def;
  readonly within: Module;
  readonly reach: Reach;
  readonly doubt?: Binding["doubt"];
}

function commonAncestor(a: Module, b: Module): Module | undefined {
  if (canSee(b, a)) return a;
  return a.scope === a ? undefined : commonAncestor(a.scope, b);
}

interface Glob {
  readonly target: Def | undefined;
  readonly reach: Reach;
  /** What the library adds to a module of std comes only with a glob of Creusot's path for that module. */
  readonly bringsAdditions: boolean;
  readonly doubt: Binding["doubt"];
}

function globOf(entry: ImportEntry): Glob {
  const bringsAdditions = entry.module.crate.isLibrary || entry.path[0]?.name.startsWith("creusot") === true;
  return { target: imported(entry, "type")?.def, reach: entry.reach, bringsAdditions, doubt: entry.doubt };
}

/** The globs of `module` that can be seen from `within`. */
function globsOf(module: Module, within: Module): readonly Glob[] {
  const isSeen = ({ reach }: Pick<Glob, "reach">): boolean => canSee(within, reach);
  if (!isSettled(module)) return module.globs.filter(isSeen).map(globOf);
  return settled(module, "globs", () => module.globs.map(globOf)).filter(isSeen);
}

function brings({ target, bringsAdditions }: Glob, name: string, namespace: Namespace): boolean {
  return bringsAdditions || namespace === "macro" || !(target instanceof Module && target.isAddition(name));
}

/** Searches the globs of `module`, and theirs in turn, breadth first. */
function globbed(module: Module, name: string, namespace: Namespace): Binding | undefined {
  const queue: Route[] = [{ target: module, within: module, reach: "public" }];
  const seen = new Map<Def, Route[]>();
  let best: Binding | undefined;
  // In a lazy crate no error says that a macro was not expanded, and what that defines would hide what a glob brings.
  let covering: Module | undefined;
  for (const route of queue) {
    const { target, within } = route;
    const found = target instanceof Module ? own(target, name, namespace) : variantOf(target, name, namespace);
    if (found && canSee(within, found.reach)) {
      const { def } = found;
      const reach = narrower(route.reach, found.reach);
      const doubt = route.doubt ?? found.doubt;
      if (best && (best.doubt ?? doubt)) {
        best = unlessRivalled(best, { def, reach, doubt });
      } else if (best && best.def !== def && best.def.kind !== "broken" && def.kind !== "broken") {
        const message = `\`${name}\` comes from more than one glob import; import it by name`;
        return { def: unseenDef(module, { name, span: module.span }, message), reach };
      } else if (!best || (best.def === def ? narrower(best.reach, reach) === best.reach : def.kind !== "broken"))
        best = { def, reach, doubt };
    }
    if ((found && !found.doubt) || !(target instanceof Module)) continue;
    if (target.unread.has(name) || target.unread.has(ANY_WORD)) covering ??= target;
    // Across crates there is no common ancestor, and only what is public gets through.
    const wider = commonAncestor(within, target) ?? within;
    for (const glob of globsOf(target, within)) {
      const next = glob.target;
      if (!next || !brings(glob, name, namespace)) continue;
      const reach = narrower(route.reach, glob.reach);
      const routes = memo(seen, next, () => []);
      if (routes.some((each) => each.within === wider && narrower(reach, each.reach) === reach)) continue;
      const onward = { target: next, within: wider, reach, doubt: route.doubt ?? glob.doubt };
      routes.push(onward);
      queue.push(onward);
    }
  }
  if (!best || !covering || best.def.scope === covering) return best;
  const message = `Portent cannot tell what \`${name}\` is in \`${covering.crate.name}\`: ${covering.hidden}`;
  return { ...best, def: unseenDef(module, { name, span: module.span }, message) };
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
function editionOf({ crate }: Module, { mark }: ast.Ident): number {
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

export function printPath(path: readonly ast.Ident[]): string {
  return path.map((ident) => ident.name).join("::");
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

function importStart(entry: ImportEntry, first: ast.Ident, namespace: Namespace): Def | undefined {
  const { module } = entry;
  const [textual, other] = namespace === "macro" ? (entry.textual?.() ?? []) : [];
  if (other) return unseenDef(module, first, `Portent cannot tell which macro named \`${first.name}\` is imported`);
  // The older reading is tried first, and the newer one still serves the macros of newer crates.
  const isRooted = entry.global || editionOf(module, first) < 2018;
  const found = textual ?? pathStart(module, first, namespace, isRooted);
  return found ?? (entry.global || !isRooted ? undefined : lexical(module, first.name, namespace));
}

function unknownStart({ module, path }: ImportEntry, first: ast.Ident): Def {
  const reason = hiddenReason(module) ?? hiddenReason(module.named);
  if (module.crate.source.loose || reason) {
    return unseenDef(
      module,
      first,
      `\`${printPath(path)}\` comes from \`${first.name}\`, which is out of Portent's sight`,
    );
  }
  const message = `cannot find \`${first.name}\`; if it is a crate, add it to Cargo.toml`;
  return brokenDef(module, first, { severity: "error", code: "E0432", message, span: first.span });
}

function follow(entry: ImportEntry, namespace: Namespace): Def | undefined {
  const { module } = entry;
  const viaSelf = entry.path.length > 1 && entry.path.at(-1)?.name === "self";
  const path = viaSelf ? entry.path.slice(0, -1) : entry.path;
  const namespaces: readonly Namespace[] = viaSelf || entry.glob ? ["type"] : NAMESPACES;
  const [first = { name: "crate", span: entry.span }] = path;
  if (!namespaces.includes(namespace)) return undefined;
  if (path.length <= 1) {
    const found = importStart(entry, first, namespace);
    if (found || namespaces.some((other) => importStart(entry, first, other))) return found;
    return namespace === "type" ? unknownStart(entry, first) : undefined;
  }
  let def = importStart(entry, first, "type") ?? unknownStart(entry, first);
  for (const [index, ident] of path.entries()) {
    if (index > 0 && def.kind === "broken" && def.isProcMacro && namespace !== "macro") return undefined;
    if (index === 0 || def.kind === "broken") continue;
    const container = def;
    const visible = (space: Namespace): Def | undefined => {
      if (ident.name === "super" && container instanceof Module) return keywordModule(container, ident);
      const found = member(container, ident.name, space);
      return found && canSee(module, found.reach) ? found.def : undefined;
    };
    const isLast = index === path.length - 1;
    const found = visible(isLast ? namespace : "type");
    if (!found && isLast && namespaces.some(visible)) return undefined;
    const isPrivate = (): boolean => NAMESPACES.some((space) => member(container, ident.name, space));
    def = found ?? missing(module, container, path.slice(0, index + 1), "E0432", isPrivate());
  }
  const isProcedural = first.name.startsWith("creusot") && PROCEDURAL.has(path.at(-1)?.name ?? "") && !entry.glob;
  return def.kind === "broken" && isProcedural ? undefined : def;
}

/** The name that an import binds. A glob has none. */
export function importedName({ glob, rename, path }: ast.Import): ast.Ident | undefined {
  return glob ? undefined : (rename ?? path.findLast(({ name }) => name !== "self"));
}

/** What an import brings into one namespace. One that leads nowhere brings a `BrokenDef` that says why. */
export function imported(entry: ImportEntry, namespace: Namespace): Binding | undefined {
  return cached(entry.module, entry, namespace, () => {
    const def = follow(entry, namespace);
    const { reach, doubt } = entry;
    // What it names may be missing from a build in which the import is too.
    return def && { def: def.kind === "broken" ? (doubt ?? def) : def, reach, doubt };
  });
}
