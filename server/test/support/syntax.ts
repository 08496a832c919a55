// Shows syntax as text, so that tests can state what they expect in a line.
import type * as ast from "../../src/syntax/ast";
import { Refusal } from "../../src/syntax/diagnostic";
import type { Document } from "../../src/syntax/document";
import { locate, type Span, spanText } from "../../src/syntax/span";
import { printLiteral } from "../../src/syntax/tokens";
import { subexprs } from "../../src/syntax/walk";

/** An expression with every node in brackets, as in `(+ a (* b c))`. `expand` opens macro calls. */
export function tree(expr: ast.Expr, expand?: (call: ast.MacroCall) => ast.Expr): string {
  if (expr.kind === "literal") return printLiteral(expr.literal);
  if (expr.kind === "path") return expr.path.segments.map(({ ident }) => ident.name).join("::");
  if (expr.kind === "macro") return expand ? tree(expand(expr.call), expand) : spanText(expr.span);
  const label = (): string => {
    if (expr.kind === "unary" || expr.kind === "binary") return expr.op;
    if (expr.kind === "assign") return `${expr.op ?? ""}=`;
    if (expr.kind === "field") return `.${expr.name.name}`;
    if (expr.kind === "method") return `.${expr.method.ident.name}()`;
    return expr.kind === "quantifier" ? expr.quantifier : expr.kind;
  };
  return `(${[label(), ...subexprs(expr).map((part) => tree(part, expand))].join(" ")})`;
}

/** The result of `work`, or the code and text of the place where it refuses. */
export function orRefusal(work: () => string): string {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return `${error.diagnostic.code} at ${spanText(error.diagnostic.span).slice(0, 30)}`;
  }
}

/** Every item of a document with its body's tree and its place in the file, one to a line. */
export function layout(document: Document): string[] {
  const place = (span: Span): string => `${locate(span).start}-${locate(span).end}`;
  const lines = (item: ast.Item): string[] => {
    const name = "ident" in item ? (item.ident?.name ?? "") : "";
    const { body } = item.kind === "fn" ? item : { body: undefined };
    const rest = body ? ` ${place(body.span)} ${orRefusal(() => tree(body.parse("logic")))}` : "";
    const members = "items" in item ? (item.items ?? []) : [];
    return [`${item.kind} ${name} ${item.attributes.length} ${place(item.span)}${rest}`, ...members.flatMap(lines)];
  };
  return document.items.flatMap(lines);
}
