// Writes server/library/index/ from the manual of std. `server/src/names/library/std-index.ts` describes the format.
// Usage: npm run std-index [-- FOLDER], where FOLDER is the manual's `html` folder, by default that of `rustc`.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, posix } from "node:path";
import { libraryFolder } from "../../shared/src/assets";
import { memo, must } from "../../shared/src/util";
import { type Declaration, identify, type Page, readPage } from "./manual";
import {
  forEachLength,
  inStableTerms,
  isAllocator,
  nameOf,
  partsOf,
  print,
  split,
  tidy,
  withoutAllocatorOf,
  withoutAllocators,
} from "./signatures";

/** Modules that depend on the target. The index has only their names. */
const UNREAD_MODULES = /^std\/(arch|simd|os\/(darwin|wasi|wasip2|windows))\/index/;
/** Traits whose impls the compiler makes, so that the manual does not list them. */
const BUILT_IN =
  /trait(?:alias)?\.(AsyncFn\w*|Coroutine|Destruct|DiscriminantKind|Freeze|Pointee|Thin|Unsize|UnsafeUnpin)\.html/;
/** Printing is taken to succeed, which cannot be said of a type that prints by calling a closure. */
const UNMODELLED = /fmt\/(struct\.FromFn|fn\.from_fn)\.html/;
/** An associated type whose values are private to std. */
const HIDDEN_MEMBER = /^type NonZeroInner\b/;
const UNSTABLE_PRIMITIVE = /\bf(16|128)\b|[ <(]!(?!«)/;
const NAMESPACES: Readonly<Record<string, string>> = {
  fn: "value",
  constant: "value",
  static: "value",
  macro: "macro",
};

interface Item extends Page {
  readonly page: string;
  /** As in the name of its page: `struct`, `fn` and so on, or else `mod`. */
  readonly kind: string;
  readonly name: string;
  readonly module: string;
  readonly isStable: boolean;
}

function manualFolder(): string {
  const sysroot = (): string => execFileSync("rustc", ["--print", "sysroot"], { encoding: "utf8" }).trim();
  const folder = process.argv[2] ?? join(sysroot(), "share", "doc", "rust", "html");
  if (existsSync(join(folder, "std", "index.html"))) return folder;
  console.error(`There is no manual of std in ${folder}. Install it with \`rustup component add rust-docs\`.`);
  return process.exit(2);
}

const root = manualFolder();
const identities = new Map<string, ReturnType<typeof identify>>();
const identityOf = (page: string): ReturnType<typeof identify> =>
  memo(identities, page, () => (existsSync(join(root, page)) ? identify(root, page) : { page, source: page }));

function* itemsIn(folder: string, inStable: boolean): Generator<Item> {
  for (const entry of readdirSync(join(root, folder), { withFileTypes: true })) {
    const [, kind = "mod", name = entry.name] = /^(\w+)\.(\w+)\.html$/.exec(entry.name) ?? [];
    const page = posix.join(folder, entry.name, entry.isDirectory() ? "index.html" : "");
    if ((kind === "mod") !== entry.isDirectory() || ["keyword", "attr", "derive"].includes(kind)) continue;
    if (!existsSync(join(root, page)) || identityOf(page).page !== page) continue;
    const read = readPage(root, page);
    const isStable = inStable && read.item.unstable === undefined;
    yield { ...read, page, kind, name, module: folder.replaceAll("/", "::"), isStable };
    if (kind === "mod" && !UNREAD_MODULES.test(page)) yield* itemsIn(posix.dirname(page), isStable);
  }
}

const items = [...itemsIn("std", true)].sort((a, b) => (a.page < b.page ? -1 : 1));

/** One item may have several pages, in `std`, `core` and `alloc`. Its own is the stable one with the shortest path. */
const bySource = new Map<string, Item>();
const rank = ({ isStable, module }: Item): number => (isStable ? 0 : 1000) + module.length;
for (const item of items.toSorted((a, b) => rank(b) - rank(a))) bySource.set(identityOf(item.page).source, item);
const byPage = new Map(items.map((item) => [item.page, item]));

function itemAt(page: string): Item | undefined {
  // One line of a macro declares the modules and constants of several types.
  if (/\/(index|constant\.\w+)\.html$/.test(page)) return byPage.get(page.replace(/^(core|alloc)\//, "std/"));
  return bySource.get(identityOf(page).source);
}

const arities = new Map<string, number>();
for (const { page, kind, item } of items) {
  const at = kind === "struct" || kind === "enum" ? partsOf(headerOf(item.text)).params.findIndex(isAllocator) : -1;
  if (at >= 0) arities.set(page, at);
}

function headerOf(text: string): string {
  return (split(text, "{")[0] ?? "").replace(/;$/, "");
}

/** With each link leading to its item's own page, and no allocators. */
function normal(text: string): string {
  const linked = text.replace(/(?:\b[a-z]\w*::)*«([^»]+)»/g, (_, page: string) => `«${itemAt(page)?.page ?? page}»`);
  return tidy(withoutAllocators(inStableTerms(linked), arities));
}

function linksOf(text: string): (Item | undefined)[] {
  return [...normal(text).matchAll(/«([^»]+)»/g)].map(([, page = ""]) => byPage.get(page));
}

/** The stable items, and the unstable ones that they mention, such as `Pattern`. */
const kept = new Set<Item | undefined>(
  items.filter((item) => item.isStable && ![BUILT_IN, UNREAD_MODULES, UNMODELLED].some((each) => each.test(item.page))),
);
const isAssociated = ({ text }: Declaration): boolean => text.startsWith("type ");
const isInherent = ({ section }: Declaration): boolean => section === "implementations";
const isSynthetic = ({ section }: Declaration): boolean => section.startsWith("synthetic");
const traitOf = ({ text }: Declaration): string | undefined => /«[^»]+»/.exec(partsOf(text).rest)?.[0];

function implsOf(item: Item): readonly Declaration[] {
  if (item.kind === "type" || itemAt(item.page) !== item) return [];
  const written = item.impls.filter((impl) => !isSynthetic(impl));
  // rustdoc works out an auto trait from the fields even where std has an impl that overrules them.
  const overruled = new Set(written.map(traitOf));
  const derived = item.impls.filter((impl) => isSynthetic(impl) && !overruled.has(traitOf(impl)));
  return item.kind === "primitive" ? written : [...written, ...derived];
}

function isWanted({ text }: Declaration): boolean {
  const { rest } = partsOf(normal(text));
  return !UNSTABLE_PRIMITIVE.test(rest) && linksOf(`impl${rest}`).every((item) => item && kept.has(item));
}

for (let size = 0; size < kept.size;) {
  size = kept.size;
  for (const item of items.filter((each) => kept.has(each))) {
    const impls = implsOf(item).filter(isWanted);
    const members = [item.item, ...impls].flatMap((holder) =>
      holder.members.filter((member) =>
        isAssociated(member) ? true : !member.unstable && (holder === item.item || isInherent(holder)),
      ),
    );
    const own = item.kind === "trait" ? headerOf(item.item.text) : item.item.text;
    for (const text of [own, ...[...impls, ...members].map((each) => each.text)])
      for (const used of linksOf(text)) if (used && !BUILT_IN.test(used.page)) kept.add(used);
  }
}
for (const item of items) {
  const holds = (other: Item | undefined): boolean => `${other?.module}::`.startsWith(`${pathOf(item)}::`);
  if (item.kind === "mod" && [...kept].some(holds)) kept.add(item);
}

function pathOf({ module, name }: Item): string {
  return `${module}::${name}`;
}

/** The names that a module re-exports, with its globs followed. */
function reexported(page: string): (readonly [string, Item])[] {
  return readPage(root, page).reexports.flatMap((line) => {
    const [, target, glob, rename] = /«([^»]+)»(::\*)?(?: as (\w+))?;$/.exec(line) ?? [];
    if (target === undefined) return [];
    const item = itemAt(target);
    if (!glob) return item && rename !== "_" ? [[rename ?? item.name, item] as const] : [];
    const own = items.filter((each) => item && each.module === pathOf(item));
    return [...own.map((each) => [each.name, each] as const), ...reexported(target)];
  });
}

/** `Result` means something else in several modules. */
const prelude = new Set(
  reexported("std/prelude/v1/index.html").flatMap(([name, item]) => (name === "Result" ? [] : item)),
);

function rust(text: string): string {
  return normal(text).replace(/«([^»]+)»/g, (_, page: string) => {
    const item = byPage.get(page);
    return !item ? `std::private::${page.split(".").at(-2)}` : prelude.has(item) ? item.name : pathOf(item);
  });
}

function marks({ unstable, panics, section }: Declaration): string {
  const provided = section.startsWith("provided-") ? "#[default] " : "";
  return `${unstable ? `#[unstable(${unstable})] ` : ""}${panics ? "#[doc(panics)] " : ""}${provided}`;
}

function withoutValue(text: string): string {
  return /^(pub )?(const|static) \w+:/.test(text) ? must(split(text, " = ")[0]) : text;
}

function memberLine(member: Declaration, mark = ""): string {
  return `  ${marks(member)}${mark}${rust(withoutValue(member.text))};`;
}

function dataType({ kind, item: { text } }: Item): string {
  const bare = text.replace(/#\[[^\]]*\] ?/g, "");
  const isOpen = text.includes("#[non_exhaustive]") || text.includes("/*");
  const header = rust(headerOf(bare));
  if (kind !== "enum" && (isOpen || kind === "union")) {
    const parts = partsOf(header);
    return `#[opaque] ${print({ ...parts, start: parts.start.replace("union", "struct"), rest: "" })};`;
  }
  if (!bare.endsWith("}")) return `${header};`;
  const body = bare.slice(headerOf(bare).length, -1).replace(/^\s*\{/, "");
  // A value of such an enum may be of a variant that the manual does not show.
  const parts = [...split(body, ",").map((part) => rust(part.replace(/ = .*/, ""))), ...(isOpen ? ["Unlisted__"] : [])];
  return `${header} { ${parts.join(", ")} }`;
}

function linesOf(item: Item, name = item.name, module = item.module): string[] {
  const own = itemAt(item.page) ?? item;
  if (item.kind === "macro" || !kept.has(item)) {
    const isConstructor = item.kind === "struct" && !item.item.text.endsWith("}");
    const namespaces = [NAMESPACES[item.kind] ?? "type", ...(isConstructor ? ["value"] : [])];
    return namespaces.map((namespace) => `unread ${namespace} ${name}`);
  }
  if (pathOf(own) !== `${module}::${name}`) return [`pub use ${pathOf(own)}${own.name === name ? "" : ` as ${name}`};`];
  const { text, members } = item.item;
  if (item.kind === "mod") return [`pub mod ${name} {}`];
  if (item.kind === "trait")
    return [
      [
        `${marks(item.item)}${rust(headerOf(text))} {}`,
        ...members.filter(({ text }) => !HIDDEN_MEMBER.test(text)).map((each) => memberLine(each)),
      ].join("\n"),
    ];
  if (["struct", "enum", "union"].includes(item.kind)) return [dataType(item)];
  return [`${marks(item.item)}${rust(withoutValue(text.replace(/^(#\[[^\]]*\] ?)+|;$/g, "")))};`];
}

/** The outermost constructor of a type, spelt as in `types/traits/impls.ts`. A type parameter has none. */
function headOf(type: string, params: readonly string[]): string {
  if (params.map(nameOf).includes(type)) return "";
  const pointer = /^(?:(&)(?:'\w+ )?|\*(?:const )?)(mut )?/.exec(type);
  if (pointer) return `${pointer[1] ? "ref" : "pointer"}${pointer[2] ? " mut" : ""}`;
  if (type.startsWith("(")) return `(${split(type.slice(1, -1), ",").length}`;
  if (type.startsWith("[")) return split(type.slice(1, -1), ";").length > 1 ? "array" : "slice";
  return type.startsWith("dyn ") ? "dyn" : must(/^(?:\w+::)*(\w+)/.exec(type)?.[1], `a type in \`${type}\``);
}

type Sections = Map<string, Set<string>>;
const named: Sections = new Map();
const methods: Sections = new Map();
const impls: Sections = new Map();

function add(sections: Sections, key: string, entries: readonly string[]): void {
  for (const entry of entries) memo(sections, key, () => new Set()).add(entry);
}

/** The methods that a primitive type has in `core`. */
function coreMethods({ kind, name }: Item): ReadonlySet<string> | undefined {
  if (kind !== "primitive") return undefined;
  const { impls: all } = readPage(root, `core/primitive.${name}.html`);
  return new Set(all.filter(isInherent).flatMap(({ members }) => members.map(methodName)));
}

function methodName({ text }: Declaration): string {
  return /\b(?:fn|const(?= \w+:)) (\w+)/.exec(text)?.[1] ?? "";
}

function addImpl(impl: Declaration, inCore: ReadonlySet<string> | undefined): void {
  const methodLine = (member: Declaration): string =>
    memberLine(
      { ...member, text: withoutAllocatorOf(impl.text, member.text) },
      // The page of slices also shows the methods of `Box<[T]>`.
      inCore?.has(methodName(member)) === false && !partsOf(impl.text).rest.trim().startsWith("«")
        ? "#[doc(std)] "
        : "",
    );
  const types = impl.members
    .filter((member) => isAssociated(member) && !HIDDEN_MEMBER.test(member.text))
    .map(({ text }) => `${rust(text)};`);
  for (const [header = "", ...members] of forEachLength([rust(impl.text), ...types])) {
    const { rest, params } = partsOf(header);
    const [first = "", self] = split(rest, " for ");
    const head = header.includes("::FnPtr") ? "fnPointer" : headOf(self ?? first, params);
    if (self === undefined) {
      if (impl.members.length > 0) add(methods, head, [[`${header} {}`, ...impl.members.map(methodLine)].join("\n")]);
      continue;
    }
    const mark = impl.members.some(({ panics }) => panics) ? "#[doc(panics)] " : "";
    const key = `${headOf(first.replace("!", ""), [])} for ${head}`;
    // The pages of a trait and of a type both show the impl, and only the second has its documentation.
    const line = `${header} {${members.map((member) => ` ${member}`).join("")}${members.length > 0 ? " " : ""}}`;
    if (mark) impls.get(key)?.delete(line);
    if (!impls.get(key)?.has(`#[doc(panics)] ${line}`)) add(impls, key, [`${mark}${line}`]);
  }
}

const modules = new Set(["std", ...items.filter((item) => item.kind === "mod" && kept.has(item)).map(pathOf)]);
for (const item of items) {
  if (item.kind !== "primitive" && modules.has(item.module)) add(named, item.module, linesOf(item));
  if (!kept.has(item)) continue;
  const inCore = coreMethods(item);
  for (const impl of implsOf(item).filter(isWanted)) addImpl(impl, inCore);
  for (const [name, target] of item.kind === "mod" ? reexported(item.page) : [])
    if (target.kind !== "primitive" && target.kind !== "macro")
      add(named, pathOf(item), linesOf(target, name, pathOf(item)));
}

const version = /data-rustdoc-version="([\d.]+)/.exec(readFileSync(join(root, "std", "index.html"), "utf8"))?.[1];
for (const [name, sections] of Object.entries({ items: named, methods, impls })) {
  const lines = [...sections.keys()].sort().flatMap((key) => [`@${key}`, ...must(sections.get(key))]);
  const heading = `// Made by \`npm run std-index\` from the manual of Rust ${version}. Do not edit.`;
  writeFileSync(join(libraryFolder(), "index", `${name}.txt`), [heading, ...lines, ""].join("\n"));
  console.log(`${name}.txt: ${lines.length - sections.size} entries`);
}
