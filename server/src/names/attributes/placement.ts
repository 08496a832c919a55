// Checks the attributes inside a body. The later stages read only those of loops and closures, so one that stands
// anywhere else is refused here, before it can pass for a claim that was proved.
import type * as ast from "../../syntax/ast";
import { statementExprs, subexprs } from "../../syntax/walk";
import { isEnabled } from "./cfg";
import type { Module } from "../modules";
import { readSpec, type Subject } from "./spec";

const SUBJECTS: Readonly<Partial<Record<ast.Expr["kind"], Subject>>> = {
  loop: "loop",
  while: "loop",
  for: "loop",
  closure: "closure",
  proofAssert: "assertion",
};

/** Says whether what carries the attributes is compiled. */
function check(scope: Module, attributes: readonly ast.Attribute[] | undefined, subject: Subject): boolean {
  if (!attributes?.length) return true;
  if (!isEnabled(attributes, scope.crate.source)) return false;
  readSpec(scope, attributes, { subject });
  return true;
}

/** Goes down to, but not into, the blocks and macro calls that the expression holds. */
export function checkExprAttributes(scope: Module, expr: ast.Expr): void {
  if (scope.crate.isLibrary || !check(scope, expr.attributes, SUBJECTS[expr.kind] ?? "statement")) return;
  if (expr.kind === "block") return;
  const own =
    expr.kind === "match"
      ? { ...expr, arms: expr.arms.filter((arm) => check(scope, arm.attributes, "statement")) }
      : expr;
  for (const part of subexprs(own)) checkExprAttributes(scope, part);
}

export function checkStatementAttributes(scope: Module, statement: ast.Statement): void {
  if (statement.kind === "let") check(scope, statement.attributes, "statement");
  for (const expr of statementExprs(statement)) checkExprAttributes(scope, expr);
}
