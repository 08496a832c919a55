// Shows what was inferred for a function, and writes it into the source.
import { lineOf } from "../../../shared/src/status";
import { must } from "../../../shared/src/util";
import type { Edit } from "../explain/fixes";
import { codeBlock } from "../explain/markdown";
import { attributesOf, clausesOf, distinctEdits, editsFor } from "../inference/source";
import { locate, type Span } from "../syntax/span";
import { Check } from "../verify/check";
import { isError } from "../verify/faults";
import type { Project } from "../verify/project";
import { PRIORITY } from "../verify/scheduler";
import type { Session } from "../verify/session";
import { applyEdits, Trial } from "../verify/trial";
import type { Fixed } from "./api";
import { presumedWriting } from "./presumed";

export interface Writing {
  readonly title: string;
  readonly edits: readonly Edit[];
}

/** For the keyword of a loop that has inferred clauses, or the name of a function that has. */
export function inferredHover({ def, inference }: Check, offset: number): { span: Span; markdown: string } | undefined {
  if (!inference || def.kind !== "fn") return undefined;
  const isHere = (span: Span): boolean => locate(span).start <= offset && offset <= locate(span).end;
  const site = inference.sites.find(({ keyword }) => isHere(keyword));
  const lines = site || isHere(def.span) ? attributesOf(inference, site).map(lineOf) : [];
  if (lines.length === 0) return undefined;
  const snapshots = inference.snapshots.filter(({ binding }) =>
    lines.some((line) => line.split(/[^\p{ID_Continue}]+/u).includes(binding.name)),
  );
  const meanings = snapshots.map(
    ({ binding, of, loop }) => `// ${binding.name}: ${of.name} as it was when the ${loop ? "loop" : "function"} began`,
  );
  return {
    span: site?.keyword ?? def.span,
    markdown: `Inferred, and proved:\n\n${codeBlock([...lines, ...meanings].join("\n"), "rust")}`,
  };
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
  if (helpers.some(({ span }) => span.anchor.file !== def.span.anchor.file)) return undefined;
  // With a postcondition alone, a helper would lose its inferred precondition.
  const others = session.shownProject(def.span.anchor.file)?.build.byFile.get(def.span.anchor.file) ?? [];
  if (others.some(({ presumed }) => presumed?.all.some(({ holder }) => helpers.some((it) => it === holder))))
    return undefined;
  const edits = editsFor(def, inference, must(session.files.text(def.span.anchor.file)));
  const open = unproved(check);
  const options = { effort: open > 0 ? "brief" : "full", counterexample: true, signal } as const;
  const isAsGood = (tried?: Check): boolean =>
    tried !== undefined && !tried.findings.some(isError) && unproved(tried) <= open;
  if (!(await trial.run(key, edits, options, isAsGood))) return undefined;
  const clauses = clausesOf(def, inference).filter(({ kind }) => kind !== "snapshot");
  const counts = Object.entries(NOUNS).flatMap(([kind, noun]) => {
    const count = clauses.filter((each) => each.kind === kind).length;
    return count > 0 ? `${count} ${noun}${count > 1 ? "s" : ""}` : [];
  });
  const [first] = clauses;
  return { title: `Add ${first && clauses.length === 1 ? `\`${lineOf(first)}\`` : counts.join(" and ")}`, edits };
}

/** The file with the inferred clauses of each function that they verify. */
export async function fixedText(session: Session, project: Project, file: string): Promise<Fixed | undefined> {
  const checks = project.build.byFile.get(file) ?? [];
  await session.scheduler.finished(checks);
  const before = must(session.files.text(file));
  // The clauses within a function may rest on these, and wait for the next pass.
  const presumed = await presumedWriting(session, project, file);
  if (presumed) return { before, after: applyEdits(before, presumed.edits), written: presumed.holders, skipped: [] };
  const trial = new Trial(session, project, file);
  const [edits, written, skipped]: [Edit[], string[], string[]] = [[], [], []];
  for (const check of checks.filter((it) => (it.inference ?? it.presumed) && it.status === "verified")) {
    const writing = await writingOf(session, trial, check.key, check);
    edits.push(...(writing?.edits ?? []));
    (writing ? written : skipped).push(check.name());
  }
  return written.length + skipped.length > 0
    ? { before, after: applyEdits(before, distinctEdits(edits)), written, skipped }
    : undefined;
}
