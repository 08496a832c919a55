// Answers the editor's questions about a document from the workspace.
import {
  CodeActionKind,
  CompletionItemKind,
  InsertTextFormat,
  MarkupKind,
  type CodeAction,
  type CodeActionParams,
  type CompletionItem,
  type Hover,
  type InlayHint,
  type InlayHintParams,
  type TextDocumentPositionParams,
} from "vscode-languageserver/node";
import type { Requests } from "../../../shared/src/protocol";
import { comparePositions } from "../../../shared/src/status";
import { complete, describeWord } from "../explain/pearlite-help";
import { signalOf } from "./cancellation";
import { codeLenses } from "./lenses";
import type { Session } from "./session";
import { fileOf } from "./uris";

const COMPLETION_KINDS = {
  attribute: CompletionItemKind.Property,
  macro: CompletionItemKind.Function,
  keyword: CompletionItemKind.Keyword,
  function: CompletionItemKind.Function,
  type: CompletionItemKind.Struct,
  method: CompletionItemKind.Method,
  variable: CompletionItemKind.Variable,
} as const;

function hover(
  { workspace, documents }: Session,
  { textDocument, position }: TextDocumentPositionParams,
): Hover | null {
  const found = workspace.hover(fileOf(textDocument.uri), position);
  if (found !== undefined)
    return { range: found.range, contents: { kind: MarkupKind.Markdown, value: found.markdown } };
  const document = documents.get(textDocument.uri);
  const word = document && describeWord(document.getText(), document.offsetAt(position));
  if (document === undefined || word === undefined) return null;
  return {
    range: { start: document.positionAt(word.start), end: document.positionAt(word.end) },
    contents: { kind: MarkupKind.Markdown, value: word.markdown },
  };
}

function completions(session: Session, { textDocument, position }: TextDocumentPositionParams): CompletionItem[] {
  const document = session.documents.get(textDocument.uri);
  if (document === undefined) return [];
  const snippets = session.client.textDocument?.completion?.completionItem?.snippetSupport === true;
  return complete(document.getText(), document.offsetAt(position)).map(({ name, kind, snippet, markdown }) => ({
    label: name,
    kind: COMPLETION_KINDS[kind],
    ...(markdown !== undefined && { documentation: { kind: MarkupKind.Markdown, value: markdown } }),
    ...(snippets && snippet !== undefined && { insertText: snippet, insertTextFormat: InsertTextFormat.Snippet }),
  }));
}

function inlayHints({ workspace, settings }: Session, { textDocument, range }: InlayHintParams): InlayHint[] {
  const shown = { resolve: settings.resolveHints, value: settings.inlineValues };
  if (!shown.resolve && !shown.value) return [];
  const hints = workspace.inlayHints(fileOf(textDocument.uri), range).filter(({ kind }) => shown[kind]);
  return hints.map(({ kind, position, label, tooltip }, index) => {
    const next = hints[index + 1];
    const continues = next?.kind === kind && comparePositions(next.position, position) === 0;
    // Angle brackets mark a counterexample's values, as in hovers.
    const text = kind === "value" ? `⟨${label}⟩` : label;
    return { position, label: continues ? `${text},` : text, tooltip, paddingLeft: true, paddingRight: true };
  });
}

async function codeActions(session: Session, params: CodeActionParams, signal: AbortSignal): Promise<CodeAction[]> {
  const { uri } = params.textDocument;
  if (params.context.only?.includes(CodeActionKind.QuickFix) === false) return [];
  // With the version, an editor refuses an edit that was meant for older text.
  const version = session.documents.get(uri)?.version ?? null;
  const versioned = session.client.workspace?.workspaceEdit?.documentChanges === true;
  const diagnostics = params.context.diagnostics.filter(({ source }) => source === "portent");
  const fixes = await session.workspace.fixes(fileOf(uri), params.range, signal);
  return fixes.map(({ title, kind, edits }) => ({
    title,
    kind: CodeActionKind.QuickFix,
    isPreferred: kind === "repair",
    diagnostics,
    edit: versioned
      ? { documentChanges: [{ textDocument: { uri, version }, edits: [...edits] }] }
      : { changes: { [uri]: [...edits] } },
  }));
}

function serveCustom({ connection, workspace, uris }: Session): void {
  function serve<M extends keyof Requests>(
    method: M,
    answer: (params: Requests[M]["params"]) => Requests[M]["result"] | Promise<Requests[M]["result"]>,
  ): void {
    connection.onRequest(method, answer);
  }
  serve("portent/proofState", ({ textDocument, position }) => {
    const state = workspace.proofState(fileOf(textDocument.uri), position);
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
  connection.onCompletion((params) => completions(session, params));
  connection.languages.inlayHint.on((params) => inlayHints(session, params));
  connection.onCodeAction((params, token) => codeActions(session, params, signalOf(token)));
  connection.onCodeLens(({ textDocument: { uri } }) =>
    codeLenses(uri, workspace.results(fileOf(uri)).functions, session.settings.codeLens),
  );
  connection.onDefinition(({ textDocument, position }) => {
    const found = workspace.definition(fileOf(textDocument.uri), position);
    return found === undefined ? null : { uri: uris.uriOf(found.file), range: found.range };
  });
  serveCustom(session);
}
