// The server's process, typed access to its custom messages, and the latest results that it has sent.
import * as vscode from "vscode";
import { LanguageClient, State, type LanguageClientOptions, type StaticFeature } from "vscode-languageclient/node";
import {
  functionsAfter,
  LIBRARY_SCHEME,
  type Commands,
  type DocumentPosition,
  type ExtraCapabilities,
  type Requests,
  type ResultsParams,
} from "../../shared/src/protocol";
import type { FunctionResult, Range } from "../../shared/src/results";
import { SETTINGS_SECTION } from "../../shared/src/settings";
import { isWorthShowing } from "../../shared/src/status";
import { Disposables } from "./disposables";

/** Other schemes, such as the old side of a diff, show text that nobody is working on. */
const SCHEMES = ["file", "untitled", "vscode-vfs"];

const EXTRA_CAPABILITIES: StaticFeature = {
  fillClientCapabilities(capabilities) {
    capabilities.experimental = { portent: { libraryScheme: true } satisfies ExtraCapabilities };
  },
  initialize: () => undefined,
  getState: () => ({ kind: "static" }),
  clear: () => undefined,
};

export function isVerifiable({ languageId, uri }: vscode.TextDocument): boolean {
  return languageId === "rust" && SCHEMES.includes(uri.scheme);
}

export function cursorOf({ document, selection }: vscode.TextEditor): DocumentPosition {
  const { line, character } = selection.active;
  return { textDocument: { uri: document.uri.toString() }, position: { line, character } };
}

export class Server extends Disposables {
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  /** Fires when results arrive or go out of date, and when the server starts or stops. */
  readonly onChange = this.changed.event;
  private readonly client: LanguageClient;
  private readonly results = new Map<string, ResultsParams>();
  private hadResults = false;

  constructor(root: vscode.Uri, showGoal: (uri: string, range: Range) => Promise<void>) {
    super();
    const options: LanguageClientOptions = {
      documentSelector: [...SCHEMES, LIBRARY_SCHEME].map((scheme) => ({ language: "rust", scheme })),
      initializationOptions: () => vscode.workspace.getConfiguration(SETTINGS_SECTION),
      // Users' text occurs in hovers, so it must not become HTML or a command link.
      markdown: { isTrusted: false, supportHtml: false },
      middleware: {
        executeCommand: (command, args, next): unknown =>
          command === "portent.showGoal" ? showGoal(...(args as Commands["portent.showGoal"])) : next(command, args),
      },
    };
    // VS Code's own runtime runs the server, so users need no Node.
    const executable = {
      command: process.execPath,
      args: [vscode.Uri.joinPath(root, "dist", "portent.js").fsPath, "lsp"],
      options: { cwd: root.fsPath, env: { ...process.env, ELECTRON_RUN_AS_NODE: "1" } },
    };
    this.client = new LanguageClient(SETTINGS_SECTION, "Portent", executable, options);
    this.client.registerFeature(EXTRA_CAPABILITIES);
    this.own(this.client.onNotification("portent/results", (params: ResultsParams) => this.receive(params)));
    this.own(
      this.client.onDidChangeState(() => {
        this.results.clear();
        this.changed.fire();
      }),
    );
    this.own(
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (this.results.has(document.uri.toString())) this.changed.fire();
      }),
    );
  }

  get state(): "starting" | "running" | "stopped" {
    if (this.client.state === State.Starting) return "starting";
    return this.client.state === State.Running ? "running" : "stopped";
  }

  /** `outdated`: the document has been edited since, and the server has not answered yet. */
  resultsOf(document: vscode.TextDocument): { functions: readonly FunctionResult[]; outdated: boolean } {
    const { functions = [], version = document.version } = this.results.get(document.uri.toString()) ?? {};
    return { functions: functions.filter(isWorthShowing), outdated: version !== document.version };
  }

  start(): Promise<void> {
    return this.client.start();
  }

  async stop(): Promise<void> {
    // A server that does not answer in time is killed, which is as good.
    if (this.state === "running") await this.client.stop().catch(() => undefined);
  }

  async restart(): Promise<void> {
    await this.stop();
    await this.start();
  }

  showLog(): void {
    this.client.outputChannel.show();
  }

  /** Gives nothing while the server is down. */
  async request<M extends keyof Requests>(
    method: M,
    params: Requests[M]["params"],
  ): Promise<Requests[M]["result"] | undefined> {
    if (this.state !== "running") return undefined;
    try {
      return await this.client.sendRequest<Requests[M]["result"]>(method, params);
    } catch (error) {
      this.client.error(`The request ${method} failed.`, error, false);
      return undefined;
    }
  }

  async execute<C extends keyof Commands>(command: C, ...args: Commands[C]): Promise<void> {
    await this.client.sendRequest("workspace/executeCommand", { command, arguments: args });
  }

  focus(editor: vscode.TextEditor): void {
    if (this.state !== "running" || !this.results.has(editor.document.uri.toString())) return;
    void this.client.sendNotification("portent/focus", cursorOf(editor));
  }

  private receive(params: ResultsParams): void {
    const key = vscode.Uri.parse(params.uri).toString();
    const functions = functionsAfter(this.results.get(key)?.functions ?? [], params);
    if (functions.length > 0) this.results.set(key, { uri: key, version: params.version, functions });
    else this.results.delete(key);
    if (!this.hadResults) void vscode.commands.executeCommand("setContext", "portent.hasResults", true);
    this.hadResults = true;
    this.changed.fire();
  }
}
