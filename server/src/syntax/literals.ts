// The values of number, character and string literals.
import type { Literal } from "./ast";
import { reject } from "./diagnostic";
import type { Span } from "./span";

const INTEGER_SUFFIX = /^(?:[iu](?:8|16|32|64|128|size)|int)$/;
const FLOAT_SUFFIX = /^f(?:16|32|64|128)$/;
const ESCAPE = /\\(?:x([0-9a-fA-F]{2})|u\{([0-9a-fA-F_]+)\}|\n[ \t\n\r]*|([^]))|[^\\]/gu;
const SIMPLE: Readonly<Record<string, number>> = { n: 10, r: 13, t: 9, "0": 0, "\\": 92, "'": 39, '"': 34 };

/** A number from its digits and suffix, or `undefined` when they make none. Macros may still take such a token. */
export function numberLiteral(written: string, suffix: string): Literal | undefined {
  const text = written.replaceAll("_", "");
  const based = /^0[xob]/.test(text);
  if (!based && (/[.eE]/.test(text) || FLOAT_SUFFIX.test(suffix))) {
    if (suffix === "") return { kind: "float", text };
    return FLOAT_SUFFIX.test(suffix) ? { kind: "float", text, suffix } : undefined;
  }
  if (!/^(?:0x[0-9a-fA-F]+|0o[0-7]+|0b[01]+|\d+)$/.test(text)) return undefined;
  if (suffix === "") return { kind: "int", value: BigInt(text) };
  return INTEGER_SUFFIX.test(suffix) ? { kind: "int", value: BigInt(text), suffix } : undefined;
}

/** The code points that the text between quotes stands for. */
function unescape(text: string, span: Span): number[] {
  const points: number[] = [];
  for (const [whole, byte, unicode, simple] of text.matchAll(ESCAPE)) {
    if (whole.startsWith("\\\n")) continue;
    const hex = byte ?? unicode?.replaceAll("_", "");
    const point = hex !== undefined ? parseInt(hex, 16) : simple !== undefined ? SIMPLE[simple] : whole.codePointAt(0);
    if (point === undefined || !(point <= 0x10ffff) || (point >= 0xd800 && point <= 0xdfff)) {
      reject(span, "syntax", `\`${whole}\` is not a valid escape`);
    }
    points.push(point);
  }
  return points;
}

/** A quoted literal. `prefix` is what stands before the quote, and `content` what stands between the quotes. */
export function quotedLiteral(prefix: string, quote: string, content: string, span: Span): Literal {
  const text = content.replaceAll("\r\n", "\n");
  const plain = prefix.includes("r") || !text.includes("\\");
  if (quote === '"' && plain && !/[bc]/.test(prefix)) return { kind: "string", value: text };
  const points = plain ? Array.from(text, (char) => char.codePointAt(0) ?? 0) : unescape(text, span);
  if (prefix.startsWith("b") && points.some((point) => point > 255)) {
    reject(span, "syntax", "a byte literal holds only ASCII characters and `\\x` escapes");
  }
  if (quote === "'") {
    const value = points[0] ?? 0;
    return prefix === "b" ? { kind: "int", value: BigInt(value), suffix: "u8" } : { kind: "char", value };
  }
  if (prefix.startsWith("b")) return { kind: "bytes", value: points };
  return { kind: "string", value: points.map((point) => String.fromCodePoint(point)).join("") };
}
