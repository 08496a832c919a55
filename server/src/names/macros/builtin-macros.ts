// The macros that cannot be written with `macro_rules!`: Creusot's procedural ones, and the compiler's own.
import type * as ast from "../../syntax/ast";
import { parseAll } from "../../syntax/parse/cursor";
import { reject, unsupported } from "../../syntax/diagnostic";
import { parseStatements } from "../../syntax/parse/blocks";
import { parseExpr } from "../../syntax/parse/exprs";
import type { Span } from "../../syntax/span";
import { quote, splitAtCommas, stringOf } from "../../syntax/tokens";
import { holds } from "../attributes/cfg";
import { capturedNames, countsOf } from "./format-strings";
import { includedExpr } from "./include";
import type { Module } from "../modules";

interface Request {
  readonly scope: Module;
  readonly call: ast.MacroCall;
  readonly mode: ast.Mode;
  /** Expands an argument that is itself a macro call. */
  readonly expand: (call: ast.MacroCall) => ast.Expr;
}

type Builtin = (request: Request) => ast.Expr;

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

function firstLeaf(token: ast.Token | undefined): ast.Token | undefined {
  return token?.kind === "group" && token.delimiter === "none" ? firstLeaf(token.tokens[0]) : token;
}

/** Before the 2021 edition, `panic!` also takes a value that is no format string. */
function formatText(request: Request, format: ast.Expr, hasArguments: boolean): string {
  if (format.kind === "macro") {
    const expanded = request.expand(format.call);
    if (expanded.kind === "literal" || expanded.kind === "macro") return formatText(request, expanded, hasArguments);
    if (hasArguments) unsupported(format.span, "this format string is not known, and may take an argument as a width");
  }
  return format.kind === "literal" && format.literal.kind === "string" ? format.literal.value : "";
}

/** Borrows each argument, as formatting does, and checks each width. The text itself is not modelled. */
function formatArgs(request: Request): ast.Expr {
  const { span, input } = request.call;
  // The position of each argument that has a name, after the format string.
  const named = new Map<string, number>();
  let position = -1;
  const values = parseInput(request, (p) =>
    p.commaList((q) => {
      if (q.peek()?.kind === "ident" && q.operator(1) === "=") {
        named.set(q.anyIdent().name, position);
        q.position++;
      }
      position++;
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
      named.set(name, values.length);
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
  for (const count of countsOf(formatText(request, format, values.length > 0))) {
    const check = `::std::fmt::${count.check}`;
    if ("literal" in count) elements.push(generated(`${check}(&${count.literal})`, span));
    else {
      const at = typeof count.argument === "number" ? count.argument : (named.get(count.argument) ?? -1);
      const value = elements[at] ?? reject(span, "syntax", "the format string names an argument that is not there");
      elements[at] = { kind: "call", callee: generated(check, value.span), args: [value], span: value.span };
    }
  }
  return {
    kind: "call",
    callee: generated("::std::fmt::arguments", span),
    args: [{ kind: "tuple", elements, span }],
    span,
  };
}

/** What the library's `panic!` calls. Before edition 2021, a message that stands alone is no format string. */
function panicArgs(request: Request): ast.Expr {
  const { input, span } = request.call;
  const [message = [], ...others] = splitAtCommas(input.tokens);
  const token = firstLeaf(message[0]);
  const edition = (token?.kind === "literal" ? token.mark?.edition : undefined) ?? request.scope.crate.edition;
  const isPlain = edition < 2021 && others.length === 0 && stringOf(message) !== undefined;
  return isPlain ? generated("::std::fmt::arguments(())", span) : formatArgs(request);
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
  ["panic_args", panicArgs],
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
  ["include", ({ scope, call, mode }) => includedExpr(scope.crate.files, call, mode)],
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
