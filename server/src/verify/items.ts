// Where a definition lies, and what its attributes say even when they are malformed.
import type { ConstDef, Def, FnDef, Spec } from "../names/defs";
import { attempt } from "../syntax/diagnostic";
import { type FileRange, locate, type Span } from "../syntax/span";

export function hasGoals(def: Def): def is FnDef | ConstDef {
  return def.kind === "fn" || def.kind === "const";
}

export function isFunction(def: Def): boolean {
  return def.kind === "fn" || (def.kind === "broken" && def.isFunction);
}

/** `undefined` when the attributes are refused, which the item's own check reports. */
export function specOf(def: Def): Spec | undefined {
  return attempt(() => def.spec);
}

/** A function that is taken on trust: a marked one, or one whose body is out of sight. */
export function isTrusted(def: Def): boolean {
  return specOf(def)?.trusted === true || (def.kind === "fn" && !def.ast.hasBody && def.owner?.kind !== "trait");
}

export function isDerived(def: Def): boolean {
  return def.kind === "fn" && def.owner?.kind === "impl" && def.owner.derived;
}

/** From the first attribute to the end of the body. */
export function extentOf(def: Def): FileRange {
  const name = locate(def.span);
  const parts: (Span | undefined)[] = ["ast" in def && "span" in def.ast ? def.ast.span : undefined];
  if (def.kind === "fn") parts.push(def.ast.body?.span);
  if (def.kind === "const") parts.push(def.ast.value?.span);
  if (def.kind === "broken") parts.push(def.diagnostic.span);
  let { start, end } = name;
  for (const part of parts) {
    if (part?.anchor.file !== name.file) continue;
    const place = locate(part);
    start = Math.min(start, place.start);
    end = Math.max(end, place.end);
  }
  return { file: name.file, start, end };
}

export function contains(outer: FileRange, inner: FileRange): boolean {
  return outer.file === inner.file && outer.start <= inner.start && inner.end <= outer.end;
}
