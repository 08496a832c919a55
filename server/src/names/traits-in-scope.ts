// The traits whose methods a scope can call.
import { unsupported } from "../syntax/diagnostic";
import { canSee, type TraitDef } from "./defs";
import { imported, member, preludes } from "./lookup";
import { type Binding, type ImportEntry, Module, TRAITS } from "./modules";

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

type Visit = (name: string, trait: TraitDef) => void;

/** Visits the traits that `module` declares or imports and that `viewer` may see, hidden by another name or not. */
function visitTraits(module: Module, viewer: Module, visit: Visit, seen: Set<ImportEntry> = new Set()): void {
  const add = (binding: Binding | undefined, name: string): void => {
    if (binding?.def.kind === "trait" && canSee(viewer, binding.reach)) visit(name, binding.def);
  };
  module.load(TRAITS);
  module.names.type.forEach(add);
  for (const [name, entries] of module.imports) {
    for (const entry of entries) if (canSee(viewer, entry.reach)) add(imported(entry, "type"), name);
  }
  for (const glob of module.globs) {
    if (seen.has(glob) || !canSee(viewer, glob.reach)) continue;
    seen.add(glob);
    const target = imported(glob, "type")?.def;
    if (target instanceof Module) visitTraits(target, viewer, visit, seen);
  }
}

interface Traits {
  readonly certain: readonly TraitDef[];
  /** Those whose name two globs bring, or something out of sight. rustc may or may not leave them in scope. */
  readonly doubtful: readonly TraitDef[];
  /** Those of Creusot's prelude that nothing imports. rustc does not see them. */
  readonly implicit: readonly TraitDef[];
}

/** A trait of a prelude stays in scope when its name is hidden. */
function preludeTraits(scope: Module): Traits {
  const certain: TraitDef[] = [];
  const [std, ...creusot] = preludes(scope.crate);
  const ofStd = new Set<TraitDef>();
  if (std) {
    visitTraits(std, scope, (name, trait) => {
      ofStd.add(trait);
      const isLeftOut = scope.prelude === "none" || (scope.prelude === "core" && ALLOCATING.includes(name));
      if (!isLeftOut && scope.crate.edition >= (SINCE.get(name) ?? 0)) certain.push(trait);
    });
  }
  const implicit = new Set<TraitDef>();
  for (const prelude of creusot) visitTraits(prelude, scope, (_, trait) => ofStd.has(trait) || implicit.add(trait));
  return { certain, doubtful: [], implicit: [...implicit] };
}

function traitsOf(scope: Module): Traits {
  // Unlike other answers, this one is worth keeping for the library too.
  return scope.answers.get(`traits ${scope.id}`, () => {
    const outer = scope.anonymous ? traitsOf(scope.scope) : preludeTraits(scope);
    const certain = new Set<TraitDef>();
    const doubtful = new Set(outer.doubtful);
    visitTraits(scope, scope, (name, trait) => {
      const meant = name === "_" ? trait : member(scope, name, "type")?.def;
      if (meant === trait) certain.add(trait);
      else if (meant?.kind === "broken") doubtful.add(trait);
    });
    for (const trait of outer.certain) certain.add(trait);
    const others = (traits: Iterable<TraitDef>): TraitDef[] => [...traits].filter((trait) => !certain.has(trait));
    return { certain: [...certain], doubtful: others(doubtful), implicit: others(outer.implicit) };
  }) as Traits;
}

/** Whether the trait is in scope only because Creusot's prelude is always open here. To rustc it is not in scope. */
export function isUnimported(scope: Module, trait: TraitDef): boolean {
  if (!trait.crate.isLibrary || scope.crate.isLibrary) return false;
  const [std, ...creusot] = preludes(scope.crate);
  const brings = (module: Module): boolean => {
    let found = false;
    visitTraits(module, scope, (_, each) => (found ||= each === trait));
    return found;
  };
  const blocks = [scope];
  for (const each of blocks) if (each.anonymous) blocks.push(each.scope);
  return creusot.some(brings) && ![...blocks, ...(std ? [std] : [])].some(brings);
}

export function traitsInScope(scope: Module, wanted?: string): readonly TraitDef[] {
  const { certain, doubtful, implicit } = traitsOf(scope);
  if (wanted === undefined) return [...certain, ...implicit, ...doubtful];
  const hasIt = ({ members }: TraitDef): boolean => members.some(({ name }) => name === wanted);
  const trait = doubtful.find(hasIt);
  if (trait) unsupported(scope.span, `more than one import may bring \`${trait.name}\`; import the trait by name`);
  return certain.some((each) => !each.crate.isLibrary && hasIt(each)) ? certain : [...certain, ...implicit];
}
