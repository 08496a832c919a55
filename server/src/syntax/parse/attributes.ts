// The grammar of attributes and visibilities.
import type { Attribute, Ident, Token, Visibility } from "../ast";
import type { Cursor } from "./cursor";
import { unsupported } from "../diagnostic";
import type { Span } from "../span";
import { isGroup, isPunct, printTokens } from "../tokens";

const NONE: readonly Attribute[] = [];
export const PRIVATE: Visibility = { kind: "private" };

/** A path without generic arguments. A leading `::` is dropped. */
export function parseSimplePath(p: Cursor): Ident[] {
  if (p.isGroup("none")) return p.nested(() => p.inside("none", parseSimplePath));
  p.eat("::");
  const path = [p.anyIdent()];
  while (p.eat("::")) path.push(p.anyIdent());
  return path;
}

/** What stands between the brackets of an attribute that lies at `span`. */
export function parseMeta(p: Cursor, span: Span): Attribute {
  if (p.isFragment("meta")) return p.inside("none", (q) => parseMeta(q, span));
  if (p.eatWord("unsafe")) return p.inside("(", (q) => parseMeta(q, span));
  const path = parseSimplePath(p);
  if (p.atEnd() || p.eat("=")) return { path, tokens: p.rest(), span };
  const group = p.group();
  return {
    path,
    span,
    get tokens(): readonly Token[] {
      return group.tokens;
    },
  };
}

function parseRun(p: Cursor, inner: boolean): readonly Attribute[] {
  if (!isPunct(p.peek(), "#")) return NONE;
  const attributes: Attribute[] = [];
  while (isPunct(p.peek(), "#") && isPunct(p.peek(1), "!") === inner) {
    const start = p.position;
    p.position += inner ? 2 : 1;
    p.group("[");
    const span = p.since(start);
    p.position--;
    attributes.push(p.inside("[", (q) => parseMeta(q, span)));
  }
  return attributes;
}

export function parseAttributes(p: Cursor): readonly Attribute[] {
  return parseRun(p, false);
}

/** Whether an attribute is `cfg`, or a `cfg_attr` that may stand for one. */
export function mayBeCfg(attribute: Attribute): boolean {
  const name = attribute.path[0]?.name;
  return name === "cfg" || (name === "cfg_attr" && /\bcfg\b/.test(printTokens(attribute.tokens)));
}

/** Attributes in a place where no later stage applies `cfg`. */
export function parseUnconditionalAttributes(p: Cursor): readonly Attribute[] {
  const attributes = parseAttributes(p);
  const conditional = attributes.find(mayBeCfg);
  return conditional ? unsupported(conditional.span, "`#[cfg]` is not supported in this position") : attributes;
}

export function parseInnerAttributes(p: Cursor): readonly Attribute[] {
  return parseRun(p, true);
}

export function parseVisibility(p: Cursor): Visibility {
  if (p.isFragment("vis")) return p.inside("none", parseVisibility);
  if (!p.eatWord("pub")) return PRIVATE;
  const group = p.peek();
  // In `struct S(pub (u8, u8));` the parentheses are the field's type.
  if (!isGroup(group, "(")) return { kind: "public" };
  const [first] = group.tokens;
  const word = first?.kind === "ident" ? first.name : "";
  if (word !== "in" && !(group.tokens.length === 1 && ["crate", "self", "super"].includes(word))) {
    return { kind: "public" };
  }
  return p.inside("(", (q) => {
    q.eatWord("in");
    return { kind: "restricted", path: parseSimplePath(q) };
  });
}
