// Where a macro or a derive that has no `macro_rules!` comes from. The library does not declare these, so imports of
// them are followed by their text.
import { nth } from "../../../../shared/src/util";
import type * as ast from "../../syntax/ast";
import type { Def } from "../defs";
import { keywordModule, member, pathStart, printPath } from "../resolve/lookup";
import { imported } from "../resolve/imports";
import { LIBRARY_CRATES } from "../crate-state";
import { Module } from "../modules";
import { settled } from "../resolve/settled";

export interface MacroOrigin {
  /** The name that it has where it is defined. */
  readonly name: string;
  readonly crate: "std" | "creusot" | "unseen";
  /** For one that is `unseen`: the name of the crate, if the path leads to one. */
  readonly from?: string;
}

function topModule(module: Module): Module {
  return module.scope.scope === module.scope ? module : topModule(module.scope);
}

class Tracer {
  private readonly seen = new Set<ast.Import>();

  /** What `module` itself imports by this name. */
  within(module: Module, name: string): MacroOrigin | undefined {
    for (const entry of module.imports.get(name) ?? []) {
      if (this.seen.has(entry) || entry.path.at(-1)?.name === "self") continue;
      this.seen.add(entry);
      const found = this.path(module, entry.path, entry.global || module.crate.edition < 2018, true);
      if (found) return found;
    }
    return undefined;
  }

  private inside(container: Def | undefined, name: string, root: string): MacroOrigin | undefined {
    if (container instanceof Module && container.crate.isLibrary) {
      return { name, crate: topModule(container).name === "std" ? "std" : "creusot" };
    }
    if (container instanceof Module) return this.within(container, name) ?? this.globbed(container, name);
    if (container && container.kind !== "broken") return undefined;
    // The library lacks the modules that hold nothing but macros.
    const top = LIBRARY_CRATES.get(root);
    if (top === undefined) return { name, crate: "unseen", from: container?.name };
    return { name, crate: top === "std" ? "std" : "creusot" };
  }

  private globbed(module: Module, name: string): MacroOrigin | undefined {
    for (const glob of module.globs) {
      if (this.seen.has(glob)) continue;
      this.seen.add(glob);
      const found = this.inside(imported(glob, "type")?.def, name, glob.path[0]?.name ?? "");
      if (found) return found;
    }
    return undefined;
  }

  path(scope: Module, path: readonly ast.Ident[], global: boolean, isImport: boolean): MacroOrigin | undefined {
    const [first, last] = [nth(path, 0), nth(path, -1)];
    if (path.length === 1) {
      for (let at = scope; ; at = at.scope) {
        const found = this.within(at, last.name);
        if (found) return found;
        // rustc refuses a glob that would hide a macro of the prelude.
        if (!at.anonymous) return { name: last.name, crate: "std" };
      }
    }
    let container = pathStart(scope, first, "type", global);
    if (isImport) container ??= pathStart(scope, first, "type", false);
    for (const ident of path.slice(1, -1)) {
      if (container instanceof Module)
        container =
          ident.name === "super" ? keywordModule(container, ident) : member(container, ident.name, "type")?.def;
      else if (container?.kind !== "broken") return undefined;
    }
    const root = scope.crate.externs.get(first.name);
    const top = root instanceof Module && root.crate.isLibrary ? root.name : "";
    return this.inside(container, last.name, top);
  }
}

export function macroOrigin(scope: Module, path: readonly ast.Ident[], global: boolean = false): MacroOrigin {
  const { name } = nth(path, -1);
  const { mark } = nth(path, 0);
  // The crates that wrote a name decide what `$crate` and `::` mean in it.
  const writers = [];
  for (let at = mark; at; at = at.parent) writers.push(at.crate);
  const question = `origin ${global} ${printPath(path)} ${writers[0]} ${writers.at(-1)}`;
  return settled(scope, question, () => new Tracer().path(scope, path, global, false)) ?? { name, crate: "unseen" };
}
