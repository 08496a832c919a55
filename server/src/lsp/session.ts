// One editor's connection to one workspace: its settings, its folders and its open documents.
import { inspect } from "node:util";
import { TextDocument } from "vscode-languageserver-textdocument";
import {
  DidChangeConfigurationNotification,
  DidChangeWatchedFilesNotification,
  MessageType,
  ShowMessageNotification,
  TextDocuments,
  type ClientCapabilities,
  type Connection,
  type InitializeParams,
} from "vscode-languageserver/node";
import type { ExtraCapabilities } from "../../../shared/src/protocol";
import { DEFAULT_SETTINGS, readSettings, SETTINGS_SECTION, type Settings } from "../../../shared/src/settings";
import type { Options } from "../verify/options";
import type { Workspace } from "../ide/api";
import { createWorkspace } from "../ide/workspace";
import { defaultCacheDir } from "../solver/search/cache";
import { CopiedLibrary, VIRTUAL_LIBRARY } from "./library";
import { Progress } from "./progress";
import { Publisher } from "./publisher";
import { Uris } from "./uris";
import { DiskChanges, WATCHERS } from "./watching";

function optionsOf(settings: Settings): Options {
  const { trigger, debounceMs, timeoutSeconds, jobs, features, strict, infer, vacuity, cache, cacheDir } = settings;
  const folder = cacheDir === "" ? undefined : cacheDir;
  return { trigger, debounceMs, timeoutSeconds, jobs, features, strict, infer, vacuity, cache: cache && folder };
}

export class Session {
  readonly uris: Uris;
  readonly disk: DiskChanges;
  readonly documents = new TextDocuments(TextDocument);
  readonly publisher = new Publisher(this);
  readonly client: ClientCapabilities;
  /** The URIs of the workspace folders. */
  readonly folders: Set<string>;
  settings = DEFAULT_SETTINGS;
  private readonly said = new Set<string>();

  static async start(connection: Connection, params: InitializeParams): Promise<Session> {
    const initial = readSettings(params.initializationOptions);
    const progress = new Progress(connection);
    // The workspace has no document until the session exists, so there are no results before then.
    const workspace = await createWorkspace(optionsOf(initial.settings), {
      results(file) {
        session.publisher.changed(file);
        session.disk.followSoon();
      },
      progress: (done, total) => progress.report(done, total),
      warning: (message) => queueMicrotask(() => session.warn(message)),
    });
    const session: Session = new Session(connection, workspace, params, initial.settings);
    for (const complaint of initial.complaints) session.warn(complaint);
    return session;
  }

  private constructor(
    readonly connection: Connection,
    readonly workspace: Workspace,
    params: InitializeParams,
    private readonly initial: Settings,
  ) {
    this.client = params.capabilities;
    this.settings = initial;
    const extra = (this.client.experimental as { portent?: ExtraCapabilities } | null | undefined)?.portent;
    const cacheFolder = initial.cacheDir === "" ? defaultCacheDir() : initial.cacheDir;
    this.uris = new Uris(extra?.libraryScheme === true ? VIRTUAL_LIBRARY : new CopiedLibrary(cacheFolder));
    this.disk = new DiskChanges(workspace);
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- older clients send nothing else
    const { workspaceFolders, rootUri } = params;
    this.folders = new Set(workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []));
    connection.onInitialized(() => this.subscribe());
    connection.onDidChangeConfiguration(({ settings }) => {
      const pushed = (settings as Partial<Record<string, unknown>> | null | undefined)?.[SETTINGS_SECTION];
      if (pushed === undefined) this.pullSettings();
      else this.configure(pushed);
    });
  }

  async stop(): Promise<void> {
    this.disk.stop();
    this.publisher.stop();
    await this.workspace.dispose();
  }

  show(type: MessageType, message: string): void {
    this.background(this.connection.sendNotification(ShowMessageNotification.type, { type, message }));
  }

  /** Shows a warning, once. */
  warn(message: string): void {
    if (!this.said.has(message)) this.show(MessageType.Warning, message);
    this.said.add(message);
  }

  /** An exception that belongs to no function. The server goes on. */
  fault(error: unknown): void {
    console.error(inspect(error));
    this.warn("Portent hit an internal error. Its log has the details: please report them.");
  }

  /** For messages whose answer changes nothing: an editor that declines one loses only that feature. */
  background(sending: Promise<unknown>): void {
    sending.catch((error: unknown) => console.error(String(error)));
  }

  private subscribe(): void {
    const { connection } = this;
    const { didChangeConfiguration, didChangeWatchedFiles, workspaceFolders } = this.client.workspace ?? {};
    if (didChangeConfiguration?.dynamicRegistration === true) {
      const section = SETTINGS_SECTION;
      this.background(connection.client.register(DidChangeConfigurationNotification.type, { section }));
    }
    if (didChangeWatchedFiles?.dynamicRegistration === true) {
      this.background(connection.client.register(DidChangeWatchedFilesNotification.type, { watchers: WATCHERS }));
    }
    if (workspaceFolders === true) {
      connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
        for (const { uri } of removed) this.folders.delete(uri);
        for (const { uri } of added) this.folders.add(uri);
      });
    }
    this.pullSettings();
  }

  private pullSettings(): void {
    if (this.client.workspace?.configuration !== true) return;
    this.background(this.connection.workspace.getConfiguration(SETTINGS_SECTION).then((sent) => this.configure(sent)));
  }

  private configure(sent: unknown): void {
    const { settings, complaints } = readSettings(sent, this.initial);
    for (const complaint of complaints) this.warn(complaint);
    const [before, after] = [optionsOf(this.settings), optionsOf(settings)];
    this.settings = settings;
    if (JSON.stringify(before) !== JSON.stringify(after)) this.workspace.configure(after);
    this.publisher.refresh();
  }
}
