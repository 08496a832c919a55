// Imports that lead nowhere in a plain build: of logic, of what is under `cfg(creusot)`, and from a crate that is missing.
import { insertion } from "../../explain/fixes/context";
import { lineBefore } from "../../explain/fixes/source";
import type { Def, ModuleDef, Namespace } from "../../names/defs";
import { tables } from "../../names/modules";
import { member, NAMESPACES, preludes, printPath } from "../../names/resolve/lookup";
import type { Dependency } from "../../names/source";
import type { Expr, Ident, Import, Item } from "../../syntax/ast";
import { attempt } from "../../syntax/diagnostic";
import { locate, type Span, spanText } from "../../syntax/span";
import { statementExprs, subexprs } from "../../syntax/walk";
import type { Build } from "../build";
import { specOf } from "../items";
import { isParameter, namedInHeader } from "./headers";
import { type Obstacle, type Setting, withoutFix } from "./obstacle";
import { hasStandIns, isBuilt, isLeftOut } from "./plain";

export type Use = Extract<Item, { kind: "use" }>;

export function dependency({ crate }: Build, name: string): Dependency | undefined {
  return crate.source.dependencies.find((each) => (each.package ?? each.name) === name);
}

/** The imports that stand among the statements of an item's functions, and are built. */
export function usesWithin(build: Build, item: Item): readonly Use[] {
  const { source } = build.crate;
  if (!isBuilt(item.attributes, source)) return [];
  if (item.kind === "impl" || item.kind === "trait") return item.items.flatMap((each) => usesWithin(build, each));
  const body = item.kind === "fn" ? item.body : undefined;
  if (!body || !/\buse\s/.test(spanText(body.span))) return [];
  if (item.attributes.some(({ path }) => path.at(-1)?.name === "logic")) return [];
  const inExpr = (expr: Expr): Use[] => {
    if (!isBuilt(expr.attributes ?? [], source)) return [];
    if (expr.kind !== "block") return subexprs(expr).flatMap(inExpr);
    const own = expr.statements.flatMap((each) => {
      if (each.kind === "item")
        return each.item.kind === "use" && isBuilt(each.item.attributes, source) ? each.item : [];
      return each.kind === "let" && !isBuilt(each.attributes, source) ? [] : statementExprs(each).flatMap(inExpr);
    });
    return [...own, ...(expr.tail ? inExpr(expr.tail) : [])];
  };
  return attempt(() => inExpr(body.parse("program"))) ?? [];
}

function isLogic(def: Def): boolean {
  if (def.kind === "macro") return def.crate.isLibrary && def.name === "seq";
  return def.kind === "fn" && specOf(def)?.logic !== undefined;
}

/** Why a plain build finds nothing under the last of these names, if it does not. */
function absence({ build, files }: Setting, scope: ModuleDef, leaf: Import, length: number): string | undefined {
  const resolve = (path: readonly Ident[], namespace: Namespace): Def | undefined => {
    const [first] = path;
    const written = first && { global: leaf.global, segments: path.map((ident) => ({ ident })), span: first.span };
    const found = written && attempt(() => build.analyser.types.program.resolve(scope, written, namespace));
    return found && found.next >= path.length ? found.def : undefined;
  };
  const path = leaf.path.slice(0, length);
  const isLast = length === leaf.path.length && !leaf.glob;
  // The import stands if the name has any one meaning.
  const defs = (isLast ? NAMESPACES : (["type"] as const)).flatMap((namespace) => resolve(path, namespace) ?? []);
  if (defs.length === 0) return undefined;
  if (defs.every(isLogic)) return "it leaves logic out";
  const isGone = (module: ModuleDef, span: Span): boolean =>
    isLeftOut(files, module, span) && !hasStandIns(files, span);
  const [container, name] = [resolve(path.slice(0, -1), "type"), path.at(-1)?.name ?? ""];
  const entries = container?.kind === "module" && !container.crate.isLibrary ? tables(container).imports.get(name) : [];
  const isForwarded = entries?.length ? entries.every(({ module, span }) => isGone(module, span)) : false;
  const isHidden = defs.every((def) => def.scope !== def && isGone(def.scope, def.span));
  return isForwarded || isHidden ? "that is only for a verifier" : undefined;
}

function dangling(text: string, use: Use, leaf: Import, span: Span, why: string): Obstacle {
  const { start } = locate(use.span);
  const name = spanText(span);
  const message = `\`cargo build\` cannot import \`${name}\`, as ${why}; put the import under \`#[cfg(creusot)]\``;
  const about = { span, message, title: `Import \`${name}\` under \`#[cfg(creusot)]\`` };
  const last = leaf.path.at(-1)?.span ?? span;
  // A name that several leaves share takes them all with it.
  if (use.imports.every(({ path }) => path.some((each) => each.span === span)) || use.imports.length === 1)
    return { ...about, edits: [lineBefore(text, start, "#[cfg(creusot)]")] };
  const from = locate(last).start;
  const star = leaf.glob ? /^\s*::\s*\*/.exec(text.slice(locate(last).end, locate(last).end + 200)) : undefined;
  if (star === null || leaf.path.at(-1)?.name === "self") return { ...about, edits: [] };
  const to = locate(leaf.rename?.span ?? last).end + (star?.[0].length ?? 0);
  const lead = /[\p{ID_Continue}:#]*$/u.exec(text.slice(start, from))?.[0].length ?? 0;
  const after = /^\s*,\s*/.exec(text.slice(to, to + 200))?.[0].length ?? 0;
  const before = after > 0 ? 0 : (/,\s*$/.exec(text.slice(start, from - lead))?.[0].length ?? 0);
  const head = /(pub\s*(\([^)]*\))?\s*)?\buse\s/.exec(text.slice(start, from))?.[0] ?? "use ";
  const tail = leaf.glob ? "::*" : leaf.rename ? ` as ${leaf.rename.name}` : "";
  const gap = lineBefore(text, start, "").newText;
  const line = `${head}${leaf.global ? "::" : ""}${printPath(leaf.path)}${tail};`;
  const added = insertion(text.indexOf(";", to) + 1, `${gap}#[cfg(creusot)]${gap}${line}`);
  return { ...about, edits: [{ start: from - lead - before, end: to + after, newText: "" }, added] };
}

/** What the manifest lacks for this import, or where the published crate has the module instead. */
function unpublished({ build }: Setting, { path }: Import): Obstacle | undefined {
  const [first, second] = path;
  if (first?.name === "portent_std" && !dependency(build, first.name)) {
    const message = "`cargo build` needs the crate `portent-std`, which comes with Portent; add it to `Cargo.toml`";
    return { span: first.span, message, title: "Add `portent-std` to this crate", edits: [], lacks: "portent-std" };
  }
  if (first?.name !== "creusot_std") return undefined;
  if (second?.name === "sync") {
    const [span, edits] = [second.span, [insertion(locate(second.span).start, "std::")]];
    const message = "`cargo build` knows this module only as `creusot_std::std::sync`";
    return { span, message, title: "Write `std::sync`", edits };
  }
  const gated = path.find(({ name }) => name === "atomic_sc" || name === "AtomicInvariantSC");
  if (!gated || !dependency(build, first.name)?.lacksScDrf) return undefined;
  const message = `\`cargo build\` has \`${gated.name}\` only with the feature \`sc-drf\` of \`creusot-std\`; turn it on in \`Cargo.toml\``;
  return { span: gated.span, message, title: "Turn on the feature `sc-drf`", edits: [], lacks: "sc-drf" };
}

export function importObstacles(setting: Setting, scope: ModuleDef, use: Use): readonly Obstacle[] {
  const found = use.imports.flatMap((leaf) => {
    const lacking = unpublished(setting, leaf);
    if (lacking) return lacking;
    if (["std", "core", "alloc"].includes(leaf.path[0]?.name ?? "")) return [];
    for (const [index, { name, span }] of leaf.path.entries()) {
      const why = ["crate", "self", "super"].includes(name) ? undefined : absence(setting, scope, leaf, index + 1);
      if (why) return dangling(setting.text, use, leaf, span, why);
    }
    return [];
  });
  return found.filter(({ span }, index) => found.findIndex((other) => other.span === span) === index);
}

/** The types in an item's header, and its members', that only an import for a verifier brings. */
export function unimportedTypes(setting: Setting, scope: ModuleDef, item: Item): readonly Obstacle[] {
  const { files, build } = setting;
  const { imports, globs, names } = tables(scope);
  const isLogicItem = item.attributes.some(({ path }) => path.at(-1)?.name === "logic");
  // A glob may bring the name as well. The names of the prelude have their own warning.
  if (
    isLogicItem ||
    !isBuilt(item.attributes, build.crate.source) ||
    globs.some(({ path }) => path.at(-1)?.name !== "prelude")
  )
    return [];
  const own = namedInHeader(item).flatMap(({ name, span }) => {
    const entries = imports.get(name) ?? [];
    const isGone =
      entries.length > 0 && entries.every((it) => isLeftOut(files, scope, it.span) && !hasStandIns(files, it.span));
    if (!isGone || names.type.has(name) || preludes(tables(scope).crate).some((it) => member(it, name, "type")))
      return [];
    return withoutFix(
      span,
      `\`cargo build\` needs \`${name}\` here, and its import is only for a verifier; take that out of its \`cfg\``,
    );
  });
  const members = item.kind === "impl" || item.kind === "trait" ? item.items : [];
  const all = [...own, ...members.flatMap((each) => unimportedTypes(setting, scope, each))];
  return all.filter(({ span }) => !isParameter(item, spanText(span)));
}
