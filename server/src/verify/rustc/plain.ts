// What a plain build leaves out: it sets neither `cfg(creusot)` nor `cfg(portent)`.
import { derived, identical, query } from "../../db/queries";
import { activeAttributes, conditionOf } from "../../names/attributes/cfg";
import { DEFAULT_CFG, VERIFIERS } from "../../names/attributes/cfg-options";
import type { ModuleDef } from "../../names/defs";
import type { CrateSource, Files } from "../../names/source";
import type { Attribute, Item } from "../../syntax/ast";
import { attempt } from "../../syntax/diagnostic";
import type { Document } from "../../syntax/document";
import type { Span } from "../../syntax/span";

const plainly = derived((source: CrateSource): CrateSource => {
  const { set, doubts } = source.cfg ?? DEFAULT_CFG;
  return { ...source, cfg: { set: set.filter(({ name }) => !VERIFIERS.some((it) => it.name === name)), doubts } };
});

/** Whether Portent and a plain build both compile what has these attributes. */
export function isBuilt(attributes: readonly Attribute[], source: CrateSource): boolean {
  return [source, plainly(source)].every((each) => attempt(() => conditionOf(attributes, each)) === true);
}

/** With each `cfg_attr` replaced by what a plain build makes of it. */
export function builtAttributes(attributes: readonly Attribute[], source: CrateSource): readonly Attribute[] {
  return attempt(() => activeAttributes(attributes, plainly(source))) ?? attributes;
}

/** Those of the item that has this span or this name, and of the inline modules around it. */
function attributesAround(items: readonly Item[], span: Span): readonly Attribute[] | undefined {
  for (const item of items) {
    if (item.span === span || ("ident" in item && item.ident?.span === span)) return item.attributes;
    const inner = item.kind === "mod" ? attributesAround(item.items ?? [], span) : undefined;
    if (inner) return [...item.attributes, ...inner];
  }
  return undefined;
}

const hasConditions = query(({ text }: Document) => /\bcfg\s*\([^\]]*\b(creusot|portent)\b/.test(text), {
  same: identical,
});

/** Whether only a verifier sees the item of `scope` that has this span or this name. */
export function isLeftOut(files: Files, scope: ModuleDef, span: Span): boolean {
  const { crate } = scope;
  if (crate.isLibrary || crate.isLazy) return false;
  const document = files.document(span.anchor.file);
  const attributes =
    document && hasConditions(document)
      ? [...document.attributes, ...(attributesAround(document.items, span) ?? [])]
      : [];
  if (attempt(() => conditionOf(attributes, plainly(crate.source))) === false) return true;
  return scope.scope !== scope && isLeftOut(files, scope.scope, scope.span);
}

/** Whether a plain build may have something else in the place of what it leaves out of this file. */
export function hasStandIns(files: Files, { anchor }: Span): boolean {
  return /\bnot\s*\([^\]]*\b(creusot|portent)\b/.test(files.document(anchor.file)?.text ?? "");
}
