// Shows the files of Portent's library. VS Code does not let the documents of a content provider be edited.
import * as vscode from "vscode";
import { LIBRARY_SCHEME } from "../../shared/src/protocol";

export function provideLibrary(root: vscode.Uri): vscode.Disposable {
  return vscode.workspace.registerTextDocumentContentProvider(LIBRARY_SCHEME, {
    async provideTextDocumentContent({ path }) {
      const parts = path.split(/[\\/]/).filter((part) => part !== "..");
      const file = vscode.Uri.joinPath(root, "server", "library", ...parts);
      return new TextDecoder().decode(await vscode.workspace.fs.readFile(file));
    },
  });
}
