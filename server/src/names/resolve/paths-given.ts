// Paths that a setting gives as text, such as `std::io` or `clap::Parser`.
import type { Def, Program } from "../defs";
import { member, NAMESPACES } from "./lookup";
import { tables } from "../modules";
import { settled } from "./settled";

function named(program: Program, path: string): readonly Def[] {
  const [first = "", ...rest] = path.split("::");
  const roots = program.crates.flatMap(({ root }) => {
    const { crate } = tables(root);
    const direct = settled(crate.root, `extern ${first}`, () => crate.externs.get(first));
    return direct ? [direct] : [...crate.known.values()].flatMap((each) => (each.name === first ? each.root : []));
  });
  return rest.reduce(
    (found, name) => found.flatMap((def) => NAMESPACES.flatMap((space) => member(def, name, space)?.def ?? [])),
    roots,
  );
}

/**
 * Whether a path names `def`, or a module that holds it. A module also holds what it exports from elsewhere, as `clap`
 * does with the items of `clap_builder`.
 */
export function liesUnder(program: Program, def: Def, path: string, exactly = false): boolean {
  const targets = named(program, path);
  if (exactly) return targets.includes(def);
  const around = [def];
  for (let at = def; at.scope !== at; at = at.scope) around.push(at.scope);
  if (targets.some((target) => around.includes(target))) return true;
  // Only a crate that the module's own depends on can be exported from it, and so no other is read to find out.
  const mayExport = ({ kind, crate }: Def): boolean =>
    kind === "module" &&
    crate.isLibrary === def.crate.isLibrary &&
    [...tables(crate.root).crate.known.values()].some((each) => each === def.crate);
  const exports = (target: Def, item: Def): boolean =>
    NAMESPACES.some((space) => {
      const found = member(target, item.name, space);
      return found?.def === item && found.reach === "public";
    });
  return targets.filter(mayExport).some((target) => around.some((item) => exports(target, item)));
}
