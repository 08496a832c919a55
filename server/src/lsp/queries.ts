// Answers the editor's questions about a document from the workspace.
import {
  type Hover,
  type InlayHint,
  type InlayHintParams,
  type TextDocumentPositionParams,
} from "vscode-languageserver/node";
import type { Requests } from "../../../shared/src/protocol";
import { comparePositions } from "../../../shared/src/status";
import { describeWord } from "../explain/pearlite-help";
import { codeActions } from "./actions";
import { cancellable } from "./cancellation";
import { codeLenses } from "./lenses";
import { markup } from "./markup";
import type { Session } from "./session";

function hover(
  { workspace, documents, uris, client }: Session,
  { textDocument, position }: TextDocumentPositionParams,
): Hover | null {
  const formats = client.textDocument?.hover?.contentFormat;
  const found = workspace.hover(uris.fileOf(textDocument.uri), position);
  if (found !== undefined) return { range: found.range, contents: markup(found.markdown, formats) };
  const document = documents.get(textDocument.uri);
  const word = document && describeWord(document.getText(), document.offsetAt(position));
  if (document === undefined || word === undefined) return null;
  return {
    range: { start: document.positionAt(word.start), end: document.positionAt(word.end) },
    contents: markup(word.markdown, formats),
  };
}

function inlayHints({ workspace, settings, uris }: Session, { textDocument, range }: InlayHintParams): InlayHint[] {
  const shown = { resolve: settings.resolveHints, value: settings.inlineValues };
  if (!shown.resolve && !shown.value) return [];
  const hints = workspace
    .inlayHints(uris.fileOf(textDocument.uri), range)
    .filter(
      ({ kind, position }) =>
        shown[kind] && comparePositions(range.start, position) <= 0 && comparePositions(position, range.end) <= 0,
    );
  return hints.map(({ kind, position, label, tooltip }, index) => {
    const next = hints[index + 1];
    const continues = next?.kind === kind && comparePositions(next.position, position) === 0;
    // Angle brackets mark a counterexample's values, as in hovers.
    const text = kind === "value" ? `⟨${label}⟩` : label;
    return { position, label: continues ? `${text},` : text, tooltip, paddingLeft: true, paddingRight: true };
  });
}

function serveCustom({ connection, workspace, uris }: Session): void {
  function serve<M extends keyof Requests>(
    method: M,
    answer: (params: Requests[M]["params"]) => Requests[M]["result"] | Promise<Requests[M]["result"]>,
  ): void {
    connection.onRequest(method, answer);
  }
  serve("portent/proofState", ({ textDocument, position }) => {
    const state = workspace.proofState(uris.fileOf(textDocument.uri), position);
    if (state === undefined) return null;
    const facts = state.facts.map((fact) => ({ ...fact, location: uris.locate(fact.location) }));
    return { ...uris.locate(state), facts };
  });
  serve("portent/summary", () => {
    const { counts, functions, trusted } = workspace.summary();
    return {
      counts,
      functions: functions.map((item) => uris.locate(item)),
      trusted: trusted.map((item) => uris.locate(item)),
    };
  });
  serve("portent/idle", async () => {
    await workspace.idle();
    return null;
  });
  serve("portent/counters", () => workspace.counters());
}

export function serveQueries(session: Session): void {
  const { connection, workspace, uris } = session;
  connection.onHover((params) => hover(session, params));
  connection.languages.inlayHint.on((params) => inlayHints(session, params));
  connection.onCodeAction((params, token) => cancellable(token, (signal) => codeActions(session, params, signal)));
  connection.onCodeLens(({ textDocument: { uri } }) =>
    codeLenses(uri, workspace.results(uris.fileOf(uri)).functions, session.settings.codeLens),
  );
  connection.onDefinition(({ textDocument, position }) => {
    const found = workspace.definition(uris.fileOf(textDocument.uri), position);
    return found === undefined ? null : { uri: uris.uriOf(found.file), range: found.range };
  });
  serveCustom(session);
}
