// The parts of std that deal with the world outside: files, streams, paths, processes, the clock and the network. They have
// no contracts, since any result may come. They report failure in their results, so a call does not panic unless the
// manual says that it may, or it runs code of the user's that std relies on.
import { nth } from "../../../../../shared/src/util";
import type { Def, FnDef, ImplDef } from "../../../names/defs";
import { documentsPanics, isIndexed } from "../../../names/library/std-index";
import { qualifiedName } from "../../../names/path";
import type { Behind } from "../../../rules/recursion/evidence";
import { someTy } from "../../../types/subst";
import type { Instance, Ty } from "../../../types/ty";
import type { Types } from "../../../types/types";
import { isCallBound, unguarded } from "./no-panic";
import type { Theory } from "../../theory/theory";

const MODULES = /^std::(?:io|fs|path|env|time|process|ffi|net)::/;

/** These can panic, although their own part of the manual does not say so. */
const UNDOCUMENTED: ReadonlySet<string> = new Set([
  ...["with_extension", "with_added_extension", "add_extension"],
  ...["with_capacity", "reserve", "reserve_exact"],
  ...["consume", "stream_position", "seek_relative"],
]);

/** Their impls for the types of these modules only copy, compare, convert, and move bytes. The operators may overflow. */
const TRAITS: ReadonlySet<string> = new Set([
  ...["Clone", "Default", "PartialEq", "PartialOrd", "Ord", "Hash", "From", "TryFrom", "FromStr", "ToOwned", "AsRef"],
  ...["Borrow", "Deref", "DerefMut", "Drop", "IntoIterator", "FromIterator", "Extend", "Termination", "ToSocketAddrs"],
  ...["Read", "BufRead", "Write", "Seek", "IsTerminal"],
]);

/** std trusts the counts that an impl of these returns, and panics if they are too large. */
const STREAMS: ReadonlySet<string> = new Set(["Read", "BufRead", "Write", "Seek"]);

function isOutside(def: Def): boolean {
  return def.crate.isLibrary && MODULES.test(qualifiedName(def));
}

function mentionsOutside(ty: Ty): boolean {
  return someTy(ty, (part) => part.kind === "adt" && isOutside(part.def));
}

/** Whether this is one of std's impls for or from the types of these modules, and none of its methods panics by itself. */
export function isQuietImpl(types: Types, impl: ImplDef): boolean {
  const { trait } = types.implHeader(impl);
  if (!isIndexed(impl) || !trait || !TRAITS.has(trait.trait.name)) return false;
  return isOutside(trait.trait) || trait.args.some(mentionsOutside);
}

function isQuietCode(types: Types, code: FnDef | ImplDef): boolean {
  if (code.kind === "impl") return isQuietImpl(types, code);
  const { owner } = code;
  if (!isIndexed(code) || code.ast.modifiers.includes("unsafe")) return false;
  if (owner?.kind !== "impl") return isOutside(code);
  const { self, trait } = types.implHeader(owner);
  return !trait && self.kind === "adt" && isOutside(self.def);
}

/** Whether a call of `code`, which has no contract, is known not to panic. */
export function isQuietCall(theory: Theory, instance: Instance, code: FnDef | ImplDef, behind: Behind): boolean {
  const { types } = theory;
  const { def } = instance;
  if (!isQuietCode(types, code) || documentsPanics(def) || UNDOCUMENTED.has(def.name) || def.spec.failsAs) return false;
  const { impls, others, dynamic } = behind;
  const isStream = ({ trait }: { trait: Def }): boolean => isOutside(trait) && STREAMS.has(trait.name);
  if ([...others, ...dynamic].some(isStream) || others.some((ref) => isCallBound(theory, ref))) return false;
  if (impls.some(({ impl, ref }) => isStream(ref) && !(impl.crate.isLibrary && isStdOnly(nth(ref.args, 0)))))
    return false;
  return unguarded(theory, behind, types.signature(def).params) === undefined;
}

function isStdOnly(ty: Ty): boolean {
  return !someTy(ty, (part) => part.kind === "adt" && !part.def.crate.isLibrary);
}
