// Quick fixes: as code actions with their edits, or as commands for an editor that knows only those.
import {
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  type Command,
  type Diagnostic,
  type TextEdit,
  type WorkspaceEdit,
} from "vscode-languageserver/node";
import type { Commands } from "../../../shared/src/protocol";
import { comparePositions } from "../../../shared/src/status";
import type { Fix } from "../ide/api";
import type { Session } from "./session";

/** Kinds are a hierarchy: the empty one holds all, and `a` holds `a.b`. */
function holds(wanted: string, kind: string): boolean {
  return wanted === "" || `${kind}.`.startsWith(`${wanted}.`);
}

function isFor({ problems }: Fix, { source, code, range }: Diagnostic): boolean {
  const meets = ({ start, end }: Diagnostic["range"]): boolean =>
    comparePositions(start, range.end) <= 0 && comparePositions(range.start, end) <= 0;
  return source === "portent" && problems.some((problem) => problem.code === code && meets(problem.range));
}

/** With the version, an editor refuses an edit that was meant for older text. */
export function workspaceEdit(
  { client }: Session,
  uri: string,
  version: number | null,
  edits: readonly TextEdit[],
  ...others: readonly (readonly [uri: string, version: number | null, edits: readonly TextEdit[]])[]
): WorkspaceEdit {
  const all = [[uri, version, edits] as const, ...others];
  return client.workspace?.workspaceEdit?.documentChanges === true
    ? { documentChanges: all.map(([uri, version, edits]) => ({ textDocument: { uri, version }, edits: [...edits] })) }
    : { changes: Object.fromEntries(all.map(([uri, , edits]) => [uri, [...edits]])) };
}

export async function codeActions(
  session: Session,
  { textDocument: { uri }, range, context }: CodeActionParams,
  signal: AbortSignal,
): Promise<(CodeAction | Command)[]> {
  const { client, documents, uris, workspace } = session;
  const { codeActionLiteralSupport, isPreferredSupport } = client.textDocument?.codeAction ?? {};
  if (!codeActionLiteralSupport && client.workspace?.applyEdit !== true) return [];
  if (context.only?.some((wanted) => holds(wanted, CodeActionKind.QuickFix)) === false) return [];
  const version = documents.get(uri)?.version ?? null;
  const found = await workspace.fixes(uris.fileOf(uri), range, signal);
  // The command edits one file.
  const fixes = found.filter(({ manifest }) => !manifest || codeActionLiteralSupport);
  // An editor applies the preferred fix without asking, so there is one at most.
  const preferred = fixes.find(({ kind }) => kind === "repair");
  return fixes.map((fix) => {
    const { title, edits, manifest } = fix;
    const others = manifest ? [[uris.uriOf(manifest.file), null, manifest.edits] as const] : [];
    if (!codeActionLiteralSupport) {
      return {
        title,
        command: "portent.applyFix",
        arguments: [uri, version, edits] satisfies Commands["portent.applyFix"],
      };
    }
    return {
      title,
      kind: CodeActionKind.QuickFix,
      ...(isPreferredSupport === true && { isPreferred: fix === preferred }),
      diagnostics: context.diagnostics.filter((diagnostic) => isFor(fix, diagnostic)),
      edit: workspaceEdit(session, uri, version, edits, ...others),
    };
  });
}
