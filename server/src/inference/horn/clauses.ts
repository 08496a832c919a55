// Asks Spacer for the invariants and summaries that the usual guesses lack, which are mostly disjunctions. Each cut is
// an unknown relation among the integers and truth values in sight there, and each goal is a Horn clause.
import { nth } from "../../../../shared/src/util";
import type { Cut } from "../../goals/theory/additions";
import type { Goal } from "../../goals/theory/goal";
import { apply, FALSE, fnSymbol, TRUE, variable } from "../../logic/build";
import { BOOL, INT } from "../../logic/sorts";
import type { FnSymbol, Term } from "../../logic/term";
import { subterms } from "../../logic/traverse";
import type { FnDef } from "../../names/defs";
import type { HornProblem } from "../../solver/solver";
import type { Span } from "../../syntax/span";
import { builtinOf } from "../../types/lang";
import { attempt } from "../../syntax/diagnostic";
import type { Binding, Expr } from "../../types/tree";
import type { Types } from "../../types/types";
import { readAt, type Spot } from "../bench";
import type { Guess, Houdini, Summary } from "../houdini";
import type { Inferrer } from "../infer";
import { snapshotsOf } from "../sites";
import { placesOf, view } from "../summaries/places";
import { conjunctsIn } from "./wording";

/** A loop or a helper. */
export interface Unknown<G> {
  readonly def: FnDef;
  /** What its cuts are known by. */
  readonly place: Span;
  readonly spot: Spot;
  readonly variables: readonly Binding[];
  /** Whether it may speak of final values. */
  readonly isSummary: boolean;
  read(text: string): G | undefined;
}

interface Argument {
  readonly text: string;
  readonly expr: Expr;
}

const MOST_ARGUMENTS = 12;
const MOST_CONJUNCTS = 16;

export function loopUnknowns(inferrer: Inferrer): readonly Unknown<Guess>[] {
  return inferrer.survey().map((site) => ({
    def: inferrer.host.def,
    place: site.loop.span,
    spot: site,
    variables: [...site.variables, ...snapshotsOf([site]).map(({ binding, of }) => ({ ...binding, ty: of.ty }))],
    isSummary: false,
    read: (text) => inferrer.read(site, text),
  }));
}

function argumentsOf<G>(types: Types, { def, spot, variables, isSummary }: Unknown<G>): readonly Argument[] {
  const places = placesOf(types, def, variables, []).places.filter(({ role }) => isSummary || role === "input");
  const found = places.flatMap((place): Argument[] => {
    const { kind } = place.ty;
    const texts =
      kind === "bool"
        ? [place.text]
        : kind === "int"
          ? [view(place)]
          : [`${view(place)}.len()`, `${place.text}.len()`, view(place)];
    const typed = texts.flatMap((text) => {
      const expr = readAt(types, def, spot, text);
      return expr && (expr.ty.kind === "bool" || builtinOf(expr.ty) === "int") ? { text, expr } : [];
    });
    return typed.slice(0, 1);
  });
  return found.slice(0, MOST_ARGUMENTS);
}

function isArithmetic(claim: Term): boolean {
  return subterms(claim).every(({ kind }) => kind !== "forall" && kind !== "exists");
}

/** Guesses that together prove the `open` goals, if Spacer finds any. They have to be proved like all others. */
async function solveFor<G extends Guess | Summary>(
  inferrer: Inferrer,
  houdini: Houdini<G>,
  all: readonly Unknown<G>[],
  open: readonly Goal[],
): Promise<readonly G[]> {
  const { host } = inferrer;
  const made = await host.step(() =>
    attempt(() => {
      const unknowns = all.filter(({ place }) => houdini.bearsOn(open, place));
      const args = unknowns.map((unknown) => argumentsOf(host.types, unknown));
      // A call or a loop may lie in a branch. So the first argument says that it was reached, and else anything goes.
      const predicates = args.map((some): FnSymbol => {
        const params = [BOOL, ...some.map(({ expr }) => (expr.ty.kind === "bool" ? BOOL : INT))];
        return fnSymbol({ name: "unknown", notation: "function", params, result: BOOL }, () => ({ axioms: [] }));
      });
      const unreached = predicates.map((symbol) => ({
        hypotheses: [],
        goal: apply(symbol, [FALSE, ...symbol.params.slice(1).map((sort) => variable("any", sort))]),
      }));
      const at = (cut: Cut, isReached: Term = TRUE): Term | undefined => {
        const index = unknowns.findIndex(({ place }) => place === cut.loop);
        return index < 0
          ? undefined
          : apply(nth(predicates, index), [isReached, ...nth(args, index).map(({ expr }) => cut.meaning(expr))]);
      };
      const problem: HornProblem = {
        isBounded: open.some(({ kind }) => kind === "overflow"),
        predicates,
        clauses: [...unreached, ...houdini.clauses(open, at)],
      };
      return { unknowns, args, problem };
    }),
  );
  const solution = made?.args.some((some) => some.length > 0) ? await host.solveHorn(made.problem) : [];
  inferrer.wasCutShort ||= !solution;
  if (!made || !solution) return [];
  return host.step(() =>
    made.unknowns.flatMap((unknown, index) => {
      const definition = solution[index];
      const texts = definition
        ? conjunctsIn(
            definition,
            nth(made.args, index).map(({ text, expr }) => ({ text, isFlag: expr.ty.kind === "bool" })),
          )
        : [];
      const guesses = texts.slice(0, MOST_CONJUNCTS).flatMap((text) => unknown.read(text) ?? []);
      return guesses.filter((guess) => attempt(() => houdini.prepare(guess)));
    }),
  );
}

/** Gives the goals that are still open. One that is false spoils a problem, and that is most often an overflow. */
export async function strengthenBySpacer<G extends Guess | Summary>(
  inferrer: Inferrer,
  houdini: Houdini<G>,
  unknowns: readonly Unknown<G>[],
  goals: readonly Goal[],
): Promise<readonly Goal[]> {
  let open = goals;
  for (const isOverflow of [false, true]) {
    const wanted = open.filter(({ kind, claim }) => (kind === "overflow") === isOverflow && isArithmetic(claim));
    const guesses = wanted.length > 0 ? await solveFor(inferrer, houdini, unknowns, wanted) : [];
    if (guesses.length > 0) open = await houdini.strengthen(guesses, open, "quick");
    if (open.some(({ kind }) => kind !== "overflow")) break;
  }
  return open;
}
