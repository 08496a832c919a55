// Tells the workspace what happens to documents in the editor and to files on disk.
import type { Notifications } from "../../../shared/src/protocol";
import type { Session } from "./session";

export function syncDocuments({ connection, documents, workspace, uris, publisher, disk }: Session): void {
  documents.onDidChangeContent(({ document }) =>
    workspace.setDocument(uris.remember(document.uri), document.getText(), document.version),
  );
  documents.onDidSave(({ document }) => workspace.saveDocument(uris.fileOf(document.uri)));
  documents.onDidClose(({ document }) => {
    const file = uris.fileOf(document.uri);
    workspace.closeDocument(file);
    publisher.changed(file);
  });
  documents.listen(connection);

  connection.onDidChangeWatchedFiles(({ changes }) => disk.fromEditor(changes));
  connection.onNotification("portent/focus", ({ textDocument, position }: Notifications["portent/focus"]) =>
    workspace.focus(uris.fileOf(textDocument.uri), position),
  );
}
