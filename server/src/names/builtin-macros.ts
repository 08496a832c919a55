// The macros that cannot be written with `macro_rules!`: Creusot's procedural ones, and the compiler's own.
import type * as ast from "../syntax/ast";
import { parseAll } from "../syntax/cursor";
import { reject, unsupported } from "../syntax/diagnostic";
import { parseStatements } from "../syntax/parse-blocks";
import { parseExpr } from "../syntax/parse-exprs";
import type { Span } from "../syntax/span";
import { quote, stringOf } from "../syntax/tokens";
import { holds } from "./cfg";
import type { Module } from "./modules";

interface Request {
  readonly scope: Module;
  readonly call: ast.MacroCall;
  readonly mode: ast.Mode;
  /** Expands an argument that is itself a macro call. */
  readonly expand: (call: ast.MacroCall) => ast.Expr;
}

type Builtin = (request: Request) => ast.Expr;

const PLACEHOLDER = /\{\{|\{\s*([^{}:\s]*)\s*(?::([^{}]*))?\}/g;
const NAME = /^[\p{XID_Start}_]\p{XID_Continue}*$/u;

function parseInput<T>({ call, mode }: Request, parse: Parameters<typeof parseAll<T>>[3]): T {
  return parseAll(call.input.tokens, mode, call.span, parse);
}

function generated(source: string, span: Span): ast.Expr {
  return parseAll(quote(source, span), "program", span, parseExpr);
}

function text(value: string, span: Span): ast.Expr {
  return { kind: "literal", literal: { kind: "string", value }, span };
}

/** A value that depends on the build or on where the call stands. A proof may assume nothing about it. */
function unknown(type: string): Builtin {
  return ({ call }) => generated(`::std::rt::build_constant::<${type}>()`, call.span);
}

function wrapper(kind: "pearlite" | "snapshot" | "proofAssert" | "ghost"): Builtin {
  return ({ call: { input, span } }) => {
    const body = parseAll(input.tokens, kind === "ghost" ? "program" : "logic", span, (p) => parseStatements(p, span));
    return { kind, body, span };
  };
}

/** The variables that a format string names itself, as in `{x}` and `{:width$}`. */
function capturedNames(format: string): string[] {
  const names = [...format.matchAll(PLACEHOLDER)].flatMap(([, argument = "", options = ""]) => [
    argument,
    ...[...options.matchAll(/([\p{XID_Start}_]\p{XID_Continue}*)\$/gu)].map((match) => match[1] ?? ""),
  ]);
  return [...new Set(names.filter((name) => NAME.test(name)))];
}

function firstLeaf(token: ast.Token | undefined): ast.Token | undefined {
  return token?.kind === "group" && token.delimiter === "none" ? firstLeaf(token.tokens[0]) : token;
}

/** Borrows each argument, as formatting does. The text itself is not modelled. */
function formatArgs(request: Request): ast.Expr {
  const { span, input } = request.call;
  const named = new Set<string>();
  const values = parseInput(request, (p) =>
    p.commaList((q) => {
      if (q.peek()?.kind === "ident" && q.operator(1) === "=") {
        named.add(q.anyIdent().name);
        q.position++;
      }
      return parseExpr(q);
    }),
  );
  const [format] = values;
  if (!format) reject(span, "syntax", "expected a format string");
  if (format.kind === "literal" || format.kind === "macro") values.shift();
  const token = firstLeaf(input.tokens[0]);
  if (format.kind === "literal" && format.literal.kind === "string" && token?.kind === "literal") {
    for (const name of capturedNames(format.literal.value).filter((each) => !named.has(each))) {
      const ident = { name, mark: token.mark, span: token.span };
      values.push({ kind: "path", path: { global: false, segments: [{ ident }], span: token.span }, span: token.span });
    }
  }
  const elements = values.map((operand): ast.Expr => ({
    kind: "borrow",
    mutable: false,
    raw: false,
    operand,
    span: operand.span,
  }));
  return {
    kind: "call",
    callee: generated("::std::fmt::arguments", span),
    args: [{ kind: "tuple", elements, span }],
    span,
  };
}

function concat(request: Request): ast.Expr {
  const parts = parseInput(request, (p) => p.commaList(parseExpr)).map((part) => {
    const value = part.kind === "macro" ? request.expand(part.call) : part;
    if (value.kind !== "literal") return undefined;
    const { literal } = value;
    if (literal.kind === "string" || literal.kind === "bool" || literal.kind === "int") return String(literal.value);
    return literal.kind === "char" ? String.fromCodePoint(literal.value) : undefined;
  });
  return parts.includes(undefined) ? unknown("&'static str")(request) : text(parts.join(""), request.call.span);
}

/** Only one name has a spelling that every version of rustc agrees on. */
function stringify(request: Request): ast.Expr {
  const only = (tokens: readonly ast.Token[]): ast.Token | undefined => {
    const token = tokens.length === 1 ? tokens[0] : undefined;
    return token?.kind === "group" && token.delimiter === "none" ? only(token.tokens) : token;
  };
  const token = only(request.call.input.tokens);
  return token?.kind === "ident" && !token.raw ? text(token.name, request.call.span) : unknown("&'static str")(request);
}

function rawBorrow(mutable: boolean): Builtin {
  return (request) => ({
    kind: "borrow",
    mutable,
    raw: true,
    operand: parseInput(request, parseExpr),
    span: request.call.span,
  });
}

export const BUILTIN_MACROS: ReadonlyMap<string, Builtin> = new Map<string, Builtin>([
  ["pearlite", wrapper("pearlite")],
  ["snapshot", wrapper("snapshot")],
  ["proof_assert", wrapper("proofAssert")],
  ["ghost", wrapper("ghost")],
  ["ghost_let", ({ call }) => reject(call.span, "syntax", "`ghost_let!` is a statement; end it with `;`")],
  ["format_args", formatArgs],
  ["concat", concat],
  ["stringify", stringify],
  ["addr_of", rawBorrow(false)],
  ["addr_of_mut", rawBorrow(true)],
  ["line", unknown("u32")],
  ["column", unknown("u32")],
  ["file", unknown("&'static str")],
  ["module_path", unknown("&'static str")],
  ["env", unknown("&'static str")],
  ["include_str", unknown("&'static str")],
  ["option_env", unknown("::std::option::Option<&'static str>")],
  [
    "cfg",
    ({ scope, call: { input, span } }) => {
      const value = holds(input.tokens, span, scope.crate.source);
      return { kind: "literal", literal: { kind: "bool", value }, span };
    },
  ],
  ["compile_error", ({ call }) => refuseCompileError(call)],
]);

/** Whether the condition holds for the real build is not known: it may be there to turn away our own target. */
export function refuseCompileError(call: ast.MacroCall): never {
  return unsupported(
    call.span,
    `\`compile_error!\` is reached: ${stringOf(call.input.tokens) ?? "check the features"}`,
  );
}

/** `ghost_let!(x = e)` is `let x = ghost!(e)`, except that the temporaries of `e` live as long as `x`. */
export function ghostLet({ input, span }: ast.MacroCall): ast.Statement {
  return parseAll(input.tokens, "program", span, (p): ast.Statement => {
    const mutable = p.eatWord("mut");
    const ident = p.name();
    p.expect("=");
    const value: ast.Expr = { kind: "ghost", body: { kind: "block", statements: [], tail: parseExpr(p), span }, span };
    return { kind: "let", attributes: [], pattern: { kind: "ident", ident, mutable, span: ident.span }, value, span };
  });
}
