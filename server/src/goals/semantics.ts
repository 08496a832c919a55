// Ties logic and execution together, for every theory.
import { logicSymbol } from "./contracts/functions";
import { transparentSafety } from "./exec/helpers";
import { runBody, summarise } from "./exec/summary";
import type { Semantics } from "./theory/semantics";

export const SEMANTICS: Semantics = { logicSymbol, runBody, summarise, transparentSafety };
