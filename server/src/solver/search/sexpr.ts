// Reads the s-expressions that Z3 prints.

export type Sexpr = string | readonly Sexpr[];

export function parseSexprs(text: string): readonly Sexpr[] {
  const top: Sexpr[] = [];
  const open = [top];
  for (const [token] of text.matchAll(/;.*|[()]|\|[^|]*\||[^\s()]+/g)) {
    if (token === "(") {
      const list: Sexpr[] = [];
      open.at(-1)?.push(list);
      open.push(list);
    } else if (token === ")") open.pop();
    else if (!token.startsWith(";")) open.at(-1)?.push(token);
  }
  return top;
}

export function itemsOf(expression: Sexpr | undefined): readonly Sexpr[] {
  return typeof expression === "object" ? expression : [];
}

export function sexprText(expression: Sexpr): string {
  return typeof expression === "string" ? expression : `(${expression.map(sexprText).join(" ")})`;
}

/** The expression with each name that a `let` binds replaced by its value. */
export function withoutLets(expression: Sexpr, values: ReadonlyMap<Sexpr, Sexpr> = new Map()): Sexpr {
  if (typeof expression === "string") return values.get(expression) ?? expression;
  if (expression[0] !== "let") return expression.map((item) => withoutLets(item, values));
  const inner = new Map(values);
  for (const [name = "", value = ""] of itemsOf(expression[1]).map(itemsOf))
    inner.set(name, withoutLets(value, values));
  return withoutLets(expression[2] ?? "", inner);
}
