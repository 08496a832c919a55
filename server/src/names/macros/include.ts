// `include!`: the file that a call names, as items or as an expression.
import * as path from "node:path";
import type * as ast from "../../syntax/ast";
import { unsupported } from "../../syntax/diagnostic";
import type { Document } from "../../syntax/document";
import { lex } from "../../syntax/lexer";
import { parseAll } from "../../syntax/parse/cursor";
import { parseExpr } from "../../syntax/parse/exprs";
import { splitAtCommas, stringOf } from "../../syntax/tokens";
import type { Files } from "../source";
import { siteOf } from "./textual";

/** The path is relative to the file of the outermost macro call. One that a build computes is not known. */
export function includedPath(call: ast.MacroCall): string | undefined {
  const [first = [], ...others] = splitAtCommas(call.input.tokens);
  const given = others.length === 0 ? stringOf(first) : undefined;
  return given && path.resolve(path.dirname(siteOf(call).anchor.file), given);
}

export function includedFile(files: Files, call: ast.MacroCall): Document {
  const file =
    includedPath(call) ??
    unsupported(call.span, "`include!` of a file that the build writes, or whose name it computes");
  return files.document(file) ?? unsupported(call.span, `cannot read \`${path.basename(file)}\` for \`include!\``);
}

export function includedExpr(files: Files, call: ast.MacroCall, mode: ast.Mode): ast.Expr {
  const { file, text } = includedFile(files, call);
  const anchor = { file, offset: 0, text };
  return parseAll(lex(anchor), mode, { anchor, start: 0, end: text.length }, parseExpr);
}
