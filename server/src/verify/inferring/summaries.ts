// Gives a function summaries of its helpers, trying those that it had last time before it searches.
import { queryOf } from "../../explain/queries";
import type { Obligations } from "../../goals/theory/goal";
import type { Inferrer } from "../../inference/infer";
import type { Inference } from "../../inference/inference";
import { type Remembered, remember, Summariser } from "../../inference/summaries/search";

export interface Memory {
  recall(): string | undefined;
  keep(text: string): void;
}

interface Kept {
  readonly texts: Remembered;
  /** How many of the function's goals they left open. With more than that, the search is worth another try. */
  readonly open: number;
}

function isKept(value: unknown): value is Kept {
  const isTexts = (it: unknown): boolean => Array.isArray(it) && it.every((text) => typeof text === "string");
  const isEntry = (it: Partial<Remembered[string]> | null): boolean =>
    isTexts(it?.ensures) && Array.isArray(it?.loops) && it.loops.every(isTexts);
  const { texts, open } = (value ?? {}) as Partial<Kept>;
  return typeof open === "number" && Boolean(texts) && Object.values(texts ?? {}).every(isEntry);
}

function keptIn(hint: string | undefined): Kept | undefined {
  try {
    const value: unknown = JSON.parse(hint ?? "null");
    return isKept(value) ? value : undefined;
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

async function countOpen({ proves }: Inferrer, { obligations }: Inference): Promise<number> {
  const goals = obligations.goals.filter(({ open }) => !open);
  const proved = await Promise.all(goals.map((goal) => proves(queryOf(goal, obligations), "brief")));
  return proved.filter((it) => !it).length;
}

/** `isWorthSearching` is asked only if the last summaries will not do. */
export async function summariesFor(
  inferrer: Inferrer,
  written: Obligations,
  isOpen: (index: number) => boolean,
  memory: Memory,
  isWorthSearching: () => Promise<boolean>,
): Promise<Inference | undefined> {
  const last = keptIn(memory.recall());
  if (!last && !(await isWorthSearching())) return undefined;
  const summariser = await Summariser.for(inferrer, written, isOpen);
  const recalled = last && (await summariser?.recall(last.texts));
  if (recalled && (await countOpen(inferrer, recalled)) <= last.open) return recalled;
  const found = summariser && (await isWorthSearching()) ? await summariser.search(isOpen) : undefined;
  if (found)
    memory.keep(JSON.stringify({ texts: remember(inferrer.host.def, found), open: await countOpen(inferrer, found) }));
  return found;
}
