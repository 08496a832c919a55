// The rules that make it safe to erase a `ghost!` block: it leaves program data alone, and control leaves it only at
// its end. What it may call is in purity.ts, and that it ends is in termination.ts.
import type { Diagnostic } from "../../syntax/diagnostic";
import { builtinOf } from "../../types/lang";
import type { Expr, Label } from "../../types/tree";
import type { Types } from "../../types/types";
import { declaredIn, forEachUse, rootBinding } from "../../types/body/uses";
import { children } from "../../types/body/walk";
import { error } from "../report";
import type { CodeDef, Site } from "../sites";

function escapes(expr: Expr, labels: readonly Label[]): Diagnostic[] {
  // A closure's own `return` ends only the closure.
  if (expr.kind === "closure") return [];
  const inner = (expr.kind === "loop" || expr.kind === "block") && expr.label ? [...labels, expr.label] : labels;
  const found = children(expr).flatMap((child) => escapes(child, inner));
  if (expr.kind === "return" || ((expr.kind === "break" || expr.kind === "continue") && !labels.includes(expr.label))) {
    found.push(
      error(expr.span, "ghost", `\`${expr.kind}\` cannot leave a \`ghost!\` block, since the block is erased`),
    );
  }
  return found;
}

/**
 * Ghost code gets at the inside of a `Ghost` only by borrowing or moving the `Ghost` itself, so it is enough to look at
 * the type of each outer place that it takes.
 */
function effects(types: Types, def: CodeDef, block: Expr): Diagnostic[] {
  const own = declaredIn([block]);
  const found: Diagnostic[] = [];
  forEachUse(types, types.env(def), block, (place, access) => {
    const root = rootBinding(place);
    const builtin = builtinOf(place.ty);
    if (root === undefined || own.has(root) || builtin === "ghost" || builtin === "snapshot") return;
    const related = [{ span: root.span, message: `\`${root.name}\` belongs to the program` }];
    if (access === "write") {
      const message = `ghost code cannot change or mutably borrow \`${root.name}\`; keep ghost state in a \`Ghost\``;
      found.push(error(place.span, "ghost", message, related));
    } else if (access === "move") {
      found.push(
        error(place.span, "ghost", `ghost code cannot move out of \`${root.name}\`; borrow it with \`&\``, related),
      );
    }
  });
  return found;
}

export function checkGhostBlocks(types: Types, def: CodeDef, sites: readonly Site[]): readonly Diagnostic[] {
  return sites.flatMap(({ expr, context }) => {
    if (expr.kind !== "ghost" || context.mode !== "program") return [];
    // All that an enclosing ghost block declares is ghost, and that block is checked as a whole.
    return context.erased ? [] : [...escapes(expr.body, []), ...effects(types, def, expr.body)];
  });
}
