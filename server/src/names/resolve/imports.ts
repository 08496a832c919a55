// Follows one `use` to what it names.
import type * as ast from "../../syntax/ast";
import { canSee, type Def, type Namespace } from "../defs";
import { type Binding, brokenDef, type ImportEntry, Module, unseenDef } from "../modules";
import { NAMESPACES, cached, member, lexical, keywordModule, editionOf, pathStart, printPath } from "./lookup";
import { hiddenReason, missing } from "./missing";

/** Names that Creusot's library exports only as procedural macros. Importing one must hide no type or variable. */
export const PROCEDURAL = new Set(
  `requires ensures invariant variant check logic trusted opaque builtin open_inv_result bitwise_proof maintains erasure
  constant proof_assert snapshot ghost ghost_let pearlite extern_spec declare_namespace predicate law open pure
  terminates gh transparent may_panic pledge`.split(/\s+/),
);

function importStart(entry: ImportEntry, first: ast.Ident, namespace: Namespace): Def | undefined {
  const { module } = entry;
  const [textual, other] = namespace === "macro" ? (entry.textual?.() ?? []) : [];
  if (other) return unseenDef(module, first, `Portent cannot tell which macro named \`${first.name}\` is imported`);
  // The older reading is tried first, and the newer one still serves the macros of newer crates.
  const isRooted = entry.global || editionOf(module, first) < 2018;
  const found = textual ?? pathStart(module, first, namespace, isRooted);
  return found ?? (entry.global || !isRooted ? undefined : lexical(module, first.name, namespace));
}

function unknownStart({ module, path }: ImportEntry, first: ast.Ident): Def {
  const reason = hiddenReason(module) ?? hiddenReason(module.named);
  if (module.crate.source.loose || reason) {
    return unseenDef(
      module,
      first,
      `\`${printPath(path)}\` comes from \`${first.name}\`, which is out of Portent's sight`,
    );
  }
  const message = `cannot find \`${first.name}\`; if it is a crate, add it to Cargo.toml`;
  return brokenDef(module, first, { severity: "error", code: "E0432", message, span: first.span });
}

function follow(entry: ImportEntry, namespace: Namespace): Def | undefined {
  const { module } = entry;
  const viaSelf = entry.path.length > 1 && entry.path.at(-1)?.name === "self";
  const path = viaSelf ? entry.path.slice(0, -1) : entry.path;
  const namespaces: readonly Namespace[] = viaSelf || entry.glob ? ["type"] : NAMESPACES;
  const [first = { name: "crate", span: entry.span }] = path;
  if (!namespaces.includes(namespace)) return undefined;
  if (path.length <= 1) {
    const found = importStart(entry, first, namespace);
    if (found || namespaces.some((other) => importStart(entry, first, other))) return found;
    return namespace === "type" ? unknownStart(entry, first) : undefined;
  }
  let def = importStart(entry, first, "type") ?? unknownStart(entry, first);
  for (const [index, ident] of path.entries()) {
    if (index > 0 && def.kind === "broken" && def.isProcMacro && namespace !== "macro") return undefined;
    if (index === 0 || def.kind === "broken") continue;
    const container = def;
    const visible = (space: Namespace): Def | undefined => {
      if (ident.name === "super" && container instanceof Module) return keywordModule(container, ident);
      const found = member(container, ident.name, space);
      return found && canSee(module, found.reach) ? found.def : undefined;
    };
    const isLast = index === path.length - 1;
    const found = visible(isLast ? namespace : "type");
    if (!found && isLast && namespaces.some(visible)) return undefined;
    const isPrivate = (): boolean => NAMESPACES.some((space) => member(container, ident.name, space));
    def = found ?? missing(module, container, path.slice(0, index + 1), "E0432", isPrivate());
  }
  // A module of the user's may pass one of them on.
  const isPassedOn = module.crate.usesCreusot && def.kind === "broken" && def.diagnostic.code === "E0432";
  const isProcedural =
    (first.name.startsWith("creusot") || isPassedOn) && PROCEDURAL.has(path.at(-1)?.name ?? "") && !entry.glob;
  return def.kind === "broken" && isProcedural ? undefined : def;
}

/** The name that an import binds. A glob has none. */
export function importedName({ glob, rename, path }: ast.Import): ast.Ident | undefined {
  return glob ? undefined : (rename ?? path.findLast(({ name }) => name !== "self"));
}

/** What an import brings into one namespace. One that leads nowhere brings a `BrokenDef` that says why. */
export function imported(entry: ImportEntry, namespace: Namespace): Binding | undefined {
  return cached(entry.module, entry, namespace, () => {
    const def = follow(entry, namespace);
    const { reach, doubt } = entry;
    // What it names may be missing from a build in which the import is too.
    return def && { def: def.kind === "broken" ? (doubt ?? def) : def, reach, doubt };
  });
}
