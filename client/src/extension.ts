// The entry point in VS Code: starts the server, and wires the commands and the views that plain LSP does not have.
import * as vscode from "vscode";
import { Gutter } from "./gutter";
import { provideLibrary } from "./library";
import { openExample, openManual } from "./manual";
import { ProofPanel } from "./panel/panel";
import { Server } from "./server";
import { StatusBar } from "./status-bar";
import { SummaryView } from "./summary";

let server: Server | undefined;

/** Wraps a command that is about the Rust file in the active editor. */
function inRustEditor(action: (uri: string, cursor: vscode.Position) => Promise<void>): () => Promise<void> {
  return async () => {
    const editor = vscode.window.activeTextEditor;
    if (editor?.document.languageId === "rust") await action(editor.document.uri.toString(), editor.selection.active);
    else await vscode.window.showInformationMessage("Put the cursor in a Rust file first.");
  };
}

export async function activate({ extensionUri, subscriptions }: vscode.ExtensionContext): Promise<void> {
  const portent = new Server(extensionUri, (uri, range) => panel.showGoal(uri, range));
  server = portent;
  const panel: ProofPanel = new ProofPanel(extensionUri, portent);
  const commands: Record<string, (argument?: unknown) => unknown> = {
    verifyFunction: inRustEditor((uri, { line, character }) =>
      portent.execute("portent.verify", uri, { line, character }),
    ),
    verifyFile: inRustEditor((uri) => portent.execute("portent.verify", uri)),
    verifyWorkspace: () => portent.execute("portent.verify"),
    findUnneeded: inRustEditor((uri) => portent.execute("portent.markUnneeded", uri)),
    showProofPanel: () => panel.show(),
    showSummary: () => vscode.commands.executeCommand("portent.summary.focus"),
    openExample: (chapter) => openExample(extensionUri, chapter),
    openManual: (chapter) => openManual(extensionUri, chapter),
    showLog: () => portent.showLog(),
    restart: () => portent.restart(),
  };
  subscriptions.push(
    portent,
    panel,
    provideLibrary(extensionUri),
    new Gutter(extensionUri, portent),
    new StatusBar(portent),
    new SummaryView(portent),
    vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => portent.focus(textEditor)),
    ...Object.entries(commands).map(([name, run]) => vscode.commands.registerCommand(`portent.${name}`, run)),
  );
  await portent.start();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
