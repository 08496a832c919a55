// The language server: the handshake and the end of the process. The features are in the files beside this one.
import { Console } from "node:console";
import { setFlagsFromString } from "node:v8";
import {
  CodeActionKind,
  createConnection,
  TextDocumentSyncKind,
  type InitializeResult,
  type ServerCapabilities,
} from "vscode-languageserver/node";
import { version } from "../../../package.json";
import { loadTreeSitter } from "../syntax/incremental";
import { serveAuthoring } from "./authoring";
import { COMMANDS, serveCommands } from "./commands";
import { syncDocuments } from "./documents";
import { Lifecycle, OUT_OF_TURN, refuse } from "./lifecycle";
import { serveQueries } from "./queries";
import { Session } from "./session";

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  hoverProvider: true,
  definitionProvider: true,
  codeLensProvider: {},
  inlayHintProvider: true,
  completionProvider: { triggerCharacters: [".", "[", ":"] },
  signatureHelpProvider: { triggerCharacters: ["(", ","] },
  referencesProvider: true,
  executeCommandProvider: { commands: [...COMMANDS] },
};

/** Serves LSP on the standard streams. The process ends when its input does, or when the editor's process is gone. */
export function startServer(): void {
  // A stray line on the standard output would corrupt the protocol.
  globalThis.console = new Console(process.stderr);
  // By default V8 lets its heap grow to four times what is live before it collects.
  setFlagsFromString("--heap-growing-percent=30");
  const connection = createConnection(process.stdin, process.stdout, { messageStrategy: new Lifecycle() });
  connection.onRequest(OUT_OF_TURN, refuse);

  // A client sends nothing else until it has the answer, so the other handlers can wait for the workspace.
  connection.onInitialize(async (params): Promise<InitializeResult> => {
    const session = await Session.start(connection, params);
    process.on("unhandledRejection", (error) => session.fault(error));
    process.on("uncaughtException", (error) => session.fault(error));
    // Edits work without it, and get faster once it has loaded.
    loadTreeSitter().catch((error: unknown) => session.fault(error));
    syncDocuments(session);
    serveQueries(session);
    serveAuthoring(session);
    serveCommands(session);
    connection.onShutdown(() => session.stop());
    const hasLiterals = session.client.textDocument?.codeAction?.codeActionLiteralSupport !== undefined;
    return {
      capabilities: {
        ...CAPABILITIES,
        codeActionProvider: hasLiterals ? { codeActionKinds: [CodeActionKind.QuickFix] } : true,
        workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
      },
      serverInfo: { name: "portent", version },
    };
  });
  connection.listen();
}
