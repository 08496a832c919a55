// The quick fixes for slips. They were tried when their messages were made.
import type { AimedSuggestion } from "../../explain/fixes";
import type { SlipFix } from "../../explain/slips/fixes";
import { locate, type Span } from "../../syntax/span";
import type { Attempt } from "../../verify/check";
import type { Finding } from "../../verify/faults";

function offer(fix: SlipFix | undefined, code: string, span: Span): AimedSuggestion[] {
  if (!fix) return [];
  const edits = [{ ...locate(fix.span), newText: fix.newText }];
  return [{ title: fix.title, kind: "repair", edits, problems: [{ code, ...locate(span) }] }];
}

/** Several errors of one clause share a fix. */
export function slipOffers(errors: readonly Finding[], failing: readonly Attempt[]): AimedSuggestion[] {
  const all = [
    ...errors.flatMap(({ fix, code, span }) => offer(fix, code, span)),
    ...failing.flatMap(({ slip, goal }) => offer(slip?.fix, goal.kind, goal.span)),
  ];
  const distinct = new Map<string, AimedSuggestion>();
  for (const each of all) {
    const key = JSON.stringify(each.edits);
    distinct.set(key, { ...each, problems: [...(distinct.get(key)?.problems ?? []), ...each.problems] });
  }
  return [...distinct.values()];
}
