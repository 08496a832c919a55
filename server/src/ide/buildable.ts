// Keeps a crate building with Cargo: the fixes for what rustc refuses, and the form in which Portent writes clauses.
import type { Range } from "../../../shared/src/results";
import { type Edit, insertion } from "../explain/fixes/context";
import { LineIndex } from "../explain/lines";
import { tables } from "../names/modules";
import { type Addition, withAddition } from "../project/cargo/setup";
import { rootOf } from "../project/cargo/workspaces";
import { MANIFEST } from "../project/discovery";
import { findAbove } from "../project/settings";
import { TomlFiles } from "../project/toml";
import { Document } from "../syntax/document";
import { type FileRange, locate } from "../syntax/span";
import type { Project } from "../verify/project";
import { dependency } from "../verify/rustc/imports";
import { BUILD, type Obstacle } from "../verify/rustc/obstacle";
import { isBuiltByCargo, obstaclesIn } from "../verify/rustc/obstacles";
import type { Session } from "../verify/session";
import { applyEdits } from "../verify/trial";
import type { Fix } from "./api";

function manifestEdits({ files }: Session, { target, build }: Project, addition: Addition): Fix["manifest"] {
  const file = findAbove(target.source.root, MANIFEST, target.survey);
  const text = file === undefined ? undefined : files.text(file);
  if (file === undefined || text === undefined) return undefined;
  const lines = new LineIndex(text);
  const workspace = files.text(rootOf(new TomlFiles(target.survey, "manifest"), file));
  const isNoStd = tables(build.crate.root).prelude === "core";
  const edits = withAddition(text, addition, { workspace, isNoStd })?.map(({ at, newText }) => ({
    range: lines.range({ start: at, end: at }),
    newText,
  }));
  return edits && { file, edits };
}

export function buildFixes(session: Session, project: Project, asked: FileRange): readonly Fix[] {
  const { files } = session;
  const rangeOf = (place: { start: number; end: number }): Range => files.lines(asked.file).range(place);
  return obstaclesIn(project.build, files, asked.file).flatMap((obstacle): Fix[] => {
    const { span, title, edits, lacks } = obstacle;
    const place = locate(span);
    if (place.end < asked.start || asked.end < place.start) return [];
    const manifest = lacks && manifestEdits(session, project, lacks);
    if (lacks ? !manifest : edits.length === 0) return [];
    const problems = [{ code: BUILD, range: rangeOf(place) }];
    const placed = edits.map((edit) => ({ range: rangeOf(edit), newText: edit.newText }));
    return [{ title, kind: "repair", problems, edits: placed, ...(manifest && { manifest }) }];
  });
}

const CLAUSE = /^(\s*#\[)((?:requires|ensures|invariant|variant)\([^]*\))(\]\s*)$/;
const WHOLE = /^(;?\s*)(?=impl\b.*Invariant for |#\[logic\]|let \w+ = snapshot!|proof_assert!)/;

/** Where only Portent sees it, so that the crate needs no dependency. */
function hidden(text: string, edit: Edit): Edit {
  const { newText, end } = edit;
  if (CLAUSE.test(newText)) return { ...edit, newText: newText.replace(CLAUSE, "$1cfg_attr(portent, $2)$3") };
  // The fix of a slip may write only the first letters of `proof_assert!`.
  const isRenamed = /^proof_assert!/.test(newText + text.slice(end, end + 20));
  const guard = (space: string): string => `${space}#[cfg(portent)]${/\r?\n[ \t]*$/.exec(space)?.[0] ?? " "}`;
  return { ...edit, newText: newText.replace(isRenamed ? /^(\s*)/ : WHOLE, guard) };
}

/** Edits with the effect of `first` and then of the insertions `second`, whose offsets are those after `first`. */
function composed(first: readonly Edit[], second: readonly Edit[]): readonly Edit[] {
  const all: Edit[] = [];
  let [shift, rest] = [0, second];
  for (const edit of first.toSorted((a, b) => a.start - b.start)) {
    const [from, to] = [edit.start + shift, edit.start + shift + edit.newText.length];
    all.push(...rest.filter(({ start }) => start < from).map((it) => insertion(it.start - shift, it.newText)));
    const within = rest.filter(({ start }) => from <= start && start <= to);
    const inner = within.map((it) => insertion(it.start - from, it.newText));
    all.push({ ...edit, newText: applyEdits(edit.newText, inner) });
    rest = rest.filter(({ start }) => start > to);
    shift += edit.newText.length - (edit.end - edit.start);
  }
  return [...all, ...rest.map((it) => insertion(it.start - shift, it.newText))];
}

/** The same clauses, written so that a file which builds goes on building. They mean the same to Portent. */
export function buildable(
  { files }: Session,
  { build }: Project,
  file: string,
  given: readonly Edit[],
): readonly Edit[] {
  const document = files.document(file);
  if (!document || !isBuiltByCargo(build)) return given;
  const before = obstaclesIn(build, files, file);
  // The file does not build as it is, and the one fix for that will cover the new clauses too.
  if (before.some(({ lacks }) => lacks === "creusot-std")) return given;
  const isAtHand = build.crate.usesCreusot && !dependency(build, "creusot_std")?.isUnbuilt;
  const edits = isAtHand ? given : given.map((edit) => hidden(document.text, edit));
  let shift = 0;
  const written = edits
    .toSorted((a, b) => a.start - b.start)
    .map(({ start, end, newText }) => {
      const from = start + shift;
      shift += newText.length - (end - start);
      return { from, to: from + newText.length };
    });
  const isNew = ({ span, edits: mends, lacks }: Obstacle): boolean =>
    !lacks &&
    written.some(({ from, to }) => from <= locate(span).end && locate(span).start < to) &&
    mends.every(({ start, end }) => start === end);
  const after = obstaclesIn(build, files, file, new Document(file, applyEdits(document.text, edits)));
  const mends = after.filter(isNew).flatMap((each) => each.edits);
  return composed(edits, [...new Map(mends.map((each) => [`${each.start} ${each.newText}`, each])).values()]);
}
