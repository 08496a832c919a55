// Shows the inferred preconditions and invariants of structs, and writes them into the source.
import { must } from "../../../shared/src/util";
import type { Edit } from "../explain/fixes";
import { codeBlock } from "../explain/markdown";
import type { Presumption } from "../goals/theory/additions";
import type { Holder } from "../inference/presume/holders";
import { byHolder, editsOn, linesFor } from "../inference/presume/source";
import { distinctEdits, editsFor } from "../inference/source";
import { locate, type Span } from "../syntax/span";
import type { Check } from "../verify/check";
import type { Project } from "../verify/project";
import type { Session } from "../verify/session";
import { Trial } from "../verify/trial";
import type { Writing } from "./inferred";

/** A helper with a written contract is no longer seen through. This has its goals proved at each call instead. */
const TRANSPARENT = "#[cfg_attr(portent, transparent)]";

function presumedIn(checks: Iterable<Check>, file: string): readonly Presumption[] {
  return [...checks]
    .flatMap((check) => (check.phase === "done" ? (check.presumed?.all ?? []) : []))
    .filter(({ holder }) => holder.span.anchor.file === file);
}

/** For the name of a function or a struct that has some, or of a method that needs its receiver's. */
export function presumedHover(
  checks: readonly Check[],
  file: string,
  offset: number,
): { span: Span; markdown: string } | undefined {
  const isHere = (span: Span): boolean => locate(span).start <= offset && offset <= locate(span).end;
  const asker = checks.find(({ def, presumed }) => presumed && isHere(def.span));
  const all = presumedIn(checks, file);
  const span = asker?.def.span ?? all.find(({ holder }) => isHere(holder.span))?.holder.span;
  const own = asker?.presumed?.all.filter(({ holder }) => holder === asker.def || holder.kind === "adt");
  const sections = [...byHolder(own ?? all.filter(({ holder }) => holder.span === span))].map(([holder, texts]) => {
    const where = holder.kind === "fn" ? "at every call" : `wherever \`${holder.name}\` is built or changed`;
    return `Inferred, and proved ${where}:\n\n${codeBlock(linesFor(holder, texts).join("\n"), "rust")}`;
  });
  return span && sections.length > 0 ? { span, markdown: sections.join("\n\n") } : undefined;
}

/** The sets that rest on each other, as one function has needed them together. */
function groupsIn(checks: Iterable<Check>, file: string): readonly (readonly Presumption[])[] {
  let groups: (readonly Presumption[])[] = [];
  for (const check of checks) {
    const own = presumedIn([check], file);
    const isJoined = (group: readonly Presumption[]): boolean =>
      group.some(({ holder }) => own.some((one) => one.holder === holder));
    if (own.length > 0) groups = [...groups.filter((it) => !isJoined(it)), [...groups.filter(isJoined).flat(), ...own]];
  }
  return groups;
}

/** The functions that could be the worse for them: those that call one of the holders or may hold one of the structs. */
function concerned(checks: Iterable<Check>, group: readonly Presumption[]): readonly Check[] {
  const hasStruct = group.some(({ holder }) => holder.kind === "adt");
  const verified = [...checks].filter((it) => it.def.kind === "fn" && it.phase === "done" && it.status === "verified");
  return verified.filter(
    ({ def, obligations }) => hasStruct || group.some(({ holder }) => holder === def || obligations?.uses.has(holder)),
  );
}

/** Undefined unless each function that is verified stays so with the edits. */
async function editsThatHold(
  trial: Trial,
  text: string,
  group: readonly Presumption[],
  checks: readonly Check[],
  signal?: AbortSignal,
): Promise<readonly Edit[] | undefined> {
  const texts = byHolder(group);
  const transparent = new Set<Holder>();
  const summaries = new Map<Check, readonly Edit[]>();
  for (;;) {
    const own = [...texts].flatMap(([holder, some]) =>
      editsOn(holder, transparent.has(holder) ? [TRANSPARENT] : linesFor(holder, some), text),
    );
    const edits = distinctEdits([...own, ...[...summaries.values()].flat()]);
    let broken: Check | undefined;
    for (const check of checks) {
      if (await trial.run(check.key, edits, { signal, infer: true }, (tried) => tried?.status === "verified")) continue;
      broken = check;
      break;
    }
    if (!broken) return edits;
    const { def, obligations, inference } = broken;
    // Nothing is inferred for a helper that has a contract, so its summary has to be written along with it.
    const summarised = [...(inference?.summaries?.helpers.keys() ?? [])];
    if (inference && def.kind === "fn" && !summaries.has(broken) && summarised.some((it) => texts.has(it))) {
      if ([def, ...summarised].some(({ span }) => span.anchor.file !== trial.file)) return undefined;
      summaries.set(broken, editsFor(def, inference, trial.file, text));
      continue;
    }
    const isSeen = (it: Holder): boolean =>
      it.kind === "fn" && obligations?.bodies.has(it) === true && !obligations.unseen.has(it);
    const next = [...texts.keys()].find((holder) => isSeen(holder) && !transparent.has(holder));
    if (!next || signal?.aborted) return undefined;
    transparent.add(next);
  }
}

/** Writes what is presumed of the file's functions and structs. With `asker`, only what that function rests on. */
export async function presumedWriting(
  session: Session,
  project: Project,
  file: string,
  asker?: Check,
  signal?: AbortSignal,
): Promise<(Writing & { readonly holders: readonly string[] }) | undefined> {
  const { checks, byFile } = project.build;
  const isWanted = (group: readonly Presumption[]): boolean =>
    !asker || group.some(({ holder }) => asker.presumed?.all.some((one) => one.holder === holder));
  const text = must(session.files.text(file));
  const trial = new Trial(session, project, file);
  const [edits, holders]: [Edit[], string[]] = [[], []];
  for (const group of groupsIn(checks, file).filter(isWanted)) {
    const tried = concerned(asker ? (byFile.get(file) ?? []) : checks, group);
    const found = await editsThatHold(trial, text, group, tried, signal);
    edits.push(...(found ?? []));
    if (found) holders.push(...[...byHolder(group).keys()].map(({ name }) => name));
  }
  const title = `Add what was inferred for ${holders.map((name) => `\`${name}\``).join(", ")}`;
  return edits.length > 0 ? { title, edits: distinctEdits(edits), holders } : undefined;
}
