// The types and traits that the header of an item names.
import { words } from "../../../../shared/src/util";
import { derived } from "../../db/queries";
import { plainName } from "../../names/attributes/cfg";
import type { Attribute, Ident, Item, Path } from "../../syntax/ast";
import { splitAtCommas } from "../../syntax/tokens";

/** The parts of an item's syntax that name no type of its header. */
const UNTYPED = words("span at mark attributes body items tokens typeTokens input rules pattern value");

/** The first name of each path in any piece of syntax, but for fields and parameters under a `cfg`. */
function pathStarts(node: unknown): readonly Ident[] {
  if (typeof node !== "object" || node === null) return [];
  if (Array.isArray(node)) return node.flatMap(pathStarts);
  const { segments, global, qualifier, attributes } = node as Partial<Path & { attributes: readonly Attribute[] }>;
  if (attributes?.some((each) => plainName(each) === "cfg")) return [];
  const first = global || qualifier ? undefined : segments?.[0]?.ident;
  const parts = Object.keys(node).filter((key) => !UNTYPED.has(key));
  return [...(first ? [first] : []), ...parts.flatMap((key) => pathStarts((node as Record<string, unknown>)[key]))];
}

export const namedInHeader = derived((item: Item) => pathStarts(item));

export function isParameter(item: Item, name: string): boolean {
  return "generics" in item && item.generics.params.some(({ ident }) => ident.name === name);
}

/** The derives that are named without a path. */
export function derivesIn(attributes: readonly Attribute[]): readonly Ident[] {
  const lists = attributes.flatMap((each) => (plainName(each) === "derive" ? splitAtCommas(each.tokens) : []));
  return lists.flatMap(([token, next]) => (token?.kind === "ident" && !next ? token : []));
}
