// Reads one page of rustdoc's HTML into its declarations. No sentence of the documentation is kept.
import { readFileSync } from "node:fs";
import { posix } from "node:path";
import { DomUtils, ElementType, parseDocument } from "htmlparser2";

type Element = ReturnType<typeof DomUtils.findAll>[number];
type Node = Element["children"][number];

/** Rust text, in which a link to a type or trait is `«page»`. */
export interface Declaration {
  readonly text: string;
  /** The id of the heading that it stands under, such as `required-methods`. */
  readonly section: string;
  /** The feature that it needs. */
  unstable?: string;
  panics?: boolean;
  readonly members: Declaration[];
}

export interface Page {
  /** With the members of a trait. */
  readonly item: Declaration;
  readonly impls: readonly Declaration[];
  /** The `pub use` lines of a module. */
  readonly reexports: readonly string[];
}

const LINKED = new Set(["struct", "enum", "union", "trait", "traitalias", "type"]);
const IMPL_SECTIONS = new Set([
  "implementations",
  "trait-implementations",
  "synthetic-implementations",
  "foreign-impls",
  "implementors",
]);

function hasClass({ attribs }: Element, name: string): boolean {
  return (attribs.class ?? "").split(" ").includes(name);
}

function linkedPage(from: string, href: string): string {
  return posix.join(posix.dirname(from), href.replace(/#.*/, ""));
}

function render(page: string, node: Node, allLinks: boolean): string {
  if (node.type === ElementType.Text) return node.data;
  if (!DomUtils.isTag(node) || hasClass(node, "tooltip") || node.name === "summary") return "";
  const { href } = node.attribs;
  if (href && !href.startsWith("#") && (allLinks || LINKED.has(node.attribs.class ?? "")))
    return `«${linkedPage(page, href)}»`;
  const inner = node.children.map((child) => render(page, child, allLinks)).join("");
  return node.name === "div" || hasClass(node, "where") ? ` ${inner} ` : inner;
}

function textOf(page: string, element: Element, allLinks = false): string {
  return render(page, element, allLinks)
    .replace(/\/\/.*/g, "")
    .replace(/\s+/g, " ")
    .replace(/([(<]) /g, "$1")
    .replace(/,? ?\)/g, (end, at: number, all: string) => (end === ",)" && all[at - 1] !== " " ? end : ")"))
    .replace(/,( [{;]| ?$)/g, "$1")
    .trim();
}

/** `page` is relative to `root`, the manual's folder. */
export function readPage(root: string, page: string): Page {
  const html = readFileSync(posix.join(root, page), "utf8")
    .replace(/<h2 id="blanket-implementations".*/s, "")
    .replace(/<pre class="rust rust-example-rendered">.*?<\/pre>/gs, "");
  const item: { -readonly [Key in keyof Declaration]: Declaration[Key] } = { text: "", section: "", members: [] };
  const [impls, reexports]: [Declaration[], string[]] = [[], []];
  let [section, holder, last]: [string, Declaration, Declaration] = ["", item, item];
  for (const element of DomUtils.findAll(() => true, parseDocument(html.slice(html.indexOf("<main"))).children)) {
    const { name, attribs, parent } = element;
    const declared = (): Declaration => ({ text: textOf(page, element), section, members: [] });
    if (name === "h2" && hasClass(element, "section-header")) {
      section = attribs.id ?? "";
      last = { text: "", section, members: [] };
      holder = /^(required|provided)-/.test(section) ? item : last;
    } else if (name === "pre" && hasClass(element, "item-decl")) item.text ||= textOf(page, element);
    else if (name === "h3" && hasClass(element, "code-header")) {
      holder = last = declared();
      if (IMPL_SECTIONS.has(section)) impls.push(last);
    } else if (name === "h4" && hasClass(element, "code-header")) holder.members.push((last = declared()));
    else if (name === "div" && hasClass(element, "unstable"))
      last.unstable ??= /API\. \((\w+)/.exec(DomUtils.textContent(element))?.[1] ?? "unknown";
    else if (/^h\d$/.test(name) && /^panics(-\d+)?$/.test(attribs.id ?? "")) last.panics = true;
    else if (section === "reexports" && name === "code" && parent && DomUtils.isTag(parent) && parent.name === "dt")
      reexports.push(textOf(page, element, true));
  }
  return { item, impls, reexports };
}

/** Where a page leads, if it only redirects, and the place in std's source of what it describes. */
export function identify(root: string, page: string): { readonly page: string; readonly source: string } {
  const html = readFileSync(posix.join(root, page), "utf8");
  const target = /http-equiv="refresh" content="0;URL=([^"]+)"/.exec(html)?.[1];
  if (target) return identify(root, linkedPage(page, target));
  const source = /class="sub-heading">.*?class="src" href="[./]*([^"]+)"/.exec(html)?.[1];
  return { page, source: `${source ?? page} ${posix.basename(page)}` };
}
