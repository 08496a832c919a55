// From the plain ranges of the protocol to VS Code's.
import * as vscode from "vscode";
import type { Range } from "../../shared/src/results";

export function toRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}
