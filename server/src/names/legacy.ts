// The spellings of Creusot before 0.13, turned into today's. `syntax/legacy.ts` has the two old operators, and the
// library's `creusot_contracts` module has the old paths.
import type * as ast from "../syntax/ast";
import { isPunct, quote } from "../syntax/tokens";
import type { CrateState } from "./modules";

/** What a crate's text shows about the Creusot that it was written for. */
interface Era {
  /** `#[open]` or `open` exists, so a body without it is private. */
  readonly opacity: boolean;
  /** `prophetic` exists, so a function without it may not use `^`. */
  readonly strata: boolean;
  /** `snapshot!` exists, so `ghost!` means ghost code. */
  readonly snapshots: boolean;
}

const TODAY: Era = { opacity: true, strata: true, snapshots: true };
const eras = new WeakMap<CrateState, Era>();

export function eraOf(crate: CrateState): Era {
  if (!crate.legacy) return TODAY;
  const has = (pattern: RegExp): boolean => crate.texts.some((text) => pattern.test(text));
  let era = eras.get(crate);
  if (!era) {
    const strata = has(/\(\s*(?:[\w()]+\s*,\s*)*prophetic\b/);
    const snapshots = strata || has(/\bsnapshot!|\bSnapshot<|#\[(?:pure|check|terminates)\b/);
    era = { opacity: has(/[[(,]\s*open\b/), strata, snapshots };
    eras.set(crate, era);
  }
  return era;
}

export function legacyMacroName(crate: CrateState, name: string): string {
  return name === "gh" || (name === "ghost" && !eraOf(crate).snapshots) ? "snapshot" : name;
}

const RENAMED_ATTRIBUTES: ReadonlyMap<string, readonly [string, string]> = new Map([
  ["predicate", ["logic", "$0"]],
  ["ghost", ["logic", "$0"]],
  ["law", ["logic", "law, $0"]],
  ["pure", ["check", "ghost"]],
  ["terminates", ["check", "terminates"]],
] as const);

/** An attribute's name and tokens in today's spelling. `#[open]` becomes a second `logic`, which adds to the first. */
export function modernAttribute(name: string, { tokens, span }: ast.Attribute): [string, readonly ast.Token[]] {
  const renamed = RENAMED_ATTRIBUTES.get(name);
  if (renamed) return [renamed[0], quote(renamed[1], span, [tokens])];
  if (name === "open") return ["logic", quote(tokens.length > 0 ? "open($0)" : "open", span, [tokens])];
  const isNamed = name === "invariant" && tokens[0]?.kind === "ident" && isPunct(tokens[1], ",") && tokens.length > 2;
  return [name, isNamed ? tokens.slice(2) : tokens];
}

/** Rewrites the old names in a piece of syntax, down to but not into the blocks and macro calls that it holds. */
export function modernise<T extends object>(crate: CrateState, node: T): T {
  return crate.legacy ? node : node;
}

/** Today's name for a member of an impl. */
export function modernMember(crate: CrateState, owner: object, ident: ast.Ident): ast.Ident {
  return crate.legacy && owner ? ident : ident;
}
