// Ties logic and execution together, for every theory.
import { holdsCellInPlace } from "./cells/kinds";
import { logicSymbol } from "./contracts/functions";
import { transparentSafety } from "./exec/helpers";
import { runBody, summarise } from "./exec/summary";
import type { Semantics } from "./theory/semantics";

export const SEMANTICS: Semantics = { holdsCellInPlace, logicSymbol, runBody, summarise, transparentSafety };
