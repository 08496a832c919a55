// What Portent accepts and a plain `cargo build` refuses, each with the edits that mend it. No verdict rests on this.
import { type Edit, insertion } from "../../explain/fixes/context";
import { lineBefore } from "../../explain/fixes/source";
import type { ModuleDef } from "../../names/defs";
import { member, printPath } from "../../names/resolve/lookup";
import { hiddenReason } from "../../names/resolve/missing";
import { importedName } from "../../names/resolve/imports";
import { textualCandidates } from "../../names/macros/textual";
import { tables } from "../../names/modules";
import type { Files } from "../../names/source";
import type { Import, Item } from "../../syntax/ast";
import { Refusal } from "../../syntax/diagnostic";
import type { Document } from "../../syntax/document";
import { locate, type Span, spanText } from "../../syntax/span";
import type { Build } from "../build";
import { specOf } from "../items";
import { type Mark, marksOf, mayBeAbsent } from "./marks";

export const BUILD = "cargo-build";
const PRELUDE = "use creusot_std::prelude::*;";

export interface Obstacle {
  readonly span: Span;
  readonly message: string;
  /** The title of the fix. */
  readonly title: string;
  readonly edits: readonly Edit[];
  /** The fix also has to add `creusot-std` to the manifest. */
  readonly lacksDependency?: true;
}

type Use = Extract<Item, { kind: "use" }>;

interface Setting {
  readonly build: Build;
  readonly text: string;
  /** A nightly compiler takes attributes on expressions. */
  readonly isNightly: boolean;
}

function dependsOn({ crate }: Build, name: string): boolean {
  return crate.source.dependencies.some((each) => (each.package ?? each.name) === name);
}

function isCreusots({ path }: Import): boolean {
  return path[0]?.name === "creusot_std";
}

/** Before the first import, or else before the first item with its comments. */
function importEdit(text: string, items: readonly Item[], line: string): Edit[] {
  const first = items.find(({ kind }) => kind === "use") ?? items[0];
  if (!first) return [];
  const { start } = locate(first.span);
  const comments = /(?:^[ \t]*\/\/(?!!).*\r?\n)+[ \t]*$(?![^])/m.exec(text.slice(Math.max(0, start - 20_000), start));
  const edit = lineBefore(text, start - (comments?.[0].trimStart().length ?? 0), line);
  return [first.kind === "use" ? edit : { ...edit, newText: edit.newText.replace(/\r?\n/, "$&$&") }];
}

function conditional({ kind, name, span, needsBlock }: Mark, marks: readonly Mark[]): Obstacle {
  const option = kind === "inner" || name.startsWith("creusot::") ? "creusot" : "portent";
  const together = needsBlock ? marks.filter((each) => each.needsBlock === needsBlock) : [{ span }];
  const edits = together.flatMap((each) => {
    const { start, end } = locate(each.span);
    const open = start + spanText(each.span).indexOf("[") + 1;
    return [insertion(open, `cfg_attr(${option}, `), insertion(end - 1, ")")];
  });
  const block = needsBlock ? [insertion(locate(needsBlock).start, "{ "), insertion(locate(needsBlock).end, " }")] : [];
  if (kind === "operand") {
    const message = "`cargo build` refuses an attribute within an expression; put it in braces with what it stands on";
    return { span, message, title: "Put it in braces", edits: block };
  }
  const why =
    kind === "inner"
      ? "stable Rust takes no such attribute on a closure, nor on a loop or a statement of a function without a contract"
      : "no crate defines it";
  const message = `\`cargo build\` refuses \`#[${name}]\` here: ${why}; put it under \`cfg_attr(${option}, ..)\``;
  return { span, message, title: `Put \`${name}\` under \`cfg_attr(${option}, ..)\``, edits: [...edits, ...block] };
}

function isLogic({ analyser }: Build, scope: ModuleDef, { path, glob, global }: Import): boolean {
  const [first] = path;
  if (glob || !first) return false;
  try {
    const written = { global, segments: path.map((ident) => ({ ident })), span: first.span };
    const def = analyser.types.program.resolve(scope, written, "value")?.def;
    // The import stands if the name also means a module or a type.
    const isShared = def !== undefined && member(def.scope, def.name, "type") !== undefined;
    return def?.kind === "fn" && !isShared && specOf(def)?.logic !== undefined;
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}

function danglingImport(text: string, use: Use, leaf: Import, last: Span): Obstacle {
  const { start } = locate(use.span);
  const name = spanText(last);
  const message = `\`cargo build\` cannot import \`${name}\`, as it leaves logic out; put the import under \`#[cfg(creusot)]\``;
  const about = { span: last, message, title: `Import \`${name}\` under \`#[cfg(creusot)]\`` };
  if (use.imports.length === 1) return { ...about, edits: [lineBefore(text, start, "#[cfg(creusot)]")] };
  const [from, to] = [locate(last).start, locate(leaf.rename?.span ?? last).end];
  const lead = /[\p{ID_Continue}:#]*$/u.exec(text.slice(start, from))?.[0].length ?? 0;
  const after = /^\s*,\s*/.exec(text.slice(to, to + 200))?.[0].length ?? 0;
  const before = after > 0 ? 0 : (/,\s*$/.exec(text.slice(start, from - lead))?.[0].length ?? 0);
  const head = /(pub\s*(\([^)]*\))?\s*)?\buse\s/.exec(text.slice(start, from))?.[0] ?? "use ";
  const path = `${leaf.global ? "::" : ""}${printPath(leaf.path)}${leaf.rename ? ` as ${leaf.rename.name}` : ""}`;
  const gap = lineBefore(text, start, "").newText;
  const added = insertion(text.indexOf(";", to) + 1, `${gap}#[cfg(creusot)]${gap}${head}${path};`);
  return { ...about, edits: [{ start: from - lead - before, end: to + after, newText: "" }, added] };
}

function missingNames(
  { build, text }: Setting,
  scope: ModuleDef,
  items: readonly Item[],
  imports: readonly Import[],
  marks: readonly Mark[],
): Obstacle[] {
  const named = new Set(imports.map((each) => importedName(each)?.name));
  const hasGlob = imports.some((each) => each.glob && isCreusots(each) && each.path.at(-1)?.name === "macros");
  const isConditional = items.some(
    (it) => it.kind === "use" && mayBeAbsent(it.attributes) && it.imports.some(isCreusots),
  );
  const hasPrelude =
    member(scope, "vec", "macro")?.def.crate.isLibrary === true && (!isConditional || imports.some(isCreusots));
  const isImported = ({ name, span }: Mark): boolean =>
    hasPrelude || hasGlob || named.has(name.replace("!", "")) || /\buse\s+(::)?creusot_std\b/.test(span.anchor.text);
  // The prelude has a `vec!` of its own, and a glob cannot hide std's.
  const vec = named.has("vec") ? undefined : marks.find(({ kind }) => kind === "vec");
  const lacksDependency = !dependsOn(build, "creusot_std");
  // This crate or another may have macros of the same names.
  const isOwn = ({ name, span }: Mark): boolean =>
    tables(scope).crate.macroUses.length > 0 ||
    (name.endsWith("!") && textualCandidates(tables(scope), name.slice(0, -1), span, false).defs.length > 0);
  const first = marks.find((mark) => mark.kind === "exported" && !isImported(mark) && !isOwn(mark));
  const isUnimported = first !== undefined && (isConditional || hiddenReason(tables(scope)) === undefined);
  const edits = isUnimported ? importEdit(text, items, vec ? "use creusot_std::prelude::{vec, *};" : PRELUDE) : [];
  const culprit = isUnimported ? first.span : imports.find(isCreusots)?.path[0]?.span;
  if (lacksDependency && culprit) {
    const message = "`cargo build` refuses contracts unless the crate depends on `creusot-std`; add it to `Cargo.toml`";
    return [{ span: culprit, message, title: "Add `creusot-std` to this crate", edits, lacksDependency }];
  }
  if (isUnimported) {
    const message = `\`cargo build\` does not know \`${first.name}\` in this module; add \`${PRELUDE}\``;
    return [{ span: first.span, message, title: `Add \`${PRELUDE}\``, edits }];
  }
  if (!vec || !hasPrelude || lacksDependency) return [];
  const line = "use creusot_std::prelude::vec;";
  const message = `\`cargo build\` finds \`vec!\` in two preludes; choose one with \`${line}\``;
  return [{ span: vec.span, message, title: `Add \`${line}\``, edits: importEdit(text, items, line) }];
}

function inModule(setting: Setting, scope: ModuleDef, items: readonly Item[]): Obstacle[] {
  const { build, text, isNightly } = setting;
  const built = items.filter(({ attributes }) => !mayBeAbsent(attributes));
  const uses = built.filter((item) => item.kind === "use");
  const imports = uses.flatMap((use) => use.imports);
  const marks = built.flatMap(marksOf);
  const refused = marks.filter(
    ({ kind }) => kind === "unknown" || ((kind === "inner" || kind === "operand") && !isNightly),
  );
  const ours = dependsOn(build, "portent_std")
    ? undefined
    : imports.find(({ path }) => path[0]?.name === "portent_std");
  const message = "`cargo build` needs the crate `portent-std`; depend on the folder `crates/portent-std` of Portent";
  return [
    ...(marks.length > 0 || imports.some(isCreusots) ? missingNames(setting, scope, items, imports, marks) : []),
    ...(ours?.path[0] ? [{ span: ours.path[0].span, message, title: "", edits: [] }] : []),
    ...refused.map((mark) => conditional(mark, refused)),
    ...uses.flatMap((use) =>
      use.imports.flatMap((leaf) => {
        const last = leaf.path.at(-1);
        return last && isLogic(build, scope, leaf) ? danglingImport(text, use, leaf, last.span) : [];
      }),
    ),
    ...built.flatMap((item) => {
      const inner = item.kind === "mod" ? member(scope, item.ident.name, "type")?.def : undefined;
      return item.kind === "mod" && item.items && inner?.kind === "module" ? inModule(setting, inner, item.items) : [];
    }),
  ];
}

/** Whether a `cfg` stands on the module or on one around it. */
function mayBeLeftOut(module: ModuleDef, files: Files): boolean {
  if (module.scope === module) return false;
  const declares = (items: readonly Item[]): boolean =>
    items.some(
      (item) =>
        item.kind === "mod" &&
        (item.ident.span === module.span ? mayBeAbsent(item.attributes) : declares(item.items ?? [])),
    );
  return declares(files.document(module.span.anchor.file)?.items ?? []) || mayBeLeftOut(module.scope, files);
}

/** A loose file is never built, and the older libraries had other macros. */
export function isBuiltByCargo(build: Build): boolean {
  return !build.crate.source.loose && !build.crate.isLibrary && !dependsOn(build, "creusot_contracts");
}

/** `document` may be a draft of the file, with the same modules. Code under any `cfg` is passed over. */
export function obstaclesIn(
  build: Build,
  files: Files,
  file: string,
  document: Document | undefined,
): readonly Obstacle[] {
  if (!document || !isBuiltByCargo(build) || mayBeAbsent(document.attributes)) return [];
  const { root, source, defs } = build.crate;
  const scope = file === source.root ? root : defs.find(({ span }) => span.anchor.file === file)?.scope;
  // An included file shares the imports of its module.
  if (!scope || (scope === root && file !== source.root) || mayBeLeftOut(scope, files)) return [];
  const features = files.document(source.root)?.attributes ?? [];
  const isNightly = features.some(({ span }) => /^#!\[\s*feature\b[^]*proc_macro_hygiene/.test(spanText(span)));
  return inModule({ build, text: document.text, isNightly }, scope, document.items);
}
