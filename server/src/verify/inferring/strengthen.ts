// Decides whether a function needs inferred invariants, and tries those that it had last time before it searches.
import { lazy, nth } from "../../../../shared/src/util";
import { derived } from "../../db/queries";
import { explainFailure, type Failure, isBug } from "../../explain/failure";
import { queryOf } from "../../explain/queries";
import type { Replayer } from "../../explain/replay/replay";
import { breaksOnSmallInputs } from "../../explain/search/bugs";
import type { Goal, Obligations, Step } from "../../goals/theory/goal";
import type { Effort } from "../../inference/houdini";
import { Inferrer } from "../../inference/infer";
import { type Host, type Inference, type Texts, textsOf } from "../../inference/inference";
import { loopsOf } from "../../inference/sites";
import type { BlockId } from "../../mir/mir";
import type { FnDef } from "../../names/defs";
import type { ProveOptions, Verdict } from "../../solver/solver";
import { Refusal } from "../../syntax/diagnostic";
import type { Types } from "../../types/types";
import type { Attempt, Check, RunContext } from "../check";
import { hasClosureLoops, inferClosureLoops, recallClosureLoops } from "./closure-loops";
import { hintOf, hostFor, textsIn } from "./hosting";
import { summariesFor } from "./summaries";

type Refuted = Verdict & { readonly status: "refuted" };

/** What the check lends to the search. */
interface Services {
  readonly step: Host["step"];
  readonly replayer: () => Replayer;
  readonly foundBug: (attempt: Attempt, verdict: Refuted, bug: Failure) => void;
}

interface StrengthenHost extends Host {
  /** What an earlier run kept for this function when it had that many written invariants. It may be anything. */
  hint(written: number | "summaries" | "closures"): string | undefined;
  keepHint(written: number | "summaries" | "closures", text: string): void;
  /** Whether a run on the model's inputs breaks the goal. No invariant can help then, so it is shown at once. */
  isBug(index: number, verdict: Refuted): Promise<boolean>;
  /** The same for some small input and one of these goals. */
  hasSmallBug(goals: readonly Goal[]): Promise<boolean>;
  /** The indices of the goals as written, in the order in which to try them. */
  readonly order: readonly number[];
  /** Told how each goal as written has fared so far. Without a verdict, its first pass has failed. */
  tried(index: number, verdict?: Verdict): void;
}

/** Whether the proof forgets something: at the head of a loop that is not unrolled, or at the call of a helper. */
function mayBeHelped({ steps, unseen }: Obligations): boolean {
  return unseen.size > 0 || steps.some(({ statement }) => !statement);
}

/** The goals that no invariant can help: those that nothing decides, and those that come before every loop and helper. */
const beyondInvariants = derived(({ steps, goals, unseen }: Obligations): ReadonlySet<Goal> => {
  if (unseen.size > 0) return new Set(goals.filter(({ open }) => open));
  const cut = steps.findIndex(({ statement }) => !statement);
  const mir = steps[cut]?.mir;
  const blocks = (some: readonly Step[]): Set<BlockId> =>
    new Set(some.flatMap((step) => (step.mir === mir ? step.block : [])));
  const [before, after] = [blocks(steps.slice(0, cut)), blocks(steps.slice(cut))];
  return new Set(
    goals.filter(({ open, at }) => open ?? (at?.mir === mir && at && before.has(at.block) && !after.has(at.block))),
  );
});

/** Undefined when nothing can be inferred. Otherwise the goals to prove as they are, without waiting for a search. */
export function outOfReach(types: Types, def: FnDef, written: Obligations): ReadonlySet<Goal> | undefined {
  const body = written.goals.length > 0 ? types.body(def) : undefined;
  if (body && hasClosureLoops(types, body)) return new Set(written.goals.filter(({ open }) => open));
  return mayBeHelped(written) ? beyondInvariants(written) : undefined;
}

/** The check's attempts are those of `written`. Each is proved, or else shown as still being tried. */
export async function inferFor(
  check: Check,
  def: FnDef,
  written: Obligations,
  context: RunContext,
  { step, replayer, foundBug }: Services,
): Promise<Inference | undefined> {
  const { hints, solver, changed } = context;
  const { signal, attempts, key } = check;
  const beyond = (await step(() => outOfReach(check.analyser.types, def, written))) ?? new Set(written.goals);
  const waiting = new Set(attempts.filter(({ goal }) => !beyond.has(goal)));
  const host: StrengthenHost = {
    ...hostFor(check, def, context, step),
    order: context.order?.(written.goals) ?? [...written.goals.keys()],
    hint: (count) => hints?.hint?.(`${key} ${count}`),
    keepHint: (count, text) => hints?.keepHint?.(`${key} ${count}`, text),
    isBug: (index, verdict) =>
      step(() => {
        const attempt = nth(attempts, index);
        const failure = explainFailure(replayer(), def, written, attempt.goal, verdict.model);
        if (!isBug(failure)) return false;
        foundBug(attempt, verdict, failure);
        check.revision++;
        changed?.(0, true);
        return true;
      }),
    hasSmallBug: async (goals) => breaksOnSmallInputs(await step(replayer), written, goals, { solver, signal, step }),
    tried(index, verdict) {
      const attempt = nth(attempts, index);
      if (verdict?.status === "proved") attempt.verdict = verdict;
      attempt.stillTrying = verdict?.status !== "proved";
      check.revision++;
      changed?.(waiting.delete(attempt) ? -1 : 0, !verdict);
    },
  };
  changed?.(waiting.size, false);
  try {
    return await strengthen(host, written, beyond, check.inference);
  } finally {
    changed?.(-waiting.size, false);
    waiting.clear();
  }
}

/** Undefined when the function verifies as written, has a bug, or is not helped by any invariant that can be found. */
async function strengthen(
  host: StrengthenHost,
  written: Obligations,
  beyond: ReadonlySet<Goal>,
  base?: Inference,
): Promise<Inference | undefined> {
  const body = await host.step(() => host.types.body(host.def));
  const loops = body ? loopsOf(body) : [];
  const hasHelpers = written.unseen.size > 0;
  // A function that has to terminate can call none of them.
  const opens = body && !base && beyond.size === 0 && (await host.step(() => hasClosureLoops(host.types, body)));
  if (!body || (loops.length === 0 && !opens && !hasHelpers)) return undefined;
  const inferrer = new Inferrer(host, body, base);
  const count = loops.flatMap(({ invariants }) => invariants.filter(({ implicit }) => !implicit)).length;
  const last = textsIn(host.hint(count));
  const recalled = last && (await recall(inferrer, last, written));
  if (recalled) return recalled;
  const lastOpened = opens ? textsIn(host.hint("closures")) : undefined;
  const reopened =
    lastOpened && (await needsMore(inferrer, written)) && (await recallClosureLoops(host, body, lastOpened));
  if (reopened) return reopened;

  const verdicts: (Verdict | undefined)[] = [];
  // Recursion on numbers nearly always can overflow somewhere, which says nothing of what the other goals lack.
  const isMinor = ({ kind }: Goal): boolean => hasHelpers && kind === "overflow";
  const overflows = new Set<number>();
  const isOpen = (index: number): boolean =>
    verdicts[index]?.status !== "proved" && !overflows.has(index) && !beyond.has(nth(written.goals, index));
  /** Says whether it found a bug. That ends it at once, so that an edit which breaks the code is answered quickly. */
  const tryAll = async (effort: ProveOptions["effort"]): Promise<boolean> => {
    const enough = new AbortController();
    const bugs = await Promise.all(
      host.order.map(async (index) => {
        if (!isOpen(index)) return false;
        const goal = nth(written.goals, index);
        const verdict = await host.prove(queryOf(goal, written), {
          effort,
          counterexample: true,
          signal: enough.signal,
          onStillTrying: () => host.tried(index),
        });
        if (verdict.status === "cancelled") return false;
        host.tried(index, (verdicts[index] = verdict));
        if (verdict.status !== "refuted" || enough.signal.aborted) return false;
        const isBroken = await host.isBug(index, verdict);
        if (isBroken && isMinor(goal)) overflows.add(index);
        const broken = isBroken && !isMinor(goal);
        // The first pass goes on, as the search has to know which goals are open.
        if (broken || effort !== "early") enough.abort();
        return broken;
      }),
    );
    return bugs.includes(true);
  };
  try {
    if (await tryAll("early")) return undefined;
    // Where each loop has its invariants, a goal that is still open is more likely hard than in need of others.
    const isAnnotated =
      !hasHelpers && !opens && loops.every(({ invariants }) => invariants.some(({ implicit }) => !implicit));
    const isRefuted = verdicts.some((verdict) => verdict?.status === "refuted");
    if (!isRefuted && (await tryAll(isAnnotated ? "full" : "brief"))) return undefined;
  } catch (error) {
    // The goal's own attempt will report it.
    if (error instanceof Refusal) return undefined;
    throw error;
  }
  if (written.goals.every((_, index) => !isOpen(index))) {
    if (last) host.keepHint(count, hintOf([]));
    if (lastOpened) host.keepHint("closures", hintOf([]));
    return undefined;
  }
  const open = written.goals.filter((_, index) => isOpen(index));
  const major = open.filter((goal) => !isMinor(goal));
  const isWorthSearching = lazy(async () =>
    major.length > 0 ? !(await host.hasSmallBug(major)) : overflows.size === 0 && !(await host.hasSmallBug(open)),
  );
  const hasBug = async (): Promise<boolean> => !(await isWorthSearching());
  const opened = opens ? await inferClosureLoops(host, body, hasBug) : undefined;
  if (opened) {
    host.keepHint("closures", hintOf(textsOf(opened)));
    return opened;
  }
  const memory = { recall: () => host.hint("summaries"), keep: (text: string) => host.keepHint("summaries", text) };
  const summarised = hasHelpers ? await summariesFor(inferrer, written, isOpen, memory, isWorthSearching) : undefined;
  if (summarised ?? loops.length === 0) return summarised;
  const found = await inferrer.search(isOpen, { hasBug });
  if (found) host.keepHint(count, hintOf(textsOf({ ...found, variants: [] })));
  return found;
}

async function needsMore(inferrer: Inferrer, written: Obligations): Promise<boolean> {
  for (const goal of written.goals.toReversed())
    if (!beyondInvariants(written).has(goal) && !(await inferrer.proves(queryOf(goal, written), "quick"))) return true;
  return false;
}

/** The last invariants, if they prove everything and the function still needs some. */
async function recall(inferrer: Inferrer, texts: Texts, written: Obligations): Promise<Inference | undefined> {
  const proves = (goal: Goal, obligations: Obligations, effort: Effort): Promise<boolean> =>
    beyondInvariants(obligations).has(goal)
      ? Promise.resolve(true)
      : inferrer.proves(queryOf(goal, obligations), effort);
  const found = (await needsMore(inferrer, written)) ? await inferrer.recall(texts) : undefined;
  const proved = await Promise.all(
    found?.obligations.goals.map((goal) => proves(goal, found.obligations, "brief")) ?? [],
  );
  return proved.every(Boolean) ? found : undefined;
}
