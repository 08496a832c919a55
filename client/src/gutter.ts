// Marks in the gutter: the state of each function beside its name, and a cross beside each goal that is not proved.
import * as vscode from "vscode";
import { SETTINGS_SECTION } from "../../shared/src/settings";
import { isOpen, markOf, type Mark } from "../../shared/src/status";
import { Disposables } from "./disposables";
import type { Server } from "./server";

const DRAWN: readonly Mark[] = ["proved", "failing", "running", "stale", "trusted", "unsupported"];

export class Gutter extends Disposables {
  private readonly decorations = new Map<Mark, vscode.TextEditorDecorationType>();

  constructor(
    root: vscode.Uri,
    private readonly server: Server,
  ) {
    super();
    for (const mark of DRAWN) {
      const gutterIconPath = vscode.Uri.joinPath(root, "client", "media", "gutter", `${mark}.svg`);
      const decoration = vscode.window.createTextEditorDecorationType({ gutterIconPath, gutterIconSize: "75%" });
      this.decorations.set(mark, this.own(decoration));
    }
    const update = (): void => vscode.window.visibleTextEditors.forEach((editor) => this.draw(editor));
    this.own(server.onChange(update));
    this.own(vscode.window.onDidChangeVisibleTextEditors(update));
    this.own(vscode.workspace.onDidChangeConfiguration(update));
  }

  private draw(editor: vscode.TextEditor): void {
    const { functions, outdated } = this.server.resultsOf(editor.document);
    // The editor moves the marks with the text until the server answers the edit.
    if (outdated) return;
    const marks = new Map<number, Mark>();
    const enabled = vscode.workspace.getConfiguration(SETTINGS_SECTION).get<boolean>("gutter", true);
    for (const result of enabled ? functions : []) {
      for (const goal of result.goals.filter(isOpen))
        marks.set(goal.range.start.line, result.stale ? "stale" : goal.stillTrying ? "running" : "failing");
      marks.set(result.nameRange.start.line, markOf(result));
    }
    for (const [mark, decoration] of this.decorations) {
      const lines = [...marks]
        .filter(([, other]) => other === mark)
        .map(([line]) => new vscode.Range(line, 0, line, 0));
      editor.setDecorations(decoration, lines);
    }
  }
}
