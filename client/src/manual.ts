// Opens the manual and the examples that come with the extension. The walkthrough names a chapter of the guide.
import * as vscode from "vscode";

async function read(root: vscode.Uri, path: string): Promise<string> {
  return new TextDecoder().decode(await vscode.workspace.fs.readFile(vscode.Uri.joinPath(root, path)));
}

/** Opens a copy, so that it can be edited freely. */
export async function openExample(root: vscode.Uri, chapter: unknown): Promise<void> {
  const isStep = typeof chapter === "string";
  const content = isStep
    ? /^```rust\r?\n([^]*?)^```/m.exec(await read(root, `client/media/walkthrough/${chapter}.md`))?.[1]
    : await read(root, "examples/borrows.rs");
  const document = await vscode.workspace.openTextDocument({ language: "rust", content });
  // The step says what to try, so it has to stay in sight.
  await vscode.window.showTextDocument(document, isStep ? vscode.ViewColumn.Beside : undefined);
}

export async function openManual(root: vscode.Uri, chapter: unknown): Promise<void> {
  const page = typeof chapter === "string" ? `docs/guide/${chapter}.md` : "docs/README.md";
  await vscode.commands.executeCommand("markdown.showPreview", vscode.Uri.joinPath(root, page));
}
