// The status bar item: how the active file stands, and a click for what to do next.
import * as vscode from "vscode";
import { markOf, plural, type Mark } from "../../shared/src/status";
import { Disposables } from "./disposables";
import { isVerifiable, type Server } from "./server";

interface Display {
  readonly text: string;
  readonly tooltip: string;
  readonly command: string;
}

function display(server: Server, document: vscode.TextDocument): Display {
  if (server.state === "starting") {
    return { text: "$(loading~spin) Portent", tooltip: "Portent is starting", command: "portent.showLog" };
  }
  if (server.state === "stopped") {
    return { text: "$(debug-disconnect) Portent stopped", tooltip: "Restart Portent", command: "portent.restart" };
  }
  const { functions, outdated } = server.resultsOf(document);
  const marks = functions.map(markOf);
  const count = (mark: Mark): number => marks.filter((other) => other === mark).length;
  if (count("unchecked") === marks.length) {
    return { text: "$(beaker) Portent", tooltip: "Verify this file", command: "portent.verifyFile" };
  }
  const total = marks.length - count("trusted");
  let icon = count("proved") === total ? "pass" : "circle-large-outline";
  if (count("failing") > 0) icon = "error";
  if (outdated || functions.some(({ status }) => status === "running")) icon = "loading~spin";
  const counts = [...new Set(marks)].map((mark) => `${plural(count(mark), "function")} ${mark}`);
  return {
    text: `$(${icon}) Portent ${count("proved")}/${total}`,
    tooltip: `${counts.join(", ")}. Click for the summary.`,
    command: "portent.showSummary",
  };
}

export class StatusBar extends Disposables {
  constructor(server: Server) {
    super();
    const item = this.own(vscode.window.createStatusBarItem("status", vscode.StatusBarAlignment.Left));
    item.name = "Portent";
    const update = (): void => {
      const document = vscode.window.activeTextEditor?.document;
      if (document !== undefined && isVerifiable(document)) Object.assign(item, display(server, document)).show();
      else item.hide();
    };
    this.own(server.onChange(update));
    this.own(vscode.window.onDidChangeActiveTextEditor(update));
    update();
  }
}
