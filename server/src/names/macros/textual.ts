// The textual scope of `macro_rules!`: a name means the latest definition before it, in its module or in one around it.
// "Before" is told from positions in the source. All that one macro call writes has the position of that call, so
// within it the order is known only while the items are being read.
import { derived } from "../../db/queries";
import { freshId } from "../../db/reads";
import type * as ast from "../../syntax/ast";
import { type Anchor, locate, type Span } from "../../syntax/span";
import type { MacroLink, Module, RulesDef } from "../modules";
import { settled } from "../resolve/settled";

/** Where a macro's call stands in the text: the outermost call, if it comes from an expansion. */
export function siteOf(call: ast.MacroCall): Span {
  return call.path.segments[0]?.ident.mark?.site ?? call.span;
}

export function encloses(outer: Span, inner: Span): boolean {
  const [a, b] = [locate(outer), locate(inner)];
  return a.file === b.file && a.start <= b.start && b.end <= a.end;
}

function precedes(a: Span, b: Span): boolean {
  return a.anchor.file !== b.anchor.file || locate(a).start <= locate(b).start;
}

/** Whether the positions cannot tell if the definition comes before what stands at `site`. */
function isUnordered({ at, written }: MacroLink, site: Span): boolean {
  // One of the two stands in a file that `include!` has brought.
  if (at.anchor.file !== site.anchor.file) return true;
  return written === "reordered" || (written === "expanded" && encloses(at, site));
}

/** Each of the definitions that a name may mean. If none is `certain` to be in scope, it may mean something else. */
export interface Candidates {
  readonly defs: readonly RulesDef[];
  readonly certain: boolean;
}

/** `inOrder` says that `scope` holds just the definitions before `site`, in their order. */
export function textualCandidates(scope: Module, name: string, site: Span, inOrder: boolean): Candidates {
  if (!settled(scope, `defines ${name}`, () => isDefined(scope, name))) return { defs: [], certain: false };
  const question = `textual ${name} ${idOf(site.anchor)} ${site.start} ${site.end} ${inOrder}`;
  return settled(scope, question, () => candidatesAt(scope, name, site, inOrder));
}

const idOf = derived((_: Anchor) => freshId());

/** Whether the scope, or one around it, defines such a macro anywhere. */
function isDefined(scope: Module, name: string): boolean {
  for (let link = scope.macros; link; link = link.previous) if (link.def.name === name) return true;
  return scope.scope !== scope && isDefined(scope.scope, name);
}

function candidatesAt(scope: Module, name: string, site: Span, inOrder: boolean): Candidates {
  const defs: RulesDef[] = [];
  for (let at = scope, from = site; ; from = at.site ?? from, at = at.scope) {
    const before: MacroLink[] = [];
    for (let link = at.macros; link; link = link.previous) {
      if (link.def.name !== name) continue;
      if (inOrder || scope.crate.isLibrary) return { defs: [link.def], certain: true };
      if (isUnordered(link, from)) defs.push(link.def);
      else if (precedes(link.at, from)) before.push(link);
    }
    const latest = before.filter((link) => before.every((other) => precedes(other.at, link.at)));
    // Several come from one place: a `#[macro_use]` module, which keeps their order, or a macro call.
    defs.push(...latest.filter((link, index) => index === 0 || link.written).map((link) => link.def));
    if (latest.length > 0 || at.scope === at) return { defs, certain: latest.length > 0 };
  }
}
