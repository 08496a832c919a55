// Which items a run covers: `--function` and `--shard`.
import { createHash } from "node:crypto";
import type { CheckCommand } from "./arguments";

export type Selection = ((name: string) => boolean) | undefined;

/** A name matches when it is the whole path or its last segments. With no names, nothing is left out. */
export function matchesAny(names: readonly string[]): Selection {
  if (names.length === 0) return undefined;
  return (name) => names.some((wanted) => name === wanted || name.endsWith(`::${wanted}`));
}

/** An item's shard depends on its name alone, so that adding one moves no other away from its machine's cache. */
export function selectionOf({ functions, shard }: CheckCommand): Selection {
  const named = matchesAny(functions);
  if (shard === undefined) return named;
  return (name) =>
    (named?.(name) ?? true) &&
    createHash("sha1").update(name).digest().readUInt32BE() % shard.count === shard.index - 1;
}
