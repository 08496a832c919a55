// The proof panel as the extension sees it: opens the webview, and feeds it the proof state at the cursor.
import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import type { Location, Range } from "../../../shared/src/results";
import { Disposables } from "../disposables";
import { toRange } from "../ranges";
import { cursorOf, isVerifiable, type Server } from "../server";
import type { FromPanel, ToPanel } from "./messages";

const THROTTLE_MS = 60;

/** The page holds nothing of the user's. That arrives in messages, and becomes text nodes. */
function page(webview: vscode.Webview, dist: vscode.Uri): string {
  const nonce = randomUUID();
  const asset = (name: string): string => webview.asWebviewUri(vscode.Uri.joinPath(dist, name)).toString();
  const policy = `default-src 'none'; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'; base-uri 'none'; form-action 'none'`;
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Proof</title>
    <link rel="stylesheet" nonce="${nonce}" href="${asset("panel.css")}">
  </head>
  <body><main></main><script nonce="${nonce}" src="${asset("panel.js")}"></script></body>
</html>`;
}

export class ProofPanel extends Disposables {
  private panel: vscode.WebviewPanel | undefined;
  /** The last Rust editor that was active. The panel keeps following it while it has the focus itself. */
  private editor: vscode.TextEditor | undefined;
  private selected: Range | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly root: vscode.Uri,
    private readonly server: Server,
  ) {
    super();
    this.follow(vscode.window.activeTextEditor);
    this.own(vscode.window.onDidChangeActiveTextEditor((editor) => this.follow(editor)));
    this.own(vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => this.follow(textEditor)));
    this.own(server.onChange(() => this.schedule()));
    this.own({ dispose: (): unknown => this.panel?.dispose() });
  }

  show(): void {
    if (this.panel !== undefined) {
      this.panel.reveal(undefined, true);
      return;
    }
    const dist = vscode.Uri.joinPath(this.root, "dist");
    const beside = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    const options = { enableScripts: true, enableForms: false, enableFindWidget: true, localResourceRoots: [dist] };
    this.panel = vscode.window.createWebviewPanel("portent.proof", "Proof", beside, options);
    this.panel.onDidDispose(() => (this.panel = undefined));
    this.panel.webview.onDidReceiveMessage(async (message: FromPanel) => {
      if (message.kind === "ready") this.schedule();
      else await this.reveal(message.location, message.focus);
    });
    this.panel.webview.html = page(this.panel.webview, dist);
  }

  async showGoal(file: string, range: Range): Promise<void> {
    await this.reveal({ file, range: { start: range.start, end: range.start } }, true);
    this.selected = range;
    this.show();
    this.schedule();
  }

  private async reveal({ file, range }: Location, focus: boolean): Promise<void> {
    const uri = vscode.Uri.parse(file);
    const shown = vscode.window.visibleTextEditors.find(({ document }) => document.uri.toString() === uri.toString());
    const viewColumn = (shown ?? this.editor)?.viewColumn ?? vscode.ViewColumn.One;
    const options = { viewColumn, selection: toRange(range), preserveFocus: !focus };
    this.follow(await vscode.window.showTextDocument(uri, options));
  }

  private follow(editor: vscode.TextEditor | undefined): void {
    if (editor === undefined || !isVerifiable(editor.document)) return;
    if (this.selected !== undefined && !toRange(this.selected).contains(editor.selection.active)) {
      this.selected = undefined;
    }
    this.editor = editor;
    this.schedule();
  }

  private schedule(): void {
    if (this.panel === undefined) return;
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      void this.update();
    }, THROTTLE_MS);
  }

  private async update(): Promise<void> {
    const { editor } = this;
    if (this.panel?.visible !== true) return;
    const version = editor?.document.version;
    const state = editor && (await this.server.request("portent/proofState", cursorOf(editor)));
    const outdated = editor !== undefined && editor.document.version !== version;
    this.post({ state: state ?? undefined, outdated, selected: this.selected });
  }

  private post(message: ToPanel): void {
    void this.panel?.webview.postMessage(message);
  }
}
