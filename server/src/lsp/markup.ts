// Hovers and documentation in the format that the editor prefers.
import { type MarkupContent, MarkupKind } from "vscode-languageserver/node";

/** Portent's Markdown has only code blocks and code spans. The spans read well as they are. */
function plainText(markdown: string): string {
  return markdown.replace(/^(`{3,})\w*\n([^]*?)\n\1$/gm, "$2");
}

/** `offered` is in the editor's order of preference. Every editor takes plain text. */
export function markup(markdown: string, offered: readonly string[] = []): MarkupContent {
  return offered.find((kind) => MarkupKind.is(kind)) === MarkupKind.Markdown
    ? { kind: MarkupKind.Markdown, value: markdown }
    : { kind: MarkupKind.PlainText, value: plainText(markdown) };
}
