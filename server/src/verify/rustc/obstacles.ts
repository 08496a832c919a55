// Finds what Portent accepts and a plain `cargo build` refuses. No verdict rests on this.
import { derived, queryIn } from "../../db/queries";
import { insertion } from "../../explain/fixes/context";
import { lineBefore } from "../../explain/fixes/source";
import type { Crate, ModuleDef } from "../../names/defs";
import { tables } from "../../names/modules";
import { lexical, member } from "../../names/resolve/lookup";
import type { Files } from "../../names/source";
import type { Body, Item } from "../../syntax/ast";
import { attempt } from "../../syntax/diagnostic";
import type { Document } from "../../syntax/document";
import { locate, spanText } from "../../syntax/span";
import type { Build } from "../build";
import { isError } from "../faults";
import { derivesIn, isParameter } from "./headers";
import { dependency, importObstacles, unimportedTypes, usesWithin } from "./imports";
import { type Mark, marksOf, marksOfMacro } from "./marks";
import { type Obstacle, type Setting, withoutFix } from "./obstacle";
import { builtAttributes, isBuilt, isLeftOut } from "./plain";
import { preludeObstacles } from "./prelude";
import { typingObstacles } from "./typing";

const REASONS = {
  inner:
    "stable Rust takes no such attribute on a closure, nor on a loop or a statement of a function without a contract",
  module: "stable Rust takes no such attribute within a module, nor on one that has its own file",
  unparsed: "its macro cannot read a constant with no value, nor a body that starts with `#![..]`",
  unknown: "no crate defines it",
};

function conditional(text: string, { kind, name, span, needsBlock }: Mark, marks: readonly Mark[]): Obstacle[] {
  const block = needsBlock ? [insertion(locate(needsBlock).start, "{ "), insertion(locate(needsBlock).end, " }")] : [];
  if (kind === "operand") {
    const message = "`cargo build` refuses an attribute within an expression; put it in braces with what it stands on";
    return [{ span, message, title: "Put it in braces", edits: block }];
  }
  if (kind === "inConst") {
    const message = `\`cargo build\` refuses \`${name}\` in a \`const fn\`; put the statement under \`#[cfg(creusot)]\``;
    const edits = [lineBefore(text, locate(span).start, "#[cfg(creusot)]")];
    return [{ span, message, title: "Put it under `#[cfg(creusot)]`", edits }];
  }
  if (kind !== "inner" && kind !== "module" && kind !== "unparsed" && kind !== "unknown") return [];
  const option = kind !== "unknown" || name.startsWith("creusot::") ? "creusot" : "portent";
  const together = needsBlock ? marks.filter((each) => each.needsBlock === needsBlock) : [{ span }];
  const edits = together.flatMap((each) => {
    const { start, end } = locate(each.span);
    const open = start + spanText(each.span).indexOf("[") + 1;
    return [insertion(open, `cfg_attr(${option}, `), insertion(end - 1, ")")];
  });
  const message = `\`cargo build\` refuses \`#[${name}]\` here: ${REASONS[kind]}; put it under \`cfg_attr(${option}, ..)\``;
  return [{ span, message, title: `Put \`${name}\` under \`cfg_attr(${option}, ..)\``, edits: [...edits, ...block] }];
}

/** In 0.13 the macro writes a `let` with no semicolon. The stand-in is what it was meant to write. */
function brokenGhostLet({ build, text }: Setting, { kind, span }: Mark): Obstacle[] {
  if (kind !== "ghostLet" || !/^[=^~]?\s*0\.13\b/.test(dependency(build, "creusot_std")?.version ?? "")) return [];
  const { start } = locate(span);
  const [, variable, value] = /^ghost_let\s*!\s*.\s*([^=]+?)\s*=\s*([^]*?)\s*.$/.exec(spanText(span)) ?? [];
  const lines = ["#[cfg(not(creusot))]", `let ${variable} = ghost!(${value});`, "#[cfg(creusot)]"];
  const message =
    "`cargo build` refuses every `ghost_let!` of `creusot-std` 0.13; give it a `ghost!` to build in its place";
  const edits = value === undefined ? [] : lines.map((line) => lineBefore(text, start, line));
  return [{ span, message, title: "Use `ghost!` in a plain build", edits }];
}

const isOnlyPearlite = derived(
  (body: Body): boolean => !attempt(() => body.parse("program")) && attempt(() => body.parse("logic")) !== undefined,
);

/** rustc parses a logic function before it drops it, whatever `cfg` stands on it. */
function unparsed(text: string, item: Item): readonly Obstacle[] {
  if (item.kind === "mod" || item.kind === "impl" || item.kind === "trait")
    return item.items?.flatMap((each) => unparsed(text, each)) ?? [];
  const isLogic = item.attributes.some(({ span }) => /\b(logic|predicate|law)\s*[(\])]/.test(spanText(span)));
  if (item.kind !== "fn" || !isLogic || !item.body || !isOnlyPearlite(item.body)) return [];
  const { start, end } = locate(item.body.span);
  const inside = text.slice(start + 1, end - 1);
  const [from, to] = [end - 1 - inside.trimStart().length, start + 1 + inside.trimEnd().length];
  // A comment may end the last line.
  const edits = inside.includes("//")
    ? [insertion(start + 1, " pearlite! {"), insertion(end, " }")]
    : [insertion(from, "pearlite! { "), insertion(to, " }")];
  const message =
    "`cargo build` reads the body of a logic function as Rust, and this one is not; put it in `pearlite! { .. }`";
  return [{ span: item.ident.span, message, title: "Put the body in `pearlite! { .. }`", edits }];
}

/** Portent derives no body for these traits, and so does not ask for them of the fields. */
function underivable({ build }: Setting, scope: ModuleDef, item: Item): readonly Obstacle[] {
  if (item.kind !== "struct" && item.kind !== "enum") return [];
  const { source } = build.crate;
  const trait = derivesIn(builtAttributes(item.attributes, source)).find(({ name }) =>
    ["Debug", "Hash"].includes(name),
  );
  const fields = item.variants.flatMap(({ fields, attributes }) => (isBuilt(attributes, source) ? fields : []));
  return fields.flatMap(({ type, attributes }) => {
    const name = type.kind === "path" ? type.path.segments[0]?.ident.name : undefined;
    if (!trait || (name !== "Snapshot" && name !== "Ghost") || isParameter(item, name)) return [];
    if (!isBuilt(attributes, source) || !lexical(tables(scope), name, "type")?.crate.isLibrary) return [];
    const message = `\`cargo build\` cannot derive \`${trait.name}\` over a \`${name}\`; write the impl yourself, without this field`;
    return withoutFix(type.span, message);
  });
}

/** `isNightly`: the compiler takes attributes on expressions. */
function inModule(setting: Setting, scope: ModuleDef, items: readonly Item[], isNightly: boolean): Obstacle[] {
  const { build, text } = setting;
  const { source } = build.crate;
  const built = items.filter(({ attributes }) => isBuilt(attributes, source));
  const uses = built.flatMap((item) => (item.kind === "use" ? item : usesWithin(build, item)));
  const marks = built.flatMap((item) => [...marksOf(item, source), ...marksOfMacro(item, built)]);
  const refused = marks.filter(({ kind }) => !isNightly || !["inner", "operand", "module"].includes(kind));
  const imports = uses.flatMap((use) => use.imports);
  return [
    ...preludeObstacles(setting, scope, items, imports, marks),
    ...built.flatMap((item) => unimportedTypes(setting, scope, item)),
    ...built.flatMap((item) => underivable(setting, scope, item)),
    ...refused.flatMap((mark) => conditional(text, mark, refused)),
    ...marks.flatMap((mark) => brokenGhostLet(setting, mark)),
    ...uses.flatMap((use) => importObstacles(setting, scope, use)),
    ...built.flatMap((item) => {
      const inner = item.kind === "mod" ? member(scope, item.ident.name, "type")?.def : undefined;
      const isInline = item.kind === "mod" && item.items && inner?.kind === "module";
      return isInline ? inModule(setting, inner, item.items, isNightly) : [];
    }),
  ];
}

/** A loose file is never built, and the older libraries had other macros. */
export function isBuiltByCargo(build: Build): boolean {
  return !build.crate.source.loose && !build.crate.isLibrary && !dependency(build, "creusot_contracts");
}

/** The outermost module that has items in the file. */
function moduleIn({ root, source, defs }: Crate, file: string): ModuleDef | undefined {
  if (file === source.root) return root;
  const importsThere = (module: ModuleDef): boolean =>
    [...tables(module).globs, ...[...tables(module).imports.values()].flat()].some(
      ({ span }) => span.anchor.file === file,
    );
  const scope =
    defs.find(({ span }) => span.anchor.file === file)?.scope ??
    defs.find((def): def is ModuleDef => def.kind === "module" && importsThere(def));
  // An included file shares the imports of its module.
  return scope === root ? undefined : scope;
}

/** `draft` is another text of the file, with the same modules. Its types are not known. */
export function obstaclesIn(build: Build, files: Files, file: string, draft?: Document): readonly Obstacle[] {
  const document = draft ?? files.document(file);
  const { source } = build.crate;
  if (!document || !isBuiltByCargo(build) || !isBuilt(document.attributes, source)) return [];
  const scope = moduleIn(build.crate, file);
  if (!scope || (scope.scope !== scope && isLeftOut(files, scope.scope, scope.span))) return [];
  const features = files.document(source.root)?.attributes ?? [];
  const isNightly = features.some(({ span }) => /^#!\[\s*feature\b[^]*proc_macro_hygiene/.test(spanText(span)));
  const setting = { build, files, text: document.text };
  const checks = draft || !build.crate.usesCreusot ? [] : (build.byFile.get(file) ?? []);
  return [
    ...inModule(setting, scope, document.items, isNightly),
    ...document.items.flatMap((item) => unparsed(document.text, item)),
    ...checks.flatMap(({ def, phase, findings }) => {
      if (def.kind !== "fn" || phase !== "done" || findings.some(isError)) return [];
      const found = typingObstacles(setting, def);
      const attributes = [...def.ast.attributes, ...(def.owner?.ast.attributes ?? [])];
      return found.length > 0 && isBuilt(attributes, source) && !isLeftOut(files, def.scope, def.span) ? found : [];
    }),
  ];
}

/** Among the files that have no check, as they hold nothing but imports and modules. */
export const otherFilesWithObstacles = queryIn((files: Files, build: Build): readonly string[] =>
  [...build.loaded].filter((file) => !build.byFile.has(file) && obstaclesIn(build, files, file).length > 0),
);
