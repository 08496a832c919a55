// The names of Creusot's prelude. Portent has them in every module, and rustc only where an import brings them.
import { memo } from "../../../../shared/src/util";
import type { Edit } from "../../explain/fixes/context";
import { lineBefore } from "../../explain/fixes/source";
import { canSee, type ModuleDef, type Namespace } from "../../names/defs";
import { textualCandidates } from "../../names/macros/textual";
import { type ImportEntry, Module, tables } from "../../names/modules";
import { imported } from "../../names/resolve/imports";
import { lexical, member } from "../../names/resolve/lookup";
import type { Import, Item } from "../../syntax/ast";
import { locate, type Span, spanText } from "../../syntax/span";
import { dependency } from "./imports";
import { type Mark, marksOf } from "./marks";
import { type Obstacle, type Setting, startWithComments, withoutFix } from "./obstacle";
import { isLeftOut } from "./plain";

const PRELUDE = "use creusot_std::prelude::*;";
const VEC = "use creusot_std::prelude::vec;";

function isCreusots({ path }: Import): boolean {
  return path[0]?.name === "creusot_std";
}

/** Whose `name` it is in a plain build, as seen from `user`. What may come from out of sight counts as another's. */
function originOf(
  setting: Setting,
  module: Module,
  [name, namespace]: readonly [string, Namespace],
  user = module,
  seen = new Set<Module>(),
): "creusot" | "other" | undefined {
  if (seen.size === seen.add(module).size) return undefined;
  if (module.crate.isLibrary) {
    if (module.name === "macros") return namespace === "macro" && name !== "vec" ? "creusot" : undefined;
    if (module.name === "prelude") return module.scope.name === "creusot_std" ? "creusot" : undefined;
    // The derive is beside the trait.
    return /^[A-Z]/.test(name) && member(module, name, "type") ? "creusot" : undefined;
  }
  if (module.hidden !== undefined || module.crate.isLazy) return "other";
  const own = module.names[namespace].get(name);
  if (own && canSee(user, own.reach)) return "other";
  const counts = ({ reach, span }: ImportEntry): boolean =>
    canSee(user, reach) && !isLeftOut(setting.files, module, span);
  const named = module.imports.get(name)?.find(counts);
  if (named) return isCreusots(named) ? "creusot" : "other";
  const origins = module.globs.filter(counts).map((glob) => {
    const target = imported(glob, "type")?.def;
    if (target instanceof Module) return originOf(setting, target, [name, namespace], module, seen);
    return target?.kind === "adt" && !member(target, name, namespace) ? undefined : "other";
  });
  return origins.includes("other") ? "other" : origins.find((each) => each !== undefined);
}

/** Whether the function around the mark may import it for itself. */
function isImportedWithin({ kind, name, span }: Mark): boolean {
  const { text } = span.anchor;
  const glob = kind === "type" ? "" : "(prelude|macros)::";
  return new RegExp(`\\buse\\s[^;]*(\\b${name.replace("!", "")}\\b|${glob}\\*)`).test(text);
}

/** This crate or another may have a macro of the same name. */
function isOthersMacro(module: Module, { name, span }: Mark): boolean {
  if (module.crate.macroUses.some(({ def }) => !def.crate.isLibrary)) return true;
  return name.endsWith("!") && textualCandidates(module, name.slice(0, -1), span, false).defs.length > 0;
}

function isMissing(setting: Setting, module: Module, mark: Mark): boolean {
  const { kind, name } = mark;
  if (kind !== "exported" && kind !== "type" && kind !== "older") return false;
  const namespace = kind === "type" ? "type" : "macro";
  if (kind === "type" ? !lexical(module, name, namespace)?.crate.isLibrary : isOthersMacro(module, mark)) return false;
  const origin = originOf(setting, module, [name.replace("!", ""), namespace]);
  return (kind === "older" ? origin !== "other" : origin === undefined) && !isImportedWithin(mark);
}

/** Before the first import, or else before the first item with its comments. */
function importEdit(text: string, items: readonly Item[], line: string): Edit[] {
  const first = items.find(({ kind }) => kind === "use") ?? items[0];
  if (!first) return [];
  const edit = lineBefore(text, startWithComments(text, first.span), line);
  return [first.kind === "use" ? edit : { ...edit, newText: edit.newText.replace(/\r?\n/, "$&$&") }];
}

/**
 * The whole prelude, where that can break nothing. Its `vec!` clashes with std's, also in a module that imports all of
 * this one, and its types clash with those of other globs.
 */
function importFor(text: string, items: readonly Item[], missing: readonly Mark[]): string {
  const mayClash = (item: Item): boolean =>
    item.kind === "mod" || (item.kind === "use" && item.imports.some((each) => each.glob && !isCreusots(each)));
  if (!/\bvec\s*!/.test(text) && !items.some(mayClash)) return PRELUDE;
  const isMacro = ({ kind, name }: Mark): boolean => kind !== "type" && name !== "DeepModel";
  const types = [...new Set(missing.flatMap((mark) => (isMacro(mark) ? [] : mark.name)))].sort();
  const group = (parts: readonly string[]): string => (parts.length > 1 ? `{${parts.join(", ")}}` : parts.join(""));
  const parts = [
    ...(missing.some(isMacro) ? ["macros::*"] : []),
    ...(types.length > 0 ? [`prelude::${group(types)}`] : []),
  ];
  return `use creusot_std::${group(parts)};`;
}

function missingDependency({ build }: Setting, span: Span, edits: readonly Edit[]): Obstacle | undefined {
  const found = dependency(build, "creusot_std");
  if (found?.isUnbuilt) {
    const advice = "put contracts under `cfg_attr(creusot, ..)`, and logic and its imports under `#[cfg(creusot)]`";
    return withoutFix(span, `\`cargo build\` does not use this crate's dependency on \`creusot-std\`; ${advice}`);
  }
  const message = "`cargo build` refuses contracts unless the crate depends on `creusot-std`; add it to `Cargo.toml`";
  return found ? undefined : { span, message, title: "Add `creusot-std` to this crate", edits, lacks: "creusot-std" };
}

function twoVecs(text: string, items: readonly Item[], span: Span, command: string): Obstacle {
  const message = `\`cargo ${command}\` finds \`vec!\` in two preludes; choose one with \`${VEC}\``;
  return { span, message, title: `Add \`${VEC}\``, edits: importEdit(text, items, VEC) };
}

function isStdsVec(module: Module, mark: Mark): boolean {
  return mark.kind === "vec" && !isImportedWithin(mark) && !isOthersMacro(module, mark);
}

/** A glob cannot hide a macro of std's prelude. The modules of tests are read for this alone. */
function ambiguousVecs(setting: Setting, module: Module, items: readonly Item[], marks: readonly Mark[]): Obstacle[] {
  const { build, text } = setting;
  if (!/\bvec\s*!/.test(text) || module.prelude || originOf(setting, module, ["vec", "macro"]) !== "creusot") return [];
  const own = module.imports.has("vec") ? undefined : marks.find((mark) => isStdsVec(module, mark));
  const inTests = items.flatMap((item) => {
    const isTest = item.attributes.some(({ span }) => /^#\[cfg\(test\)]$/.test(spanText(span)));
    const inner = (isTest && item.kind === "mod" && item.items) || [];
    const imports = inner.flatMap((each) => (each.kind === "use" ? each.imports : []));
    const isGlobbed = imports.some(({ glob, path }) => glob && path.length === 1 && path[0]?.name === "super");
    if (!isGlobbed || imports.some(({ path }) => path.at(-1)?.name === "vec")) return [];
    const mark = inner.flatMap((each) => marksOf(each, build.crate.source, true)).find((it) => isStdsVec(module, it));
    return mark ? twoVecs(text, inner, mark.span, "test") : [];
  });
  return [...(own ? [twoVecs(text, items, own.span, "build")] : []), ...inTests];
}

const TODAY: Readonly<Record<string, string>> = {
  predicate: "logic",
  law: "logic(law)",
  open: "logic(open)",
  pure: "check(ghost)",
  terminates: "check(terminates)",
};

function olderSpelling(text: string, { name, span }: Mark): Obstacle {
  const today = TODAY[name] ?? name;
  const message = `\`cargo build\` does not know \`#[${name}]\`, which is from an older Creusot; write \`#[${today}]\``;
  const start = text.indexOf(name, locate(span).start);
  // `open` has to join the function's other attribute.
  const edits = name === "open" ? [] : [{ start, end: start + name.length, newText: today }];
  return { span, message, title: `Write \`#[${today}]\``, edits };
}

/** `marks` and `imports` are those of the items that are built. */
export function preludeObstacles(
  setting: Setting,
  scope: ModuleDef,
  items: readonly Item[],
  imports: readonly Import[],
  marks: readonly Mark[],
): readonly Obstacle[] {
  const { text } = setting;
  const module = tables(scope);
  const verdicts = new Map<string, boolean>();
  const unknown = marks.filter((mark) => {
    const key = `${mark.kind} ${mark.name} ${/\buse\s/.test(mark.span.anchor.text) ? locate(mark.span).start : ""}`;
    return memo(verdicts, key, () => isMissing(setting, module, mark));
  });
  const missing = unknown.filter(({ kind }) => kind !== "older");
  const [first] = missing;
  const line = first && importFor(text, items, missing);
  const edits = line ? importEdit(text, items, line) : [];
  const culprit = first?.span ?? imports.find(isCreusots)?.path[0]?.span;
  const lacking = culprit && missingDependency(setting, culprit, edits);
  if (lacking) return [lacking];
  const message = `\`cargo build\` does not know \`${first?.name}\` in this module; add \`${line}\``;
  return [
    ...(first ? [{ span: first.span, message, title: `Add \`${line}\``, edits }] : []),
    ...unknown.flatMap((mark) => (mark.kind === "older" ? olderSpelling(text, mark) : [])),
    ...ambiguousVecs(setting, module, items, marks),
  ];
}
