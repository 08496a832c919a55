// Tells the workspace what happens to documents in the editor and to files on disk.
import type { Notifications } from "../../../shared/src/protocol";
import type { Session } from "./session";
import { fileOf } from "./uris";
import { affectedFiles } from "./watching";

export function syncDocuments({ connection, documents, workspace, uris, publisher }: Session): void {
  documents.onDidChangeContent(({ document }) =>
    workspace.setDocument(uris.remember(document.uri), document.getText(), document.version),
  );
  documents.onDidSave(({ document }) => workspace.saveDocument(fileOf(document.uri)));
  documents.onDidClose(({ document }) => {
    const file = fileOf(document.uri);
    workspace.closeDocument(file);
    publisher.changed(file);
  });
  documents.listen(connection);

  connection.onDidChangeWatchedFiles(({ changes }) => {
    const files = affectedFiles(changes, () => workspace.inputs());
    if (files.length > 0) workspace.filesChanged(files);
  });
  connection.onNotification("portent/focus", ({ textDocument, position }: Notifications["portent/focus"]) =>
    workspace.focus(fileOf(textDocument.uri), position),
  );
}
