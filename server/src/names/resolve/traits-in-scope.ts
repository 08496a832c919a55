// The traits whose methods a scope can call.
import { Refusal, unsupported } from "../../syntax/diagnostic";
import { type BrokenDef, canSee, type TraitDef } from "../defs";
import { member, preludes } from "./lookup";
import { imported } from "./imports";
import { type Binding, Module, TRAITS } from "../modules";
import { settled } from "./settled";

/** The edition in which a trait joined std's prelude. */
const SINCE: ReadonlyMap<string, number> = new Map([
  ["TryFrom", 2021],
  ["TryInto", 2021],
  ["FromIterator", 2021],
  ["Future", 2024],
  ["IntoFuture", 2024],
]);

/** The traits of std's prelude that the prelude of `core` lacks. */
const ALLOCATING: readonly string[] = ["ToOwned", "ToString"];

/** A trait under the name that brings it, which may be `_`, and with the reason why that may not be compiled. */
type Named = readonly [name: string, trait: TraitDef, doubt?: Binding["doubt"]];

interface Brought {
  readonly traits: Named[];
  /** The library's modules that globs lead to. They are searched for one method at a time, as most is never needed. */
  readonly libraries: (readonly [Module, Binding["doubt"]])[];
}

/**
 * The traits that `start` declares or imports and that `viewer` may see, hidden by another name or not. With `only`, the
 * library's items of other names stay unread.
 */
function brought(start: Module, viewer: Module, only?: ReadonlySet<string>): Brought {
  const found: Brought = { traits: [], libraries: [] };
  const modules = new Map<Module, Binding["doubt"]>([[start, undefined]]);
  for (const [module, doubt] of modules) {
    const add = (binding: Binding | undefined, name: string): void => {
      if (binding?.def.kind === "trait" && canSee(viewer, binding.reach))
        found.traits.push([name, binding.def, doubt ?? binding.doubt]);
    };
    if (module.crate.isLibrary && !start.crate.isLibrary) {
      found.libraries.push([module, doubt]);
      continue;
    }
    module.load();
    for (const name of only ?? [TRAITS]) module.load(name);
    if (only) for (const name of only) add(module.names.type.get(name), name);
    else module.names.type.forEach(add);
    for (const [name, entries] of module.imports) {
      for (const entry of entries) {
        const isWanted = only?.has(entry.path.at(-1)?.name ?? "") ?? true;
        if (isWanted && canSee(viewer, entry.reach)) add(imported(entry, "type"), name);
      }
    }
    for (const glob of module.globs) {
      const target = canSee(viewer, glob.reach) ? imported(glob, "type")?.def : undefined;
      if (target instanceof Module && !modules.has(target)) modules.set(target, doubt ?? glob.doubt);
    }
  }
  return found;
}

/** What one module or block brings into scope, apart from those around it. */
function broughtInto(scope: Module, only: ReadonlySet<string> | undefined): readonly Named[] {
  if (scope.crate.isLibrary) return brought(scope, scope, only).traits;
  const { traits, libraries } = settled(scope, "traits", () => brought(scope, scope));
  const fromLibrary = ([module, doubt]: Brought["libraries"][number]): Named[] =>
    brought(module, scope, only).traits.map(([name, trait]) => [name, trait, doubt]);
  return [...traits, ...libraries.flatMap(fromLibrary)];
}

function levelsOf(scope: Module): Module[] {
  return scope.anonymous ? [scope, ...levelsOf(scope.scope)] : [scope];
}

/** Whether the trait is in scope only because Creusot's prelude is always open here. To rustc it is not in scope. */
export function isUnimported(scope: Module, trait: TraitDef): boolean {
  if (!trait.crate.isLibrary || scope.crate.isLibrary) return false;
  const [std, ...creusot] = preludes(scope.crate);
  const only = new Set([trait.name]);
  const isIn = (all: readonly Named[]): boolean => all.some(([, each]) => each === trait);
  const offers = (prelude: Module): boolean => isIn(brought(prelude, scope, only).traits);
  return creusot.some(offers) && !(std && offers(std)) && !levelsOf(scope).some((at) => isIn(broughtInto(at, only)));
}

/** A method, with the library's traits that have one of its name. */
export interface Wanted {
  readonly name: string;
  readonly inLibrary: readonly TraitDef[];
}

/** With `wanted`, only the traits that have it. */
export function traitsInScope(scope: Module, wanted?: Wanted): readonly TraitDef[] {
  const only = wanted && new Set(wanted.inLibrary.map(({ name }) => name));
  const hasIt = ([, trait]: Named): boolean =>
    !wanted ||
    (trait.crate.isLibrary
      ? wanted.inLibrary.includes(trait)
      : [...trait.members, ...trait.broken.filter(({ undecided }) => undecided)].some(
          ({ name }) => name === wanted.name,
        ));
  const certain = new Set<TraitDef>();
  // Two globs bring their names, or something out of sight does. rustc may or may not leave them in scope.
  const doubtful: TraitDef[] = [];
  const undecided = new Map<TraitDef, BrokenDef>();
  for (const level of levelsOf(scope)) {
    for (const [name, trait, doubt] of broughtInto(level, only).filter(hasIt)) {
      const unsure =
        wanted && !trait.crate.isLibrary && trait.broken.find((each) => each.undecided && each.name === wanted.name);
      if (unsure) throw new Refusal(unsure.diagnostic);
      if (doubt) {
        undecided.set(trait, doubt);
        continue;
      }
      const meant = name === "_" ? trait : member(level, name, "type")?.def;
      if (meant === trait) certain.add(trait);
      else if (meant?.kind === "broken") doubtful.push(trait);
    }
  }
  const [ofStd = [], ...ofCreusot] = preludes(scope.crate).map((each) =>
    brought(each, scope, only).traits.filter(hasIt),
  );
  // A trait of a prelude stays in scope when its name is hidden.
  const prelude = settled(scope.named, "prelude", () => scope.named.prelude);
  for (const [name, trait] of ofStd) {
    const isLeftOut = prelude === "none" || (prelude === "core" && ALLOCATING.includes(name));
    if (!isLeftOut && scope.crate.edition >= (SINCE.get(name) ?? 0)) certain.add(trait);
  }
  // rustc does not see those of Creusot's prelude that nothing imports.
  const implicit = ofCreusot.flat().flatMap(([, trait]) => (ofStd.some(([, each]) => each === trait) ? [] : trait));
  if (!wanted) return [...new Set([...certain, ...implicit, ...doubtful])];
  for (const [each, { diagnostic }] of undecided) if (!certain.has(each)) throw new Refusal(diagnostic);
  const trait = doubtful.find((each) => !certain.has(each));
  if (trait) unsupported(scope.span, `more than one import may bring \`${trait.name}\`; import the trait by name`);
  return [...new Set([...certain, ...([...certain].some(({ crate }) => !crate.isLibrary) ? [] : implicit)])];
}
