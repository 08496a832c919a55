// Conditional compilation. The target is always 64-bit Linux, so that verdicts do not depend on the machine.
import type { Attribute, GenericParam, Item, Param, Token } from "../syntax/ast";
import { type Cursor, parseAll } from "../syntax/cursor";
import { reject, unsupported } from "../syntax/diagnostic";
import { parseMeta } from "../syntax/parse-attributes";
import type { Span } from "../syntax/span";
import { splitAtCommas, stringOf } from "../syntax/tokens";
import type { CrateSource } from "./source";

const FLAGS = new Set(["creusot", "portent", "debug_assertions", "unix", "true"]);
const VALUES: ReadonlyMap<string, readonly string[]> = new Map([
  ["panic", ["unwind"]],
  ["target_arch", ["x86_64"]],
  ["target_endian", ["little"]],
  ["target_env", ["gnu"]],
  ["target_family", ["unix"]],
  ["target_has_atomic", ["8", "16", "32", "64", "ptr"]],
  ["target_os", ["linux"]],
  ["target_pointer_width", ["64"]],
]);

/** The name of an attribute whose path has one segment, or the empty string. */
export function plainName({ path }: Attribute): string {
  return path.length === 1 ? (path[0]?.name ?? "") : "";
}

function predicate(p: Cursor, crate: CrateSource): boolean {
  if (p.isGroup("none")) return p.inside("none", (q) => predicate(q, crate));
  const { name, span } = p.anyIdent();
  if (p.eat("=")) {
    const value = stringOf(p.tokens.slice(p.position, p.position + 1)) ?? p.fail("a string");
    p.position++;
    return (name === "feature" ? crate.features : (VALUES.get(name) ?? [])).includes(value);
  }
  if (!p.isGroup("(")) return FLAGS.has(name);
  if (!["all", "any", "not"].includes(name)) unsupported(span, `the condition \`${name}(..)\` is not supported`);
  const operands = p.nested(() => p.inside("(", (q) => q.commaList(() => predicate(q, crate))));
  if (name === "not" && operands.length !== 1) reject(span, "E0536", "`not` takes exactly one condition");
  return name === "all" ? !operands.includes(false) : operands.includes(true) === (name === "any");
}

export function holds(tokens: readonly Token[], span: Span, crate: CrateSource): boolean {
  return parseAll(tokens, "program", span, (p) => {
    const value = predicate(p, crate);
    p.eat(",");
    return value;
  });
}

/** The attributes with each `cfg_attr` replaced by what it stands for. */
export function activeAttributes(attributes: readonly Attribute[], crate: CrateSource): readonly Attribute[] {
  if (!attributes.some((attribute) => plainName(attribute) === "cfg_attr")) return attributes;
  return attributes.flatMap((attribute) => {
    if (plainName(attribute) !== "cfg_attr") return attribute;
    const { span } = attribute;
    const [condition = [], ...rest] = splitAtCommas(attribute.tokens);
    if (!holds(condition, span, crate)) return [];
    return rest.flatMap((tokens) =>
      parseAll(tokens, "program", span, (p) => p.nested(() => activeAttributes([parseMeta(p, span)], crate))),
    );
  });
}

/** Whether what carries these attributes is compiled. Tests and benchmarks are not. */
export function isEnabled(attributes: readonly Attribute[], crate: CrateSource): boolean {
  return activeAttributes(attributes, crate).every((attribute) => {
    const name = plainName(attribute);
    return name === "cfg" ? holds(attribute.tokens, attribute.span, crate) : name !== "test" && name !== "bench";
  });
}

/** An item without the generic and ordinary parameters that `cfg` turns off. */
export function withEnabledParams<T extends Item>(item: T, crate: CrateSource): T {
  const isOn = ({ attributes = [] }: Param | GenericParam): boolean => isEnabled(attributes, crate);
  const params = item.kind === "fn" ? item.params : [];
  if (!("generics" in item) || (item.generics.params.every(isOn) && params.every(isOn))) return item;
  const generics = { ...item.generics, params: item.generics.params.filter(isOn) };
  return following<T>(
    item,
    item.kind === "fn" ? { ...item, generics, params: params.filter(isOn) } : { ...item, generics },
  );
}

/** Makes the copy of an item follow the edits to the body or the members of the original. */
export function following<T extends Item>(original: T, copy: T): T {
  if (copy === original) return copy;
  if (original.kind === "fn") return Object.defineProperty(copy, "body", { get: () => original.body });
  return "items" in original ? Object.defineProperty(copy, "items", { get: () => original.items }) : copy;
}

export function findAttribute(
  attributes: readonly Attribute[],
  name: string,
  crate: CrateSource,
): Attribute | undefined {
  return activeAttributes(attributes, crate).find((attribute) => plainName(attribute) === name);
}
