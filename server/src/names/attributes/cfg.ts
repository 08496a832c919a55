// Conditional compilation. A condition is true, false or undecided, and an undecided one is never guessed.
import type { Attribute, GenericParam, Ident, Item, Param, Token } from "../../syntax/ast";
import { type Cursor, parseAll } from "../../syntax/parse/cursor";
import { Refusal, reject, unsupported } from "../../syntax/diagnostic";
import { parseMeta } from "../../syntax/parse/attributes";
import { type Span, spanText } from "../../syntax/span";
import { isWord, splitAtCommas, stringOf } from "../../syntax/tokens";
import { declaresItems } from "../../syntax/walk";
import { type CfgOption, DEFAULT_CFG, doubtAbout, isSameOption, printOption } from "./cfg-options";
import type { CrateSource } from "../source";

type Build = Pick<CrateSource, "features" | "cfg">;

/** The value of a condition that depends on an option of which Portent cannot tell. */
export class Undecided extends Refusal {
  constructor(option: CfgOption, why: string, span: Span) {
    const message = `Portent cannot tell whether \`cfg(${printOption(option)})\` holds, as ${why}`;
    super({
      severity: "error",
      code: "unsupported",
      message: `${message}; declare it under \`[cfg]\` in portent.toml`,
      span,
    });
  }
}

/** Attributes and tools that change nothing in what a program does, so that it need not be known whether they apply. */
const IDLE = new Set(
  `allow clippy cold deny deprecated diagnostic doc expect feature forbid inline must_use no_std rustfmt track_caller
  warn`.split(/\s+/),
);

/** The name of an attribute whose path has one segment, or the empty string. */
export function plainName({ path }: Attribute): string {
  return path.length === 1 ? (path[0]?.name ?? "") : "";
}

function isSet(option: CfgOption, span: Span, { features, cfg = DEFAULT_CFG }: Build): boolean | Undecided {
  if (option.name === "feature" && option.value !== undefined && features.includes(option.value)) return true;
  if (cfg.set.some((each) => isSameOption(each, option))) return true;
  const doubt = doubtAbout(option, cfg);
  return doubt ? new Undecided(option, doubt.why, span) : false;
}

/** `all` is decided by one false operand, and `any` by one true one, whatever the others are. */
function combine(operands: readonly (boolean | Undecided)[], decisive: boolean): boolean | Undecided {
  return operands.includes(decisive) ? decisive : (operands.find((each) => each instanceof Undecided) ?? !decisive);
}

function predicate(p: Cursor, build: Build): boolean | Undecided {
  if (p.isGroup("none")) return p.inside("none", (q) => predicate(q, build));
  const isLiteral = ["true", "false"].some((word) => isWord(p.tokens[p.position], word));
  const { name, span } = p.anyIdent();
  if (isLiteral) return name === "true";
  if (p.eat("=")) {
    const value = stringOf(p.tokens.slice(p.position, p.position + 1)) ?? p.fail("a string");
    p.position++;
    return isSet({ name, value }, span, build);
  }
  if (!p.isGroup("(")) return isSet({ name }, span, build);
  if (!["all", "any", "not"].includes(name)) unsupported(span, `the condition \`${name}(..)\` is not supported`);
  const operands = p.nested(() => p.inside("(", (q) => q.commaList(() => predicate(q, build))));
  if (name === "not" && operands.length !== 1) reject(span, "E0536", "`not` takes exactly one condition");
  const value = combine(operands, name !== "all");
  return name === "not" && typeof value === "boolean" ? !value : value;
}

export function evaluate(tokens: readonly Token[], span: Span, build: Build): boolean | Undecided {
  return parseAll(tokens, "program", span, (p) => {
    const value = predicate(p, build);
    p.eat(",");
    return value;
  });
}

function decided(value: boolean | Undecided): boolean {
  if (value instanceof Undecided) throw value;
  return value;
}

export function holds(tokens: readonly Token[], span: Span, crate: CrateSource): boolean {
  return decided(evaluate(tokens, span, crate));
}

/** The attributes with each `cfg_attr` replaced by what it stands for. */
export function activeAttributes(attributes: readonly Attribute[], crate: CrateSource): readonly Attribute[] {
  if (!attributes.some((attribute) => plainName(attribute) === "cfg_attr")) return attributes;
  return attributes.flatMap((attribute) => {
    if (plainName(attribute) !== "cfg_attr") return attribute;
    const { span } = attribute;
    const [condition = [], ...rest] = splitAtCommas(attribute.tokens);
    const value = evaluate(condition, span, crate);
    if (value === false) return [];
    const given = rest.flatMap((tokens) =>
      parseAll(tokens, "program", span, (p) => p.nested(() => activeAttributes([parseMeta(p, span)], crate))),
    );
    if (value !== true && !given.every(({ path }) => IDLE.has(path[0]?.name ?? ""))) throw value;
    return value === true ? given : [];
  });
}

const CONDITIONAL: ReadonlySet<string> = new Set(["cfg", "cfg_attr", "test", "bench"]);

/** Whether what carries these attributes is compiled. Tests and benchmarks are not. */
export function isEnabled(attributes: readonly Attribute[], crate: CrateSource): boolean {
  return decided(conditionOf(attributes, crate));
}

export function conditionOf(attributes: readonly Attribute[], crate: CrateSource): boolean | Undecided {
  const values: (boolean | Undecided)[] = [];
  for (const written of attributes) {
    if (!CONDITIONAL.has(plainName(written))) continue;
    try {
      for (const attribute of activeAttributes([written], crate)) {
        const name = plainName(attribute);
        if (name === "cfg") values.push(evaluate(attribute.tokens, attribute.span, crate));
        else if (name === "test" || name === "bench") return false;
        if (values.at(-1) === false) return false;
      }
    } catch (error) {
      if (!(error instanceof Undecided)) throw error;
      values.push(error);
    }
  }
  return combine(values, false);
}

/** In a pattern, any other name of something unreadable is taken for a new variable. */
function isCapitalised({ name }: Ident): boolean {
  return /^\p{Lu}/u.test(name);
}

/**
 * Whether an item that may not be compiled can change code in a way that no lookup of a name or an impl notices: it hides
 * impls or macros, or is a constant that would pass for a variable.
 */
export function escapesLookups(item: Item, isMember: boolean): boolean {
  if (item.kind === "fn") return item.body !== undefined && declaresItems(item.body) && holdsImpl(item.body.span);
  if (item.kind === "const" || item.kind === "static") {
    const isMatched = item.kind === "const" && !isMember && item.ident.name !== "_" && !isCapitalised(item.ident);
    return isMatched || (item.value !== undefined && holdsImpl(item.value.span));
  }
  if (item.kind === "struct") return !isCapitalised(item.ident) && item.variants[0]?.shape === "unit";
  return item.kind === "macro" || item.kind === "broken";
}

function holdsImpl(span: Span): boolean {
  return /\bimpl\b/.test(spanText(span));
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
