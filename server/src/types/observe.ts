// Types a function afresh while an observer looks on. Nothing is remembered, so the observer may disturb the checker.
import type { FnDef } from "../names/defs";
import { ParamEnv } from "./traits/env";
import { inferBody, inferContract } from "./infer/bodies";
import type { Observer } from "./infer/checker";
import type { Body, Contract } from "./tree";
import type { Types } from "./types";

export function observe(types: Types, def: FnDef, part: "contract" | "body", observer: Observer): Body | Contract {
  const env = types.env(def, types.specPredicates(def));
  if (!(env instanceof ParamEnv)) throw new Error("expected the types that `createTypes` makes");
  const { body } = def.ast;
  if (!body || part === "contract") return inferContract(types, env, def, observer);
  const mode = def.spec.logic ? "logic" : "program";
  return inferBody(types, env, def, body.parse(mode), mode, observer);
}
