// Shows what was inferred for a function, and writes it into the source.
import { lineOf, plural } from "../../../shared/src/status";
import { must } from "../../../shared/src/util";
import type { Edit } from "../explain/fixes";
import { codeBlock } from "../explain/markdown";
import { attributesOf, clausesOf, distinctEdits, editsFor } from "../inference/source";
import type { Def } from "../names/defs";
import { locate, type Span } from "../syntax/span";
import { keyOf } from "../verify/build";
import { Check } from "../verify/check";
import { isError } from "../verify/faults";
import type { Project } from "../verify/project";
import { PRIORITY } from "../verify/scheduler";
import type { Session } from "../verify/session";
import { applyEdits, Trial } from "../verify/trial";
import type { Fixed } from "./api";
import { buildable } from "./buildable";
import { presumedWriting } from "./presumed";

export interface Writing {
  readonly title: string;
  readonly edits: readonly Edit[];
}

function proved(lines: readonly string[]): string | undefined {
  return lines.length > 0 ? `Inferred, and proved:\n\n${codeBlock([...new Set(lines)].join("\n"), "rust")}` : undefined;
}

function names(lines: readonly string[], name: string): boolean {
  return lines.some((line) => line.split(/[^\p{ID_Continue}]+/u).includes(name));
}

/** The postconditions that these checks have given a helper, and the logic functions in them. */
function summaryLines(checks: readonly Check[], helper: Def): readonly string[] {
  const all = checks.flatMap(({ inference }) => inference?.summaries ?? []);
  const lines = all.flatMap(({ clauses }) => clauses.filter(({ def }) => def === helper).map(lineOf));
  const twins = all.flatMap((each) => each.twins.filter(({ def }) => names(lines, def.name)));
  return [...lines, ...twins.map(({ text }) => `\n${text}`)];
}

/** For a call of a helper. */
export function summaryHover(check: Check, helper: Def): string | undefined {
  return proved(summaryLines([check], helper));
}

/** For the keyword of a loop that has inferred clauses, or the name of a function that has. `all` has its callers. */
export function inferredHover(
  check: Check,
  offset: number,
  all: readonly Check[],
): { span: Span; markdown: string } | undefined {
  const { def } = check;
  if (def.kind !== "fn") return undefined;
  const isHere = (span: Span): boolean => locate(span).start <= offset && offset <= locate(span).end;
  const proofs = [
    check.inference ?? [],
    all.flatMap(({ inference }) => inference?.summaries?.helpers.get(def) ?? []),
  ].flat();
  const span = [def.span, ...proofs.flatMap(({ sites }) => sites.map(({ keyword }) => keyword))].find(isHere);
  if (!span) return undefined;
  const lines = [
    ...proofs.flatMap((proof) => {
      const site = proof.sites.find(({ keyword }) => isHere(keyword));
      return site || span === def.span ? attributesOf(proof, site).map(lineOf) : [];
    }),
    ...(span === def.span ? summaryLines(all, def) : []),
  ];
  const meanings = proofs
    .flatMap(({ snapshots }) => snapshots.filter(({ binding }) => names(lines, binding.name)))
    .map(
      ({ binding, of, loop }) =>
        `// ${binding.name}: ${of.name} as it was when the ${loop ? "loop" : "function"} began`,
    );
  const markdown = proved([...lines, ...meanings]);
  return markdown === undefined ? undefined : { span, markdown };
}

/** The same function, checked with inference although the settings turn it off. */
export async function withInference(session: Session, { def, analyser }: Check, signal: AbortSignal): Promise<Check> {
  const check = new Check(def, analyser);
  const cancel = (): void => check.reset();
  signal.addEventListener("abort", cancel);
  const options = { priority: PRIORITY.idle, effort: "brief" } as const;
  if (!signal.aborted)
    await check.run({
      solver: session.solver(),
      options,
      hints: {},
      pause: () => session.scheduler.pause(PRIORITY.idle),
    });
  signal.removeEventListener("abort", cancel);
  return check;
}

const NOUNS = { logic: "logic function", ensures: "postcondition", invariant: "loop invariant", variant: "variant" };

function unproved({ attempts }: Check): number {
  return attempts.filter(({ verdict }) => verdict?.status !== "proved").length;
}

/** The edits that spell out what `check` inferred, if the edited function, found by `key`, fares as well without it. */
export async function writingOf(
  session: Session,
  trial: Trial,
  key: string,
  check: Check,
  signal?: AbortSignal,
): Promise<Writing | undefined> {
  const { def, inference } = check;
  if (!inference || def.kind !== "fn" || check.phase !== "done") return undefined;
  const helpers = [...(inference.summaries?.helpers.keys() ?? [])];
  // With a postcondition alone, a helper would lose its inferred precondition.
  const others = session.shownProject(trial.file)?.build.begun ?? [];
  if (others.some(({ presumed }) => presumed?.all.some(({ holder }) => helpers.some((it) => it === holder))))
    return undefined;
  const edits = editsFor(def, inference, trial.file, must(session.files.text(trial.file)));
  const open = unproved(check);
  const options = { effort: open > 0 ? "brief" : "full", counterexample: true, signal } as const;
  const isAsGood = (tried?: Check): boolean =>
    tried !== undefined && !tried.findings.some(isError) && unproved(tried) <= open;
  if (!(await trial.run(key, edits, options, isAsGood))) return undefined;
  // A helper's own panics may stay open, as they were. What it is given must hold.
  const keepsIt = (tried?: Check): boolean =>
    tried !== undefined &&
    !tried.findings.some(isError) &&
    tried.attempts.every(({ goal, verdict }) => !goal.clause || verdict?.status === "proved");
  for (const helper of helpers)
    if (!(await trial.run(keyOf(helper), edits, { effort: "brief", counterexample: true, signal }, keepsIt)))
      return undefined;
  const clauses = clausesOf(def, inference).filter(({ kind }) => kind !== "snapshot");
  const counts = Object.entries(NOUNS).flatMap(([kind, noun]) => {
    const count = clauses.filter((each) => each.kind === kind).length;
    return count > 0 ? plural(count, noun) : [];
  });
  const [first] = clauses;
  return { title: `Add ${first && clauses.length === 1 ? `\`${lineOf(first)}\`` : counts.join(" and ")}`, edits };
}

/** The file with the inferred clauses of each function that they verify. */
export async function fixedText(session: Session, project: Project, file: string): Promise<Fixed | undefined> {
  const all = [...project.build.checks];
  await session.scheduler.finished(all);
  const checks = all.filter(({ def, inference }) => {
    const owners = def.kind === "fn" && inference ? clausesOf(def, inference) : [];
    return owners.length > 0 ? owners.some(({ span }) => span.anchor.file === file) : def.span.anchor.file === file;
  });
  const before = session.files.text(file);
  if (before === undefined) return undefined;
  const write = (edits: readonly Edit[]): string => applyEdits(before, buildable(session, project, file, edits));
  // The clauses within a function may rest on these, and wait for the next pass.
  const presumed = await presumedWriting(session, project, file);
  if (presumed) return { before, after: write(presumed.edits), written: presumed.holders, skipped: [] };
  const trial = new Trial(session, project, file);
  const [edits, written, skipped]: [Edit[], string[], string[]] = [[], [], []];
  for (const check of checks.filter((it) => (it.inference ?? it.presumed) && it.status === "verified")) {
    const writing = await writingOf(session, trial, check.key, check);
    edits.push(...(writing?.edits ?? []));
    (writing ? written : skipped).push(check.name());
  }
  return written.length + skipped.length > 0
    ? { before, after: write(distinctEdits(edits)), written, skipped }
    : undefined;
}
