// Prints a syntax tree or a typed tree as indented text. Definitions and types are named, not expanded.
import type { Def } from "../../names/defs";
import { qualifiedName } from "../../names/path";
import { printTy } from "../../types/print";
import type { Instance, Ty } from "../../types/ty";

const WIDTH = 100;
const HIDDEN = new Set(["span", "kind", "mark", "at"]);
/** The fields of the typed tree that hold a `Ty`. The syntax tree's types have spans, which tells them apart. */
const TYPE_FIELDS = new Set(["ty", "annotation", "result", "hiddenTypes"]);

export function outline(node: unknown, field = "", indent = ""): string {
  if (typeof node === "string") return /^[\w']+$/.test(node) ? node : JSON.stringify(node);
  if (typeof node !== "object" || node === null) return String(node);
  const deeper = `${indent}  `;
  if (Array.isArray(node)) {
    const items = node.map((item: unknown) => outline(item, field, deeper));
    return enclose("[", items, "]", indent);
  }
  const leaf = leafText(node, field);
  if (leaf !== undefined) return leaf;
  const fields = Object.entries(node as Record<string, unknown>)
    .filter(([key, value]) => !HIDDEN.has(key) && isWorthShowing(value))
    .map(([key, value]) => `${key}: ${outline(value, key, deeper)}`);
  const head = "kind" in node ? String(node.kind) : "";
  return fields.length === 0 ? head : enclose(`${head}(`, fields, ")", indent);
}

function isWorthShowing(value: unknown): boolean {
  return value !== undefined && typeof value !== "function" && !(Array.isArray(value) && value.length === 0);
}

function leafText(node: object, field: string): string | undefined {
  if ("crate" in node && "scope" in node) return qualifiedName(node as Def);
  if (field === "callee" && "def" in node) {
    const { def, args } = node as Instance;
    return qualifiedName(def) + (args.length > 0 ? `<${args.map((arg) => printTy(arg)).join(", ")}>` : "");
  }
  if (TYPE_FIELDS.has(field) && "kind" in node && !("span" in node)) return printTy(node as Ty);
  if ("name" in node && !("kind" in node) && typeof node.name === "string") return node.name;
  return undefined;
}

function enclose(open: string, parts: readonly string[], close: string, indent: string): string {
  const flat = open + parts.join(", ") + close;
  if (indent.length + flat.length <= WIDTH && !flat.includes("\n")) return flat;
  return `${open}\n${parts.map((part) => `${indent}  ${part}\n`).join("")}${indent}${close}`;
}
