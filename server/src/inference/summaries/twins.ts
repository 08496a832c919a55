// Logic functions that are not in the source, each the twin of a pure helper such as `sum` or `length`. A twin is
// checked like any other logic function. That the helper computes it is only a guess, to be proved as its postcondition.
import { queryOf } from "../../explain/queries";
import { generateGoals } from "../../goals/generate";
import type { Obligations } from "../../goals/theory/goal";
import { declareApart } from "../../names/collect/blocks";
import type { FnDef, ModuleDef } from "../../names/defs";
import { checkRules } from "../../rules/check";
import { lex } from "../../syntax/lexer";
import { parseAll } from "../../syntax/parse/cursor";
import { parseItem } from "../../syntax/parse/items";
import { locate } from "../../syntax/span";
import { attempt } from "../../syntax/diagnostic";
import type { Body } from "../../types/tree";
import type { Types } from "../../types/types";
import type { Inferrer } from "../infer";
import { twinTexts } from "./twin-text";

export interface Twin {
  readonly of: FnDef;
  readonly def: FnDef;
  /** The whole item. */
  readonly text: string;
  /** All proved. */
  readonly obligations: Obligations;
}

function freshName({ program }: Types, { scope, span, name }: FnDef, taken: readonly string[]): string {
  for (let suffix = 1; ; suffix++) {
    const wish = `${name}_logic${suffix > 1 ? suffix : ""}`;
    const path = { global: false, segments: [{ ident: { name: wish, span } }], span };
    if (!taken.includes(wish) && !program.resolve(scope, path, "value")) return wish;
  }
}

/** Undefined unless it is a logic function that breaks no rule. */
function declare(types: Types, of: FnDef, scope: ModuleDef, text: string): Twin | undefined {
  const { file, start } = locate(of.span);
  const anchor = { file, offset: start, text };
  return attempt(() => {
    const item = parseAll(lex(anchor), "program", { anchor, start: 0, end: text.length }, parseItem);
    const def = declareApart(scope, item);
    if (def?.kind !== "fn" || !def.spec.logic || def.spec.trusted || !types.body(def)) return undefined;
    const isSound = [...types.checkItem(def), ...checkRules(types, def)].every(({ severity }) => severity !== "error");
    return isSound ? { of, def, text, obligations: generateGoals(types, def) } : undefined;
  });
}

/** Each twin sees those before it, so the scope of the last has them all. Only one module's helpers get any. */
export async function twinsOf({ host, proves }: Inferrer, helpers: ReadonlyMap<FnDef, Body>): Promise<readonly Twin[]> {
  const { types } = host;
  const twins: Twin[] = [];
  // Callees come after their callers.
  for (const [def, body] of [...helpers].reverse()) {
    if (twins.some(({ of }) => of.scope !== def.scope)) continue;
    const names = new Map(twins.map((twin) => [twin.of, twin.def.name]));
    const texts = await host.step(() =>
      twinTexts(types, def, body, names.set(def, freshName(types, def, [...names.values()]))),
    );
    for (const text of texts) {
      const twin = await host.step(() => declare(types, def, twins.at(-1)?.def.scope ?? def.scope, text));
      const proved = await Promise.all(
        twin?.obligations.goals.map((it) => proves(queryOf(it, twin.obligations), "quick")) ?? [],
      );
      if (!twin || proved.includes(false)) continue;
      twins.push(twin);
      break;
    }
  }
  return twins;
}
