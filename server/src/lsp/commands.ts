// The commands of `workspace/executeCommand`.
import { ErrorCodes, MessageType, Position, Range, ResponseError, TextEdit } from "vscode-languageserver/node";
import type { Commands } from "../../../shared/src/protocol";
import { functionLabel, goalSign, goalVerdict, isOpen, plural, sameRange } from "../../../shared/src/status";
import { InputError } from "../project/input-error";
import { workspaceEdit } from "./actions";
import { cancellable } from "./cancellation";
import type { Session } from "./session";

const USAGE: Readonly<Record<keyof Commands, string>> = {
  "portent.verify": "nothing, a document URI, or a URI and a position",
  "portent.showGoal": "a document URI and a range",
  "portent.markUnneeded": "a document URI",
  "portent.applyFix": "a document URI, its version and a list of edits",
};

export const COMMANDS: readonly string[] = Object.keys(USAGE);

async function verifyFolders(session: Session): Promise<void> {
  if (session.folders.size === 0) session.show(MessageType.Info, "Open a folder first, or verify a single file.");
  for (const folder of session.folders)
    await reportingBadInput(session, session.workspace.verifyPath(session.uris.fileOf(folder)));
}

async function reportingBadInput(session: Session, work: Promise<void>): Promise<void> {
  try {
    await work;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    session.show(MessageType.Warning, error.message);
  }
}

function showGoal(session: Session, uri: string, range: Range): void {
  const lines = session.workspace.results(session.uris.fileOf(uri)).functions.flatMap((result) => {
    const whole = sameRange(result.nameRange, range);
    const goals = result.goals.filter((goal) => (whole ? isOpen(goal) : sameRange(goal.clause ?? goal.range, range)));
    if (!whole && goals.length === 0) return [];
    return [
      `${result.name}: ${functionLabel(result)}`,
      ...goals.map((goal) => `${goalSign(goal)} line ${goal.range.start.line + 1}, ${goal.kind}: ${goalVerdict(goal)}`),
    ];
  });
  session.show(MessageType.Info, lines.length > 0 ? lines.join("\n") : "There is no goal here any more.");
}

async function markUnneeded(session: Session, uri: string, signal: AbortSignal): Promise<void> {
  const { length } = await session.workspace.unneeded(session.uris.fileOf(uri), signal);
  if (signal.aborted) return;
  const found = `No proof needs ${plural(length, "clause")}, marked until the next edit.`;
  session.show(MessageType.Info, length > 0 ? found : "No unneeded assertion or invariant was found.");
}

function areEdits(value: unknown): value is TextEdit[] {
  return Array.isArray(value) && value.every((edit) => TextEdit.is(edit));
}

async function applyFix(session: Session, uri: string, version: unknown, edits: readonly TextEdit[]): Promise<void> {
  const current = session.documents.get(uri)?.version ?? null;
  if (version === current)
    await session.connection.workspace.applyEdit({ edit: workspaceEdit(session, uri, current, edits) });
  else session.show(MessageType.Info, "The text has changed since this fix was offered.");
}

export function serveCommands(session: Session): void {
  session.connection.onExecuteCommand(async ({ command, arguments: args }, token) => {
    const [uri, place, edits] = (args ?? []) as unknown[];
    const named = typeof uri === "string";
    if (command === "portent.verify" && uri === undefined) await verifyFolders(session);
    else if (command === "portent.verify" && named && (place === undefined || Position.is(place))) {
      await reportingBadInput(session, session.workspace.verify(session.uris.fileOf(uri), place));
    } else if (command === "portent.showGoal" && named && Range.is(place)) showGoal(session, uri, place);
    else if (command === "portent.markUnneeded" && named)
      await cancellable(token, (signal) => markUnneeded(session, uri, signal));
    else if (command === "portent.applyFix" && named && areEdits(edits)) await applyFix(session, uri, place, edits);
    else {
      const usage = Object.entries(USAGE).find(([name]) => name === command)?.[1];
      const message = usage === undefined ? `There is no command ${command}.` : `${command} takes ${usage}.`;
      throw new ResponseError(ErrorCodes.InvalidParams, message);
    }
    return null;
  });
}
