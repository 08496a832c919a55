// Which variables of a typed body can be named at a place within it.
import type { Binding, Body, Expr } from "../tree";
import { children, patternBindings, patternsOf } from "./walk";

/** The parts of a formula that each hold when it does. */
export function conjuncts(expr: Expr): readonly Expr[] {
  return expr.kind === "logical" && expr.op === "&&" ? [...conjuncts(expr.left), ...conjuncts(expr.right)] : [expr];
}

/** The user's variables that have a value where `target` starts, the latest of each name. */
export function variablesAt(body: Body, target: Expr): readonly Binding[] {
  const search = (expr: Expr): Binding[] | undefined => {
    if (expr === target) return [];
    for (const child of children(expr)) {
      const inner = search(child);
      if (inner === undefined) continue;
      const lets = expr.kind === "block" ? expr.statements.flatMap((each) => (each.kind === "let" ? each : [])) : [];
      const before = children(expr).slice(0, children(expr).indexOf(child));
      const assigned = before.flatMap((it) =>
        it.kind === "assign" && it.target.kind === "local" ? it.target.binding : [],
      );
      const earlier = lets.filter(({ value, pattern }) =>
        value ? before.includes(value) : pattern.kind === "bind" && assigned.includes(pattern.binding),
      );
      const arms = expr.kind === "match" ? expr.arms.filter((arm) => arm.body === child) : [];
      const tested = expr.kind === "if" && child === expr.then ? conjuncts(expr.condition).flatMap(patternsOf) : [];
      const params = expr.kind === "closure" ? expr.closure.params : [];
      return [
        ...[...[...earlier, ...arms].map(({ pattern }) => pattern), ...tested, ...params].flatMap(patternBindings),
        ...inner,
      ];
    }
    return undefined;
  };
  const all = [...body.params.flatMap(patternBindings), ...(search(body.value) ?? [])].filter(({ hidden }) => !hidden);
  return [...new Map(all.map((binding) => [binding.name, binding])).values()];
}
