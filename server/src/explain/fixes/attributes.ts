// Fixes for broken rules: marking a logic function `prophetic`, and finding a variant for a loop or a recursion.
import { locate } from "../../syntax/span";
import { builtinOf } from "../../types/lang";
import { patternBindings } from "../../types/walk";
import { type Edit, type FixContext, type Suggestion, type Trial, insertion, unproved } from "./context";
import { loopStart, loopsOf, shapeOf } from "./loops";
import { atom, attributeOn, isSequence, lineBefore, peel } from "./source";

const MAX_VARIANTS = 24;

function count(trial: Trial, code: string): number {
  return trial.diagnostics.filter((each) => each.code === code).length;
}

export async function suggestProphetic(context: FixContext, before: Trial): Promise<readonly Suggestion[]> {
  const { def, text } = context;
  const attribute = def.ast.attributes.find(({ path }) => ["logic", "predicate"].includes(path.at(-1)?.name ?? ""));
  const name = attribute?.path.at(-1);
  if (!attribute || !name || def.spec.logic?.prophetic !== false || count(before, "prophetic") === 0) return [];
  const last = attribute.tokens.at(-1);
  const after = locate(name.span).end;
  const comma = last?.kind === "punct" ? " " : ", ";
  const edit = last
    ? insertion(locate(last.span).end, `${comma}prophetic`)
    : text[after] === "("
      ? insertion(after + 1, "prophetic")
      : insertion(after, "(prophetic)");
  const trial = await context.tryEdits([edit]);
  const helps = count(trial, "prophetic") === 0 && trial.diagnostics.length < before.diagnostics.length;
  return helps ? [{ title: `Mark \`${def.name}\` as \`prophetic\``, kind: "repair", edits: [edit] }] : [];
}

/** Each quantity, then each distance between two. */
function measures(falling: readonly string[], others: readonly string[]): readonly string[] {
  const distances = falling.flatMap((x) =>
    [...others, ...falling].filter((y) => y !== x).map((y) => `${y} - ${atom(x)}`),
  );
  return [...new Set([...falling, ...distances])].slice(0, MAX_VARIANTS);
}

/** For each place that lacks a variant, the edits that might give it one. */
function variantChoices(context: FixContext): readonly (readonly Edit[])[] {
  const { types, def, text } = context;
  const body = types.body(def);
  if (body === undefined) return [];
  const loops = loopsOf(context).filter((loop) => !loop.variant);
  const ofLoops = loops.map((loop) => {
    const { counters, limits, sequences, progress } = shapeOf(types, body, loop);
    const falling = [
      ...counters,
      ...sequences.map((name) => `${name}@.len()`),
      ...(loop.source === "for" ? progress : []),
    ];
    const plain = measures(falling, limits);
    // A loop that runs while `i <= n` ends one past `n`.
    const all = [...plain, ...plain.filter((each) => each.includes(" - ")).map((each) => `${each} + 1`)];
    return all.map((measure) => lineBefore(text, loopStart(text, loop), `#[variant(${measure})]`));
  });
  const sizes = body.params.flatMap(patternBindings).flatMap(({ name, ty }) => {
    if (builtinOf(ty) === "int") return name;
    if (builtinOf(ty) === "seq") return `${name}.len()`;
    return peel(ty).kind === "int" ? `${name}@` : isSequence(ty) ? `${name}@.len()` : [];
  });
  const own = def.spec.variant
    ? []
    : measures(sizes, []).map((measure) => attributeOn(text, def, `#[variant(${measure})]`));
  return [...ofLoops, own].filter((choices) => choices.length > 0);
}

export async function suggestVariants(context: FixContext, before: Trial): Promise<readonly Suggestion[]> {
  if (count(before, "termination") === 0) return [];
  const places = variantChoices(context);
  // Goals appear only once every place has a variant, so all start with their first choice.
  let chosen = places.flatMap((choices) => choices.slice(0, 1));
  const needed: (readonly Edit[])[] = [];
  for (const choices of places) {
    const without = chosen.filter((edit) => !choices.includes(edit));
    if (without.length > 0 && (await context.tryEdits(without)).diagnostics.length === 0) chosen = without;
    else needed.push(choices);
  }
  const faults = async (edits: readonly Edit[]): Promise<number> => {
    const trial = await context.tryEdits(edits);
    return trial.diagnostics.length > 0 ? Infinity : unproved(trial).filter(({ kind }) => kind === "variant").length;
  };
  let least = await faults(chosen);
  for (const choices of needed) {
    for (const choice of choices.slice(1)) {
      if (least === 0) break;
      const edits = chosen.map((edit) => (choices.includes(edit) ? choice : edit));
      const found = await faults(edits);
      if (found < least) [chosen, least] = [edits, found];
    }
  }
  const title = `Add ${chosen.map(({ newText }) => `\`${newText.trim()}\``).join(" and ")}`;
  return least === 0 && chosen.length > 0 ? [{ title, kind: "repair", edits: chosen }] : [];
}
