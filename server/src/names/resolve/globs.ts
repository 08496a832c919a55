// What the glob imports of a module bring for one name, and how far that is visible.
import { memo } from "../../../../shared/src/util";
import { canSee, type Def, type Namespace, type Reach } from "../defs";
import { ANY_WORD, type Binding, type ImportEntry, Module, unseenDef } from "../modules";
import { isSettled, settled } from "./settled";
import { unlessRivalled, own, variantOf } from "./lookup";
import { imported } from "./imports";

export function narrower(a: Reach, b: Reach): Reach {
  return a === "public" || (b !== "public" && canSee(b, a)) ? b : a;
}

/** Where a chain of globs leads. What it brings must be visible in all of `within`, and reaches no further than `reach`. */
interface Route {
  readonly target: Def;
  readonly within: Module;
  readonly reach: Reach;
  readonly doubt?: Binding["doubt"];
}

function commonAncestor(a: Module, b: Module): Module | undefined {
  if (canSee(b, a)) return a;
  return a.scope === a ? undefined : commonAncestor(a.scope, b);
}

interface Glob {
  readonly target: Def | undefined;
  readonly reach: Reach;
  /** What the library adds to a module of std comes only with a glob of Creusot's path for that module. */
  readonly bringsAdditions: boolean;
  readonly doubt: Binding["doubt"];
}

function globOf(entry: ImportEntry): Glob {
  const bringsAdditions = entry.module.crate.isLibrary || entry.path[0]?.name.startsWith("creusot") === true;
  return { target: imported(entry, "type")?.def, reach: entry.reach, bringsAdditions, doubt: entry.doubt };
}

/** The globs of `module` that can be seen from `within`. */
function globsOf(module: Module, within: Module): readonly Glob[] {
  const isSeen = ({ reach }: Pick<Glob, "reach">): boolean => canSee(within, reach);
  if (!isSettled(module)) return module.globs.filter(isSeen).map(globOf);
  return settled(module, "globs", () => module.globs.map(globOf)).filter(isSeen);
}

function brings({ target, bringsAdditions }: Glob, name: string, namespace: Namespace): boolean {
  return bringsAdditions || namespace === "macro" || !(target instanceof Module && target.isAddition(name));
}

/** Searches the globs of `module`, and theirs in turn, breadth first. */
export function globbed(module: Module, name: string, namespace: Namespace): Binding | undefined {
  const queue: Route[] = [{ target: module, within: module, reach: "public" }];
  const seen = new Map<Def, Route[]>();
  let best: Binding | undefined;
  // In a lazy crate no error says that a macro was not expanded, and what that defines would hide what a glob brings.
  let covering: Module | undefined;
  for (const route of queue) {
    const { target, within } = route;
    const found = target instanceof Module ? own(target, name, namespace) : variantOf(target, name, namespace);
    if (found && canSee(within, found.reach)) {
      const { def } = found;
      const reach = narrower(route.reach, found.reach);
      const doubt = route.doubt ?? found.doubt;
      if (best && (best.doubt ?? doubt)) {
        best = unlessRivalled(best, { def, reach, doubt });
      } else if (best && best.def !== def && best.def.kind !== "broken" && def.kind !== "broken") {
        const message = `\`${name}\` comes from more than one glob import; import it by name`;
        return { def: unseenDef(module, { name, span: module.span }, message), reach };
      } else if (!best || (best.def === def ? narrower(best.reach, reach) === best.reach : def.kind !== "broken"))
        best = { def, reach, doubt };
    }
    if ((found && !found.doubt) || !(target instanceof Module)) continue;
    if (target.unread.has(name) || target.unread.has(ANY_WORD)) covering ??= target;
    // Across crates there is no common ancestor, and only what is public gets through.
    const wider = commonAncestor(within, target) ?? within;
    for (const glob of globsOf(target, within)) {
      const next = glob.target;
      if (!next || !brings(glob, name, namespace)) continue;
      const reach = narrower(route.reach, glob.reach);
      const routes = memo(seen, next, () => []);
      if (routes.some((each) => each.within === wider && narrower(reach, each.reach) === reach)) continue;
      const onward = { target: next, within: wider, reach, doubt: route.doubt ?? glob.doubt };
      routes.push(onward);
      queue.push(onward);
    }
  }
  if (!best || !covering || best.def.scope === covering) return best;
  const message = `Portent cannot tell what \`${name}\` is in \`${covering.crate.name}\`: ${covering.hidden}`;
  return { ...best, def: unseenDef(module, { name, span: module.span }, message) };
}
