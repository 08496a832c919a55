// Ties logic and execution together, for every theory.
import { holdsCellInPlace } from "./cells/kinds";
import { logicSymbol } from "./contracts/pearlite/functions";
import { transparentSafety } from "./exec/calls/helpers";
import { runBody, summarise } from "./exec/calls/summary";
import type { Semantics } from "./theory/semantics";

export const SEMANTICS: Semantics = { holdsCellInPlace, logicSymbol, runBody, summarise, transparentSafety };
