// What the search for effects knows of the library beyond its contracts. A name that is missing here only loses precision.
import type { Mir, Operand } from "../../mir/mir";
import { placeTy } from "../../mir/place";
import type { FnDef } from "../../names/defs";
import type { Instance, Ty } from "../../types/ty";
import type { Instantiation, Theory } from "../theory/theory";
import { isAbstract, reachOf } from "./kinds";
import { words } from "../../../../shared/src/util";

/** Functions that drop nothing of what they are given, if they return. */
export const KEEPS_VALUES = words(
  `unwrap expect unwrap_err expect_err branch from_residual new swap replace take forget push push_back push_front pop
  pop_back pop_front as_mut as_mut_slice as_deref_mut index_mut get_mut first_mut last_mut deref_mut iter_mut into_iter`,
);

/** What one of those drops after all: the iterator of a `Result` has no error, and that of a table no hasher. */
export function leftBehind({ name }: FnDef, [source]: readonly Ty[]): readonly Ty[] {
  const isPartial = source?.kind === "adt" && /^(?:Result|HashMap|HashSet)$/.test(source.def.name);
  return name === "into_iter" && isPartial ? source.args.slice(-1) : [];
}

/** Functions that hand on or drop the guard that they are given, and never leak it. */
export const KEEPS_GUARDS = words("unwrap expect branch drop deref deref_mut is_ok is_err");

/** Types with a lifetime that own none of their items. */
export const LENDING_TYPES = words("Iter IterMut Keys Values ValuesMut Windows Chunks Chars Bytes");

export const FORMATTING = words("Debug Display Binary Octal Pointer LowerHex UpperHex LowerExp UpperExp");

/** The functions that the macros call with what `format_args!` made, and that write to no sink of the user's. */
const PRINTERS = words("print format line");

function isOfFormatting({ def }: Instance): boolean {
  return def.crate.isLibrary && !def.owner && /std\/(?:fmt|io)\b/.test(def.span.anchor.file);
}

/** The types that a call formats, if it is one of those that the printing macros make. */
export function printedBy(at: Instantiation, mir: Mir, callee: Instance, args: readonly Operand[]): Ty[] | undefined {
  const [first] = args;
  if (!isOfFormatting(callee) || !first) return undefined;
  if (callee.def.name === "arguments") return first.kind === "constant" ? [] : [at.ty(placeTy(first.place))];
  if (!PRINTERS.has(callee.def.name) || first.kind === "constant") return undefined;
  const { local, projections } = first.place;
  if (local.binding || projections.length > 0) return undefined;
  const [made, other] = mir.blocks.flatMap(({ statements }) =>
    statements.flatMap((each) => (each.kind === "assign" && each.place.local === local ? each.value : [])),
  );
  return made?.kind === "call" && !other ? printedBy(at, mir, at.instance(made.callee), made.args) : undefined;
}

/** Whether formatting a value runs only the library's impls and derived ones, which change no cell. */
export function isPlainToPrint(theory: Theory, ty: Ty): boolean {
  const { types } = theory;
  const { parts, partial } = reachOf(theory, ty);
  const isPlain = (part: Ty): boolean => {
    if (part.kind !== "adt") return !isAbstract(part);
    if (part.def.crate.isLibrary) return part.def.name !== "Arguments" && part.def.name !== "Error";
    return [...FORMATTING].every((name) => {
      const trait = types.program.libraryItem(`std::fmt::${name}`, "type");
      const isWritten = (self: Ty): boolean => {
        const evidence = trait.kind === "trait" ? theory.env.select({ trait, args: [self] }) : undefined;
        return evidence?.kind === "impl" && !evidence.impl.crate.isLibrary && !evidence.impl.derived;
      };
      // A user may implement it for a reference to their type, or for a box of it.
      return !parts.some(isWritten);
    });
  };
  return !partial && parts.every(isPlain);
}
