// The contract of what is called, as it is written, for hovers and go-to-definition.
import type { ConstDef, Def, FnDef } from "../names/defs";
import { qualifiedName } from "../names/path";
import { Refusal } from "../syntax/diagnostic";
import { spanText } from "../syntax/span";
import type { Instance } from "../types/ty";
import type { Types } from "../types/types";
import { codeBlock } from "./markdown";

const MAX_BODY_LINES = 15;

/** The member of the impl where one is known, then that of the trait. */
export function calleesOf(
  types: Types,
  caller: Def,
  instance: Instance<FnDef | ConstDef>,
): readonly (FnDef | ConstDef)[] {
  try {
    return [...new Set([types.env(caller).resolve(instance).instance.def, instance.def])];
  } catch (error) {
    if (error instanceof Refusal) return [instance.def];
    throw error;
  }
}

/** Nothing for what has no contract, as rust-analyzer shows signatures already. */
export function contractHover(callees: readonly (FnDef | ConstDef)[]): string | undefined {
  const blocks = callees.flatMap((def) => {
    const { requires, ensures, logic, trusted } = def.spec;
    if (def.kind !== "fn" || (requires.length + ensures.length === 0 && !logic && !trusted)) return [];
    const body = logic && def.ast.body ? spanText(def.ast.body.span) : "";
    const shown = body.split("\n").length <= MAX_BODY_LINES ? body : "{ .. }";
    const text = dedent(`${spanText(def.ast.span).trimEnd()} ${shown}`.trimEnd());
    return [codeBlock(`// ${qualifiedName(def)}\n${text}`, "rust")];
  });
  return blocks.length > 0 ? blocks.join("\n") : undefined;
}

/** The first line starts at the item, so the indentation is that of the others. */
function dedent(text: string): string {
  const [first = "", ...rest] = text.split(/\r?\n/);
  const indent = Math.min(...rest.filter((line) => line.trim() !== "").map((line) => line.search(/\S/)));
  return [first, ...rest.map((line) => line.slice(indent))].join("\n");
}
