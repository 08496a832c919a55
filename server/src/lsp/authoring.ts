// Completion, signature help and references, in the forms that the editor knows.
import {
  type CompletionItem,
  CompletionItemKind,
  type CompletionParams,
  InsertTextFormat,
  type MarkupContent,
  MarkupKind,
  type SignatureHelp,
  type SignatureHelpParams,
} from "vscode-languageserver/node";
import type { WordKind } from "../explain/vocabulary";
import { markup } from "./markup";
import type { Session } from "./session";

/** Each kind, then what stands for it in an editor that knows only those of LSP's first version. */
const KINDS: Readonly<Record<WordKind, readonly [CompletionItemKind, CompletionItemKind?]>> = {
  attribute: [CompletionItemKind.Property],
  macro: [CompletionItemKind.Function],
  keyword: [CompletionItemKind.Keyword],
  function: [CompletionItemKind.Function],
  type: [CompletionItemKind.Struct, CompletionItemKind.Class],
  method: [CompletionItemKind.Method],
  variable: [CompletionItemKind.Variable],
  field: [CompletionItemKind.Field],
  constant: [CompletionItemKind.Constant, CompletionItemKind.Value],
  variant: [CompletionItemKind.EnumMember, CompletionItemKind.Enum],
  module: [CompletionItemKind.Module],
};

function documentation(markdown: string | undefined, formats?: readonly string[]): string | MarkupContent | undefined {
  const content = markdown === undefined ? undefined : markup(markdown, formats);
  return content?.kind === MarkupKind.PlainText ? content.value : content;
}

function completions(
  { workspace, uris, client, documents }: Session,
  { textDocument: { uri }, position, context }: CompletionParams,
): CompletionItem[] {
  const before = { start: { ...position, character: Math.max(0, position.character - 2) }, end: position };
  // A single colon starts no path.
  if (context?.triggerCharacter === ":" && documents.get(uri)?.getText(before) !== "::") return [];
  const { completionItem, completionItemKind } = client.textDocument?.completion ?? {};
  return workspace.completions(uris.fileOf(uri), position).map((word, index) => {
    const { name, snippet, viewAt } = word;
    const [kind, plain = kind] = KINDS[word.kind];
    const isSnippet = completionItem?.snippetSupport === true && snippet !== undefined;
    return {
      label: viewAt ? `@.${name}` : name,
      kind: completionItemKind?.valueSet ? kind : plain,
      detail: word.detail,
      documentation: documentation(word.markdown, completionItem?.documentationFormat),
      sortText: String(index).padStart(4, "0"),
      ...(viewAt && {
        filterText: name,
        insertText: name,
        additionalTextEdits: [{ range: { start: viewAt, end: viewAt }, newText: "@" }],
      }),
      ...(isSnippet && { insertText: snippet, insertTextFormat: InsertTextFormat.Snippet }),
    };
  });
}

function signatureHelp(
  { workspace, uris, client }: Session,
  { textDocument, position }: SignatureHelpParams,
): SignatureHelp | null {
  const found = workspace.signatureHelp(uris.fileOf(textDocument.uri), position);
  if (found === undefined) return null;
  const { documentationFormat, parameterInformation } = client.textDocument?.signatureHelp?.signatureInformation ?? {};
  const { label, activeParameter } = found;
  const parameters = found.parameters.map(([start, end]) => ({
    label: parameterInformation?.labelOffsetSupport ? ([start, end] as [number, number]) : label.slice(start, end),
  }));
  const signature = { label, parameters, documentation: documentation(found.markdown, documentationFormat) };
  return { signatures: [signature], activeSignature: 0, activeParameter };
}

export function serveAuthoring(session: Session): void {
  const { connection, workspace, uris } = session;
  connection.onCompletion((params) => completions(session, params));
  connection.onSignatureHelp((params) => signatureHelp(session, params));
  connection.onReferences(({ textDocument, position, context }) => {
    const found = workspace.references(uris.fileOf(textDocument.uri), position, context.includeDeclaration);
    return found.length === 0 ? null : found.map(({ file, range }) => ({ uri: uris.uriOf(file), range }));
  });
}
