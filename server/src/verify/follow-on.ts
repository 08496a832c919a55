// Tells a function's own errors from those that only follow from a mistake in another item. While that mistake is on the
// screen, such a function is shown as stale: it is not verified, and it is not at fault.
import { memo } from "../../../shared/src/util";
import { query } from "../db/queries";
import { untracked } from "../db/reads";
import type { Def, Program } from "../names/defs";
import { isDueToSyntax } from "../syntax/diagnostic";
import { type Anchor, spanText } from "../syntax/span";
import type { Analyser } from "./analysis";
import { type Finding, isError, isShortfall } from "./faults";

/** Follow-on errors name their cause, which may follow from another in turn. */
const LONGEST_CHAIN = 8;

/** The definitions that are written in each piece of text. */
const writtenIn = query((program: Program): ReadonlyMap<Anchor, readonly Def[]> => {
  const table = new Map<Anchor, Def[]>();
  for (const def of program.crates.flatMap((crate) => crate.defs)) {
    if (def.kind === "module" || def.kind === "variant" || def.kind === "macro") continue;
    const body = def.kind === "fn" ? def.ast.body : undefined;
    for (const anchor of new Set([def.span.anchor, (body ?? def).span.anchor])) memo(table, anchor, () => []).push(def);
  }
  return table;
});

/** An item that does not parse, and of which not even the name is known: it may have declared or imported anything. */
const namelessIn = query(
  (program: Program): readonly Def[] =>
    program.crates.flatMap(({ defs }) =>
      defs.filter((def) => def.kind === "broken" && def.name === "_" && def.diagnostic.code === "syntax"),
    ),
  { same: (old, fresh) => old.length + fresh.length === 0 },
);

/** The item whose mistake leads to this error of `root`, if it is not the mistake of `root` itself. */
export function culpritOf(analyser: Analyser, root: Def, error: Finding, depth: number = 0): Def | undefined {
  const { program } = analyser.types;
  const [cause] = error.related ?? [];
  const namesCause = isShortfall(error) || error.code === "dependency" || error.span === root.span;
  // If other items came to be written there, the error that points at them would be outdated anyway.
  const others = cause && namesCause ? untracked(() => writtenIn(program).get(cause.span.anchor)) : undefined;
  for (const other of others?.includes(root) || depth > LONGEST_CHAIN ? [] : (others ?? [])) {
    const own = analyser.wellFormedness(other).find(isError);
    const culprit = own && (culpritOf(analyser, other, own, depth + 1) ?? (isShortfall(own) ? undefined : other));
    if (culprit) return culprit;
  }
  return isShortfall(error) && root.kind !== "broken" ? namelessIn(program)[0] : undefined;
}

/**
 * The half-typed item for want of which a goal of `root` may fail: an impl, which may have given a type its invariant,
 * or one of the helpers whose bodies the proof was to see through.
 */
export function missingKnowledge(analyser: Analyser, root: Def, helpers: Iterable<Def>): Def | undefined {
  const impl = namelessIn(analyser.types.program).find(({ span }) => /\bimpl\b/.test(spanText(span)));
  return (
    impl ??
    [...helpers].find((def) => def !== root && !def.crate.isLibrary && analyser.wellFormedness(def).some(isDueToSyntax))
  );
}
