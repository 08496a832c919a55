// Ties logic and execution together, for every theory.
import { holdsCellInPlace } from "./cells/kinds";
import { logicSymbol } from "./contracts/pearlite/functions";
import { transparentSafety } from "./exec/calls/helpers";
import { runBody, summarise } from "./exec/calls/summary";
import type { Semantics } from "./theory/semantics";
import { Theory, Dependencies } from "./theory/theory";
import type { Types } from "../types/types";
import type { FnDef } from "../names/defs";
import type { Presumed } from "./theory/additions";
import type { Body } from "../types/tree";

export const SEMANTICS: Semantics = { holdsCellInPlace, logicSymbol, runBody, summarise, transparentSafety };

/** A theory apart from that of the function's proof, in which to run or unroll its body. */
export function theoryOf(types: Types, def: FnDef, body: Body, presumed: Presumed | undefined): Theory {
  return new Theory(SEMANTICS, types, def, types.env(def), new Dependencies(), { presumed }, body.hiddenTypes);
}
