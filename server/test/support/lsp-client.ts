// A small editor: starts the built server, and talks real LSP to it over its standard streams.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { join } from "node:path";
import * as lsp from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { packageRoot } from "../../../shared/src/assets";
import { functionsAfter, type Commands, type Requests, type ResultsParams } from "../../../shared/src/protocol";
import type { Settings } from "../../../shared/src/settings";
import { must } from "../../../shared/src/util";
import type { Counters } from "../../src/ide/api";

export const PORTENT = join(packageRoot(), "dist", "portent.js");

export interface StartOptions {
  readonly settings?: Partial<Settings>;
  /** The URIs of the workspace folders. */
  readonly folders?: readonly string[];
  readonly capabilities?: lsp.ClientCapabilities;
}

export const CAPABILITIES: lsp.ClientCapabilities = {
  workspace: {
    workspaceFolders: true,
    didChangeWatchedFiles: { dynamicRegistration: true },
    workspaceEdit: { documentChanges: true },
  },
  textDocument: {
    hover: { contentFormat: ["markdown", "plaintext"] },
    completion: { completionItem: { snippetSupport: true, documentationFormat: ["markdown"] } },
    publishDiagnostics: { relatedInformation: true, tagSupport: { valueSet: [lsp.DiagnosticTag.Unnecessary] } },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix"] } }, isPreferredSupport: true },
  },
};

export class LspClient {
  readonly process;
  readonly exited;
  readonly connection;
  /** Everything that the server has pushed, oldest first. */
  readonly published: lsp.PublishDiagnosticsParams[] = [];
  readonly results: ResultsParams[] = [];
  readonly messages: string[] = [];
  readonly registered: string[] = [];
  /** What it has written to its standard error, which is passed on too. */
  errors = "";
  private readonly arrivals = new EventEmitter();
  offered: lsp.ServerCapabilities = {};

  static async start(options?: StartOptions) {
    const client = new LspClient();
    await client.initialize(options);
    return client;
  }

  constructor(script = PORTENT) {
    this.process = spawn(process.execPath, [script, "lsp", "--stdio"]);
    this.exited = once(this.process, "exit");
    this.connection = lsp.createMessageConnection(this.process.stdout, this.process.stdin);
    const record = (method: string, keep: (params: never) => unknown) =>
      this.connection.onNotification(method, (params: unknown) => {
        keep(params as never);
        this.arrivals.emit("message");
      });
    record("textDocument/publishDiagnostics", (params: lsp.PublishDiagnosticsParams) => this.published.push(params));
    record("portent/results", (params: ResultsParams) =>
      this.results.push({ ...params, functions: functionsAfter(this.functions(params.uri), params) }),
    );
    record("window/showMessage", ({ message }: lsp.ShowMessageParams) => this.messages.push(message));
    this.connection.onRequest("client/registerCapability", ({ registrations }: lsp.RegistrationParams) => {
      this.registered.push(...registrations.map(({ method }) => method));
    });
    this.process.stderr.on("data", (data: Buffer) => {
      this.errors += data.toString();
      process.stderr.write(data);
    });
    this.process.on("exit", () => {
      this.connection.dispose();
      this.arrivals.emit("message");
    });
    this.connection.listen();
  }

  /** The proof cache is off unless the settings turn it on. */
  async initialize({ settings, folders = [], capabilities = CAPABILITIES }: StartOptions = {}) {
    const answer = await this.connection.sendRequest<lsp.InitializeResult>("initialize", {
      processId: process.pid,
      workspaceFolders: folders.map((uri) => ({ uri, name: uri })),
      initializationOptions: { cache: false, cacheDir: join(packageRoot(), ".cache", "server"), ...settings },
      capabilities,
    } satisfies Partial<lsp.InitializeParams>);
    this.offered = answer.capabilities;
    await this.notify("initialized", {});
  }

  notify(method: string, params: object) {
    return this.connection.sendNotification(method, params);
  }

  request<M extends keyof Requests>(method: M, params: Requests[M]["params"]) {
    return this.connection.sendRequest<Requests[M]["result"]>(method, params);
  }

  execute<C extends keyof Commands>(command: C, ...args: Commands[C]) {
    return this.connection.sendRequest("workspace/executeCommand", { command, arguments: args });
  }

  configure(portent: Partial<Settings>) {
    return this.notify("workspace/didChangeConfiguration", { settings: { portent } });
  }

  async idle() {
    await this.request("portent/idle", {});
  }

  async counters() {
    return (await this.request("portent/counters", {})) as Counters;
  }

  /** Waits until the messages of the server make `condition` true. */
  async until(condition: () => boolean) {
    while (!condition()) {
      assert.ok(this.process.exitCode === null && this.process.signalCode === null, "the server has ended");
      await once(this.arrivals, "message");
    }
  }

  diagnostics(uri: string) {
    return this.published.findLast((params) => params.uri === uri)?.diagnostics ?? [];
  }

  functions(uri: string) {
    return this.results.findLast((params) => params.uri === uri)?.functions ?? [];
  }

  async open(uri: string, text: string) {
    await this.notify("textDocument/didOpen", { textDocument: { uri, languageId: "rust", version: 1, text } });
    return new OpenDocument(this, TextDocument.create(uri, "rust", 1, text));
  }

  /** Gives the exit status. */
  async stop() {
    await this.connection.sendRequest("shutdown");
    await this.connection.sendNotification("exit");
    await this.exited;
    return this.process.exitCode;
  }
}

/** Places in it are given as text that occurs there: `|` marks a position, which is otherwise the start. */
export class OpenDocument {
  constructor(
    private readonly client: LspClient,
    private readonly document: TextDocument,
  ) {}

  get uri() {
    return this.document.uri;
  }

  get version() {
    return this.document.version;
  }

  text(range?: lsp.Range) {
    return this.document.getText(range);
  }

  range(text: string): lsp.Range {
    const start = this.text().indexOf(text);
    assert.ok(start >= 0, `the document has no \`${text}\``);
    return { start: this.document.positionAt(start), end: this.document.positionAt(start + text.length) };
  }

  at(place: string): lsp.TextDocumentPositionParams {
    const start = this.document.offsetAt(this.range(place.replace("|", "")).start);
    const position = this.document.positionAt(start + Math.max(0, place.indexOf("|")));
    return { textDocument: { uri: this.uri }, position };
  }

  async edit(range: lsp.Range, text: string) {
    const contentChanges = [{ range, text }];
    TextDocument.update(this.document, contentChanges, this.version + 1);
    const textDocument = { uri: this.uri, version: this.version };
    await this.client.notify("textDocument/didChange", { textDocument, contentChanges });
  }

  /** Replaces the first occurrence. */
  replace(before: string, after: string) {
    return this.edit(this.range(before), after);
  }

  async apply({ edit }: lsp.CodeAction) {
    const { edits } = must(edit?.documentChanges?.find((change) => lsp.TextDocumentEdit.is(change)));
    await this.edit(this.range(this.text()), TextDocument.applyEdits(this.document, edits));
  }

  save() {
    return this.client.notify("textDocument/didSave", { textDocument: { uri: this.uri } });
  }

  close() {
    return this.client.notify("textDocument/didClose", { textDocument: { uri: this.uri } });
  }

  /** The status of each function by name, once the server is idle. */
  async statuses() {
    await this.client.idle();
    return Object.fromEntries(this.client.functions(this.uri).map(({ name, status }) => [name, status]));
  }

  /** The code and the underlined text of each diagnostic, once the server is idle. */
  async squiggles() {
    await this.client.idle();
    return this.client.diagnostics(this.uri).map(({ code, range }) => `${String(code)}: ${this.text(range)}`);
  }

  async hover(place: string) {
    const hover = await this.ask<lsp.Hover | null>("hover", this.at(place));
    return hover === null ? "" : (hover.contents as lsp.MarkupContent).value;
  }

  definition(place: string) {
    return this.ask<lsp.Location | null>("definition", this.at(place));
  }

  completions(place: string) {
    return this.ask<lsp.CompletionItem[]>("completion", this.at(place));
  }

  lenses() {
    return this.ask<lsp.CodeLens[]>("codeLens", {});
  }

  hints(range = this.range(this.text())) {
    return this.ask<lsp.InlayHint[]>("inlayHint", { range });
  }

  actions(range: lsp.Range, only?: string[]) {
    const context = { diagnostics: this.client.diagnostics(this.uri), only };
    return this.ask<lsp.CodeAction[]>("codeAction", { range, context });
  }

  private ask<T>(method: string, params: object) {
    const textDocument = { uri: this.uri };
    return this.client.connection.sendRequest<T>(`textDocument/${method}`, { textDocument, ...params });
  }
}
