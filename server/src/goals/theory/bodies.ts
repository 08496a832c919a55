// The borrow-checked MIR of a body, with its resolve points. The encoding is sound only for such code.
import { analyseBorrows } from "../../borrows/analyse";
import { checkpoint } from "../../db/interrupt";
import { buildClosureMir, buildMir } from "../../mir/build";
import type { Mir } from "../../mir/mir";
import { Refusal } from "../../syntax/diagnostic";
import type { Body, Closure } from "../../types/tree";
import type { Types } from "../../types/types";

/** The analysis of a function's or a closure's body. */
export function borrowsOf(types: Types, body: Body | Closure): ReturnType<typeof analyseBorrows> {
  return analyseBorrows(types, "captures" in body ? buildClosureMir(types, body) : buildMir(types, body));
}

/** Throws the first error of the borrow checker. */
export function elaborate(types: Types, body: Body | Closure): Mir {
  const { mir, diagnostics } = borrowsOf(types, body);
  const error = diagnostics.find(({ severity }) => severity === "error");
  if (error) throw new Refusal(error);
  checkpoint();
  return mir;
}
