// The commands of `workspace/executeCommand`.
import { ErrorCodes, MessageType, Position, Range, ResponseError } from "vscode-languageserver/node";
import type { Commands } from "../../../shared/src/protocol";
import { functionLabel, goalSign, goalVerdict, isOpen, plural, sameRange } from "../../../shared/src/status";
import { InputError } from "../project/input-error";
import { signalOf } from "./cancellation";
import type { Session } from "./session";
import { fileOf } from "./uris";

const USAGE: Readonly<Record<keyof Commands, string>> = {
  "portent.verify": "nothing, a document URI, or a URI and a position",
  "portent.showGoal": "a document URI and a range",
  "portent.markUnneeded": "a document URI",
};

export const COMMANDS: readonly string[] = Object.keys(USAGE);

async function verifyFolders(session: Session): Promise<void> {
  if (session.folders.size === 0) session.show(MessageType.Info, "Open a folder first, or verify a single file.");
  for (const folder of session.folders) await reportingBadInput(session, session.workspace.verifyPath(fileOf(folder)));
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
  const lines = session.workspace.results(fileOf(uri)).functions.flatMap((result) => {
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
  const { length } = await session.workspace.unneeded(fileOf(uri), signal);
  if (signal.aborted) return;
  const found = `No proof needs ${plural(length, "clause")}, marked until the next edit.`;
  session.show(MessageType.Info, length > 0 ? found : "No unneeded assertion or invariant was found.");
}

export function serveCommands(session: Session): void {
  session.connection.onExecuteCommand(async ({ command, arguments: args }, token) => {
    const [uri, place] = (args ?? []) as unknown[];
    const named = typeof uri === "string";
    if (command === "portent.verify" && uri === undefined) await verifyFolders(session);
    else if (command === "portent.verify" && named && (place === undefined || Position.is(place))) {
      await reportingBadInput(session, session.workspace.verify(fileOf(uri), place));
    } else if (command === "portent.showGoal" && named && Range.is(place)) showGoal(session, uri, place);
    else if (command === "portent.markUnneeded" && named) await markUnneeded(session, uri, signalOf(token));
    else {
      const usage = Object.entries(USAGE).find(([name]) => name === command)?.[1];
      const message = usage === undefined ? `There is no command ${command}.` : `${command} takes ${usage}.`;
      throw new ResponseError(ErrorCodes.InvalidParams, message);
    }
    return null;
  });
}
