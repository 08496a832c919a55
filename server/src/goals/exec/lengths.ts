// No slice, vector or text that a program can hold takes more than `isize::MAX` bytes.
import { INT_TYPES } from "../../../../shared/src/integers";
import { int, le, unwrap } from "../../logic/build";
import type { Term } from "../../logic/term";
import type { Def } from "../../names/defs";
import { bodySites } from "../../rules/sites";
import { builtinOf } from "../../types/lang";
import type { Instance, Ty } from "../../types/ty";
import { shapeOf } from "../contracts/contracts";
import { leastSize } from "../theory/layout";
import type { Run } from "./run";
import type { Point } from "../theory/places";
import { elementType, typeArguments } from "../theory/sorts";
import type { Theory } from "../theory/theory";

const BYTE: Ty = { kind: "int", type: INT_TYPES.u8 };

function unitOf(ty: Ty): Ty | undefined {
  const name = ty.kind === "adt" && ty.def.crate.isLibrary ? ty.def.name : undefined;
  if (ty.kind === "str" || name === "String") return BYTE;
  if (ty.kind === "adt" && name === "VecDeque") return typeArguments(ty)[0];
  return builtinOf(ty) === "seq" ? undefined : elementType(ty);
}

/** Ghost code is never compiled, so it can make an array of any size and hand it to the functions that it may call. */
function isCompiled({ types }: Theory, def: Def): boolean {
  if (def.kind !== "fn" || def.spec.check === "ghost") return false;
  return bodySites(types, def).every(
    ({ context }) => context.mode !== "program" || (!context.erased && context.check !== "ghost"),
  );
}

/** States the bound of what a call of `len` has given. */
export function boundLength({ mir }: Run, { at, cursor, span }: Point, instance: Instance, result: Term): void {
  const { theory } = at;
  const { def } = instance;
  if (def.name !== "len" || !def.crate.isLibrary || result.sort.kind !== "machine") return;
  const [receiver] = shapeOf(theory, instance).params;
  const unit = receiver?.kind === "ref" ? unitOf(receiver.to) : undefined;
  const size = unit ? leastSize(theory, unit) : 0n;
  if (size === 0n || ![theory.def, mir.owner].every((each) => isCompiled(theory, each))) return;
  cursor.assume(le(unwrap(result), int(INT_TYPES.isize.max / size)), { kind: "typing" }, span);
}
