// Presumptions, as a person would write them.
import { memo } from "../../../../shared/src/util";
import type { Edit } from "../../explain/fixes/context";
import { attributeOn } from "../../explain/fixes/source";
import type { Presumption } from "../../goals/theory/additions";
import type { AdtDef } from "../../names/defs";
import { tables } from "../../names/modules";
import { lexical } from "../../names/resolve/lookup";
import { locate, spanText } from "../../syntax/span";
import type { InferredClause } from "../source";
import type { Holder } from "./holders";
import { newlineOf } from "../../explain/lines";

export function presumedClause({ holder, text }: Presumption): InferredClause {
  return { kind: holder.kind === "fn" ? "requires" : "type-invariant", text, span: holder.span, of: holder.name };
}

/** The texts for each holder, without repeats. */
export function byHolder(all: readonly Presumption[]): ReadonlyMap<Holder, readonly string[]> {
  const texts = new Map<Holder, Set<string>>();
  for (const { holder, text } of all) memo(texts, holder, () => new Set()).add(text);
  return new Map([...texts].map(([holder, some]) => [holder, [...some]]));
}

/** The parameters of a struct with their bounds and without their defaults, their names, and its `where` clause. */
function genericsOf(adt: AdtDef): readonly [declared: string, named: string, where: string] {
  const header = spanText({ ...adt.ast.span, start: adt.span.end });
  const params = [""];
  let [depth, end] = [0, 0];
  for (const { 0: piece, index } of header.trimStart().startsWith("<") ? header.matchAll(/->|[^]/g) : []) {
    if (/^[>)\]]$/.test(piece) && --depth === 0) {
      end = index + 1;
      break;
    }
    if (piece === "," && depth === 1) params.push("");
    else if (depth > 0) params.push(`${params.pop() ?? ""}${piece}`);
    if (/^[<([]$/.test(piece)) depth++;
  }
  const declared = params.map((param) => param.replace(/\s*=[^<>]*(<.*>)?\s*$/s, "").trim()).filter(Boolean);
  const named = declared.map((param) => /^(?:const\s+)?('?\w+)/.exec(param)?.[1]);
  const where = /\bwhere\b[^{;]*/
    .exec(header.slice(end))?.[0]
    .replace(/[\s,]+$/, "")
    .replace(/\s+/g, " ");
  const list = (items: readonly unknown[]): string => (items.length > 0 ? `<${items.join(", ")}>` : "");
  return [list(declared), list(named), where ? ` ${where}` : ""];
}

export function linesFor(holder: Holder, texts: readonly string[]): readonly string[] {
  if (holder.kind === "fn") return texts.map((text) => `#[requires(${text})]`);
  const [declared, named, where] = genericsOf(holder);
  const parts = texts.map((text) => (texts.length > 1 && /==>|\|\|/.test(text) ? `(${text})` : text));
  const isShadowed = lexical(tables(holder.scope), "Invariant", "type")?.crate.isLibrary !== true;
  return [
    `impl${declared} ${isShadowed ? "creusot_std::invariant::" : ""}Invariant for ${holder.name}${named}${where} {`,
    "    #[logic]",
    "    fn invariant(self) -> bool {",
    `        pearlite! { ${parts.join(" && ")} }`,
    "    }",
    "}",
  ];
}

/** Insertions into `text`, the holder's file. */
export function editsOn(holder: Holder, lines: readonly string[], text: string): readonly Edit[] {
  if (holder.kind === "fn") return lines.map((line) => attributeOn(text, holder, line));
  const { start } = locate(holder.ast.span);
  const [variant] = holder.ast.variants;
  const last = locate(variant?.fields.at(-1)?.type.span ?? holder.ast.span).end;
  const end = last + (/^(\/\/.*|\/\*[^]*?\*\/|[^};])*./.exec(text.slice(last))?.[0].length ?? 0);
  const indent = /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", start - 1) + 1))?.[0] ?? "";
  const newline = newlineOf(text);
  return [{ start: end, end, newText: newline + lines.map((line) => `${newline}${indent}${line}`).join("") }];
}
