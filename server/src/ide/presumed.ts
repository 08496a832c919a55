// Shows the inferred preconditions and invariants of structs, and writes them into the source.
import { must } from "../../../shared/src/util";
import type { Edit } from "../explain/fixes";
import { codeBlock } from "../explain/markdown";
import type { Presumption } from "../goals/theory/additions";
import type { Holder } from "../inference/presume/holders";
import { byHolder, editsOn, linesFor } from "../inference/presume/source";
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

/**
 * Writes all that is presumed of the file's functions and structs, as they rest on each other. Undefined unless each of
 * `affected` that is verified stays so.
 */
export async function presumedWriting(
  session: Session,
  project: Project,
  file: string,
  affected: readonly Check[],
  signal?: AbortSignal,
): Promise<(Writing & { readonly holders: readonly string[] }) | undefined> {
  const texts = byHolder(presumedIn(project.build.checks, file));
  if (texts.size === 0) return undefined;
  const text = must(session.files.text(file));
  const trial = new Trial(session, project, file);
  const transparent = new Set<Holder>();
  const pending = affected.filter(({ def, phase, status }) => def.kind === "fn" && phase === "done" && status === "verified");
  for (;;) {
    const edits: Edit[] = [...texts].flatMap(([holder, some]) =>
      editsOn(holder, transparent.has(holder) ? [TRANSPARENT] : linesFor(holder, some), text),
    );
    let broken: Check | undefined;
    for (const check of pending) {
      if (await trial.run(check.key, edits, { signal, infer: true }, (tried) => tried?.status === "verified")) continue;
      broken = check;
      break;
    }
    const holders = [...texts.keys()].map(({ name }) => name);
    const title = `Add what was inferred for ${holders.map((name) => `\`${name}\``).join(", ")}`;
    if (!broken) return { title, edits, holders };
    const { obligations } = broken;
    const seen = [...texts.keys()].filter((it) => it.kind === "fn" && obligations?.bodies.has(it) && !obligations.unseen.has(it));
    const next = seen.find((holder) => !transparent.has(holder));
    if (!next || signal?.aborted) return undefined;
    transparent.add(next);
  }
}
