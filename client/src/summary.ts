// The Proofs view: every function by status, and the `#[trusted]` items with the proofs that rest on them.
import * as vscode from "vscode";
import type { FunctionResult, Location, Summary } from "../../shared/src/results";
import { plural } from "../../shared/src/status";
import { Disposables } from "./disposables";
import { toRange } from "./ranges";
import type { Server } from "./server";

interface Node extends Pick<vscode.TreeItem, "id" | "description" | "iconPath" | "command" | "collapsibleState"> {
  readonly label: string;
  readonly children?: readonly Node[];
}

const { Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
const REFRESH_MS = 300;

const GROUPS: readonly (readonly [FunctionResult["status"], label: string, icon: string, color?: string])[] = [
  ["failed", "Failed", "error", "testing.iconFailed"],
  ["unknown", "Not proved", "question", "testing.iconFailed"],
  ["rejected", "Rejected", "circle-slash", "testing.iconFailed"],
  ["unsupported", "Unsupported", "warning", "testing.iconQueued"],
  ["running", "Running", "loading~spin"],
  ["unchecked", "Not checked", "circle-large-outline"],
  ["verified", "Verified", "pass", "testing.iconPassed"],
];

function link({ name, file, range }: Location & { readonly name: string }): Node {
  const uri = vscode.Uri.parse(file);
  return {
    label: name,
    description: `${vscode.workspace.asRelativePath(uri)}:${range.start.line + 1}`,
    command: { title: "Open", command: "vscode.open", arguments: [uri, { selection: toRange(range) }] },
  };
}

function group(label: string, icon: vscode.ThemeIcon, children: readonly Node[]): Node[] {
  if (children.length === 0) return [];
  const collapsibleState = children.length > 20 ? Collapsed : Expanded;
  return [{ id: label, label, description: String(children.length), iconPath: icon, collapsibleState, children }];
}

function tree({ functions, trusted }: Summary): Node[] {
  const assumptions = trusted.map((item): Node => ({
    ...link(item),
    description: `assumed by ${plural(item.usedBy.length, "proof")}`,
    ...(item.usedBy.length > 0 && { collapsibleState: Collapsed, children: item.usedBy.map((label) => ({ label })) }),
  }));
  return [
    ...GROUPS.flatMap(([status, label, icon, color]) =>
      group(
        label,
        new vscode.ThemeIcon(icon, color === undefined ? undefined : new vscode.ThemeColor(color)),
        functions.filter((item) => item.status === status).map(link),
      ),
    ),
    ...group("Trusted", new vscode.ThemeIcon("shield"), assumptions),
  ];
}

export class SummaryView extends Disposables implements vscode.TreeDataProvider<Node> {
  private readonly changed = this.own(new vscode.EventEmitter<undefined>());
  readonly onDidChangeTreeData = this.changed.event;
  private refreshing: NodeJS.Timeout | undefined;

  constructor(private readonly server: Server) {
    super();
    this.own(vscode.window.registerTreeDataProvider("portent.summary", this));
    this.own(
      server.onChange(() => {
        this.refreshing ??= setTimeout(() => {
          this.refreshing = undefined;
          this.changed.fire(undefined);
        }, REFRESH_MS);
      }),
    );
  }

  getTreeItem(node: Node): vscode.TreeItem {
    return Object.assign(new vscode.TreeItem(node.label), node);
  }

  async getChildren(parent?: Node): Promise<Node[]> {
    if (parent !== undefined) return [...(parent.children ?? [])];
    const summary = await this.server.request("portent/summary", {});
    return summary === undefined ? [] : tree(summary);
  }
}
