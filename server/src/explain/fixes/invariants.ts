// Finds loop invariants by Houdini's method: write down all the candidates, drop those that fail, and repeat until the
// rest prove each other. Then those that the proof does not need are dropped too.
import { locate } from "../../syntax/span";
import { type Loop, candidates, snapshotNames } from "./candidates";
import {
  type Edit,
  type Effort,
  type FixContext,
  type Suggestion,
  type Trial,
  landing,
  overlaps,
  unproved,
} from "./context";
import { descendants, firstStatement, lineBefore } from "./source";

const MAX_CANDIDATES = 120;

interface Sifted {
  readonly kept: readonly Edit[];
  readonly effort: Effort;
  readonly open: number;
}

export function loopsOf({ types, def, text }: FixContext): readonly Loop[] {
  const body = types.body(def);
  const isWritten = ({ span }: Loop): boolean =>
    /^(#|'|loop|while|for)/.test(text.slice(locate(span).start, locate(span).start + 5));
  return body
    ? descendants(body.value)
        .filter((expr) => expr.kind === "loop")
        .filter(isWritten)
    : [];
}

/** Where a new attribute goes: after those that the loop has. */
export function loopStart(text: string, loop: Loop): number {
  const clauses = [...loop.invariants, ...(loop.variant ? [loop.variant] : [])].filter(({ implicit }) => !implicit);
  const at = Math.max(locate(loop.span).start, ...clauses.map(({ span }) => locate(span).end));
  return at + text.slice(at).search(/\S/);
}

export async function suggestInvariants(context: FixContext, before: Trial): Promise<readonly Suggestion[]> {
  const { types, def, text } = context;
  const body = types.body(def);
  if (body === undefined) return [];
  const all = loopsOf(context).flatMap((loop) =>
    candidates(types, body, types.contract(def), loop)
      .slice(0, MAX_CANDIDATES)
      .map((formula) => lineBefore(text, loopStart(text, loop), `#[invariant(${formula})]`)),
  );
  const snapshots = [...snapshotNames(types, body)];
  const complete = (invariants: readonly Edit[]): readonly Edit[] => [
    ...snapshots
      .filter(([, name]) => invariants.some(({ newText }) => newText.includes(name)))
      .map(([param, name]) => firstStatement(text, def, `let ${name} = snapshot!(${param});`)),
    ...invariants,
  ];
  /** Tries the invariants, and says which of them do not type or do not hold. */
  const attempt = async (
    invariants: readonly Edit[],
    effort: Effort,
  ): Promise<{ trial: Trial; faulty: readonly Edit[] }> => {
    const edits = complete(invariants);
    const trial = await context.tryEdits(edits, effort);
    const faults = [...trial.diagnostics, ...unproved(trial)];
    return {
      trial,
      faulty: invariants.filter((edit) => faults.some((fault) => overlaps(fault, landing(edits, edit)))),
    };
  };

  /** The largest part that proves itself, and how many other goals stay open with it. */
  const sift = async (invariants: readonly Edit[], effort: Effort): Promise<Sifted> => {
    const { trial, faulty } = await attempt(invariants, effort);
    if (faulty.length > 0)
      return sift(
        invariants.filter((edit) => !faulty.includes(edit)),
        effort,
      );
    return { kept: invariants, effort, open: trial.diagnostics.length > 0 ? Infinity : unproved(trial).length };
  };

  if (all.length === 0) return [];
  let best = await sift(all, "quick");
  // The first pass seldom finds a witness, so what says that one exists gets a second chance.
  const retried = all.filter((edit) => best.kept.includes(edit) || edit.newText.includes("exists<"));
  if (best.open > 0 && retried.length > best.kept.length) {
    const second = await sift(retried, "brief");
    if (second.open < best.open) best = second;
  }
  const { open, effort } = best;
  let { kept } = best;
  if (open >= unproved(before).length) return [];

  // Most survivors follow from others, so they are dropped in runs first. The longest go first.
  for (let size = Math.ceil(kept.length / 3); size >= 1; size = size === 1 ? 0 : Math.ceil(size / 3)) {
    const order = [...kept].sort((a, b) => b.newText.length - a.newText.length);
    for (let at = 0; at < order.length; at += size) {
      const fewer = kept.filter((edit) => !order.slice(at, at + size).includes(edit));
      const { trial, faulty } = await attempt(fewer, effort);
      if (faulty.length === 0 && trial.diagnostics.length === 0 && unproved(trial).length <= open) kept = fewer;
    }
  }
  const what = kept.length === 1 ? `\`${kept[0]?.newText.trim() ?? ""}\`` : `${kept.length} loop invariants`;
  return kept.length === 0 ? [] : [{ title: `Add ${what}`, kind: "repair", edits: complete(kept) }];
}
