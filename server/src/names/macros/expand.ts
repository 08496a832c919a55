// Macro calls in the place of an expression, a type, a pattern or statements.
import { nth } from "../../../../shared/src/util";
import type * as ast from "../../syntax/ast";
import { type Cursor, parseAll } from "../../syntax/parse/cursor";
import { unsupported } from "../../syntax/diagnostic";
import { parseStatements } from "../../syntax/parse/blocks";
import { parseExpr } from "../../syntax/parse/exprs";
import { parsePattern } from "../../syntax/parse/patterns";
import { parseType } from "../../syntax/parse/types";
import { BUILTIN_MACROS, ghostLet } from "./builtin-macros";
import { legacyMacroName, modernise } from "../dialects/legacy";
import { printPath } from "../resolve/lookup";
import { macroOrigin } from "./macro-origin";
import { expandRules } from "./macro-rules";
import type { Module, RulesDef } from "../modules";
import { checkExprAttributes } from "../attributes/placement";
import { findMacro, identsOf, isRules } from "../resolve/resolve";

/** A macro's rules, or else the name that a built-in one would have. It is empty for another crate's macro. */
export function classifyMacro(scope: Module, call: ast.MacroCall): RulesDef | string {
  const def = findMacro(scope, call, (name) => BUILTIN_MACROS.has(name));
  if (isRules(def)) return def;
  const { segments, global } = call.path;
  const { ident } = nth(segments, -1);
  // The library's macros call the compiler's own, whatever the user has defined or imported.
  if (ident.mark?.callsOwnCrate && ident.mark.crate === scope.crate.library.key) return ident.name;
  const { name, crate } = macroOrigin(scope, identsOf(call.path), global);
  return crate === "unseen" ? "" : legacyMacroName(scope.crate, name);
}

export function refuseMacro(call: ast.MacroCall): never {
  const name = printPath(identsOf(call.path));
  return unsupported(call.path.span, `the macro \`${name}!\` is out of Portent's sight, or is a procedural macro`);
}

function expandAs<T>(macro: RulesDef | string, call: ast.MacroCall, mode: ast.Mode, parse: (p: Cursor) => T): T {
  if (typeof macro === "string") return refuseMacro(call);
  return parseAll(expandRules(macro, call, mode, false), mode, call.span, parse);
}

function parseExpansion(p: Cursor): ast.Expr {
  const expr = parseExpr(p);
  p.eat(";");
  return expr;
}

export function expandExpr(scope: Module, call: ast.MacroCall, mode: ast.Mode): ast.Expr {
  return scope.expansions.get(call, () => {
    const macro = classifyMacro(scope, call);
    const builtin = typeof macro === "string" ? BUILTIN_MACROS.get(macro) : undefined;
    const expand = (inner: ast.MacroCall): ast.Expr => expandExpr(scope, inner, mode);
    const expr = builtin ? builtin({ scope, call, mode, expand }) : expandAs(macro, call, mode, parseExpansion);
    checkExprAttributes(scope, expr);
    return modernise(scope.crate, expr, mode);
  });
}

export function expandType(scope: Module, call: ast.MacroCall): ast.Type {
  return scope.typeExpansions.get(call, () =>
    modernise(scope.crate, expandAs(classifyMacro(scope, call), call, "program", parseType), "program"),
  );
}

export function expandPattern(scope: Module, call: ast.MacroCall): ast.Pattern {
  return scope.patternExpansions.get(call, () =>
    modernise(scope.crate, expandAs(classifyMacro(scope, call), call, "program", parsePattern), "program"),
  );
}

/** The statements that a call stands for. A last one without `;` gives its value. */
export function expandStatements(scope: Module, call: ast.MacroCall, mode: ast.Mode): ast.Statement[] {
  const { span } = call;
  const macro = classifyMacro(scope, call);
  if (macro === "ghost_let") return [ghostLet(call)];
  if (macro === "extern_spec" || macro === "declare_namespace") {
    return [
      { kind: "item", item: { kind: "macro", call, attributes: [], visibility: { kind: "private" }, span }, span },
    ];
  }
  if (typeof macro === "string") return [{ kind: "expr", expr: expandExpr(scope, call, mode), semicolon: false, span }];
  return statementsOf(expandAs(macro, call, mode, (p) => parseStatements(p, span)));
}

export function statementsOf({ statements, tail }: ast.Block): ast.Statement[] {
  return tail ? [...statements, { kind: "expr", expr: tail, semicolon: false, span: tail.span }] : [...statements];
}
