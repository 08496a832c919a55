// Where one function mentions a name, and which declarations it means there.
import { calleesOf } from "../../explain/contracts";
import type { Token } from "../../explain/pearlite-text";
import type { ConstDef, FnDef, VariantDef } from "../../names/defs";
import { locate, type Span } from "../../syntax/span";
import { attempt } from "../../syntax/diagnostic";
import type { Expr, Pattern } from "../../types/tree";
import type { Instance } from "../../types/ty";
import { children, contractExprs, patternsOf, subpatterns, walk } from "../../types/body/walk";
import type { Subject } from "../subjects";

export interface Use {
  readonly token: Token;
  /** The names of the declarations: an impl's member comes before its trait's. */
  readonly meanings: readonly Span[];
}

/** The tokens of a file, and the indices of those that are in question. */
export interface Mentions {
  readonly name: string;
  readonly tokens: readonly Token[];
  readonly indices: readonly number[];
}

/** Declares what the path that ends at `index` names as a type or a module. Typed trees do not hold those. */
function typeAt({ types, def }: Subject, tokens: readonly Token[], index: number): Span | undefined {
  if (tokens[index - 1]?.text === ".") return undefined;
  let first = index;
  while (tokens[first - 1]?.text === "::" && first >= 2) first -= 2;
  const params = [def.ast, def.owner?.ast].flatMap((item) => (item && "generics" in item ? item.generics.params : []));
  const param = params.find(({ ident }) => first === index && ident.name === tokens[index]?.text);
  if (param) return param.ident.span;
  const { span } = def;
  const names = tokens.slice(first, index + 1).filter(({ text }) => text !== "::");
  const segments = names.map(({ text }) => ({ ident: { name: text, span } }));
  const found = attempt(() => types.program.resolve(def.scope, { global: false, segments, span }, "type"));
  return found?.next === segments.length && found.def.kind !== "broken" ? found.def.span : undefined;
}

class Search {
  readonly uses: Use[] = [];
  private readonly wanted: readonly Token[];

  constructor(
    private readonly subject: Subject,
    private readonly mentions: Mentions,
  ) {
    this.wanted = mentions.indices.flatMap((index) => mentions.tokens[index] ?? []);
  }

  /** The mentions that a node has itself: those within it and within none of its smaller parts. */
  private claim(span: Span, parts: readonly { readonly span: Span }[], meanings: readonly Span[]): void {
    const whole = locate(span);
    if (whole.file !== this.subject.def.span.anchor.file) return;
    const inner = parts
      .map((part) => locate(part.span))
      .filter(({ start, end }) => end - start < whole.end - whole.start);
    for (const token of this.wanted) {
      const holds = ({ start, end }: typeof whole): boolean => start <= token.start && token.end <= end;
      if (holds(whole) && !inner.some(holds)) this.uses.push({ token, meanings });
    }
  }

  private item(expr: Expr, instance: Instance<FnDef | ConstDef>): void {
    if (instance.def.name !== this.mentions.name) return;
    const meanings = calleesOf(this.subject.types, this.subject.def, instance).map(({ span }) => span);
    this.claim(expr.span, children(expr), meanings);
  }

  /** A field that is written without a value names a variable too, so the part that holds it does not count. */
  private variant(span: Span, variant: VariantDef, parts: ReadonlyMap<number, { readonly span: Span }>): void {
    const { name, tokens } = this.mentions;
    if (variant.name === name) this.claim(span, [...parts.values()], [variant.span]);
    const field = variant.fields.find((each) => each.name === name);
    const value = field && parts.get(field.index);
    if (!field || !value) return;
    const isShorthand = this.mentions.indices.some(
      (at) =>
        tokens[at]?.end === locate(value.span).end && !tokens.slice(at - 1, at).some(({ text }) => /[:.]/.test(text)),
    );
    const others = [...parts.values()].filter((part) => part !== value || !isShorthand);
    this.claim(span, others, [field.ast.ident.span]);
  }

  readonly pattern = (pattern: Pattern): void => {
    if (pattern.kind === "bind" && pattern.binding.name === this.mentions.name)
      this.claim(pattern.span, subpatterns(pattern), [pattern.binding.span]);
    if (pattern.kind === "variant") this.variant(pattern.span, pattern.variant, new Map(pattern.fields.entries()));
    subpatterns(pattern).forEach(this.pattern);
  };

  readonly expr = (expr: Expr): void => {
    const { name } = this.mentions;
    patternsOf(expr).forEach(this.pattern);
    if (expr.kind === "local" && expr.binding.name === name) this.claim(expr.span, [], [expr.binding.span]);
    else if (expr.kind === "quantifier")
      for (const { span } of expr.binders.filter((each) => each.name === name)) this.claim(span, [], [span]);
    else if (expr.kind === "call") this.item(expr, expr.callee);
    else if (expr.kind === "const") this.item(expr, expr.instance);
    else if (expr.kind === "construct")
      this.variant(expr.span, expr.variant, new Map(expr.fields.map(({ index, value }) => [index, value])));
    else if (expr.kind === "fnItem" && expr.ty.kind === "fnItem") {
      const { def, args } = expr.ty;
      if (def.kind === "fn") this.item(expr, { def, args });
      else this.variant(expr.span, def, new Map());
    } else if (expr.kind === "field" && expr.base.ty.kind === "adt") {
      const field = expr.base.ty.def.variants[0]?.fields[expr.index];
      if (field?.name === name) this.claim(expr.span, [expr.base], [field.ast.ident.span]);
    }
  };
}

export function usesIn(subject: Subject, mentions: Mentions): readonly Use[] {
  const { types, def } = subject;
  const search = new Search(subject, mentions);
  const contract = attempt(() => types.contract(def));
  const body = attempt(() => types.body(def));
  (body ?? contract)?.params.forEach(search.pattern);
  const loose = [contract, body].flatMap((part) => part?.gaps?.loose ?? []);
  for (const root of [...loose, ...(contract ? contractExprs(contract) : []), ...(body ? [body.value] : [])])
    walk(root, search.expr);
  const found = new Set(search.uses.map(({ token }) => token));
  const asTypes = mentions.indices.flatMap((index) => {
    const token = mentions.tokens[index];
    const type = token && !found.has(token) ? typeAt(subject, mentions.tokens, index) : undefined;
    return token && type ? { token, meanings: [type] } : [];
  });
  return [...search.uses, ...asTypes];
}
