// Code that is typed, and of which nothing more is known: most of std, of a dependency, and of what a derive writes.
import type { FnDef, ImplDef } from "./defs";
import { isIndexed } from "./library/std-index";

/** Whether nothing says that the methods of an impl keep the contracts of their trait. */
export function isUnreadImpl(impl: ImplDef): boolean {
  if (impl.crate.isLazy) return !impl.derived || impl.members.length === 0;
  return isIndexed(impl) || impl.ast.isUnseen === true;
}

/** Whether a function has neither a contract nor a body that some run may verify. */
export function isUnreadFunction(def: FnDef): boolean {
  if (def.crate.source.external === undefined) return isIndexed(def);
  const { requires, ensures, logic, trusted, check } = def.spec;
  if (requires.length + ensures.length > 0 || logic || trusted || check) return false;
  // In a crate that is written for Creusot, the contract of a trait speaks for its impls.
  return def.crate.isLazy || !(def.owner?.kind === "impl" && def.owner.ast.trait);
}
