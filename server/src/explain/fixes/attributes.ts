// The fix for a prophecy in plain logic: marking the function `prophetic`.
import { locate } from "../../syntax/span";
import { type FixContext, type Suggestion, type Trial, insertion } from "./context";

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
