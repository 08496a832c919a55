// Guesses that are a whole claim carried back into the loop: as it is, for the part done so far, or for a cursor.
import { atom, descendants, freeBindings } from "../../explain/fixes/source";
import { builtinOf } from "../../types/lang";
import { sameTy } from "../../types/subst";
import type { Expr } from "../../types/tree";
import { patternBindings } from "../../types/body/walk";
import type { Bench } from "../bench";
import { type Claim, type Claims, contractOf, implication, renaming, say } from "./claims";
import { testsOf, Translator } from "./code";
import { progressOf, type Quantities } from "./quantities";

/** The claim with a size, or a sequence, cut down to where the loop is. */
function soFar(bench: Bench, { expr, reading }: Claim, progress: readonly string[]): readonly string[] {
  const bound = new Set(descendants(expr).flatMap((each) => (each.kind === "quantifier" ? each.binders : [])));
  const isClosed = (part: Expr): boolean => ![...freeBindings(part)].some((each) => bound.has(each));
  const text = (part: Expr): string => say(bench, { expr: part, reading });
  const named = descendants(expr).filter(
    (part) => part.kind === "call" && /^(len|view)$/.test(part.callee.def.name) && isClosed(part),
  );
  const limits = descendants(expr).flatMap((each) =>
    each.kind === "binary" && each.op.startsWith("<") && !isClosed(each.left) && isClosed(each.right) ? each.right : [],
  );
  const groups = [
    ...[...new Set(named.map(text))].map((it) => named.filter((part) => text(part) === it)),
    ...(limits.length > 0 ? [limits] : []),
  ];
  return groups.flatMap((group) => {
    const [sample] = group;
    const kind = sample && builtinOf(sample.ty);
    if (!sample || (kind !== "int" && kind !== "seq")) return [];
    return progress.map((done) => {
      const cut = kind === "int" ? done : `${atom(text(sample))}.subsequence(0, ${done})`;
      return say(bench, { expr, reading: (part) => (group.includes(part) ? cut : reading(part)) });
    });
  });
}

/** If the function does to what is left what its contract says, then it does so to the whole. */
function forCursors(bench: Bench): readonly string[] {
  const { site } = bench;
  const contract = contractOf(bench);
  return contract.params.flatMap(patternBindings).flatMap((param) => {
    const old = site.atEntry.get(param.name)?.binding.name;
    if (!old || param.ty.kind !== "ref" || !param.ty.mutable) return [];
    const cursors = [...site.changed].filter(({ ty, mutable }) => mutable && sameTy(ty, param.ty));
    return contract.ensures.flatMap(({ expr }) => {
      const of = (name: string): string =>
        say(bench, { expr, reading: renaming(new Map([[param, name]]), () => undefined) });
      return cursors.map(({ name }) => implication(of(name), of(`*${old}`)));
    });
  });
}

export function formulas(bench: Bench, claims: Claims, quantities: Quantities): readonly string[] {
  const { site } = bench;
  const progress = progressOf(bench, quantities);
  const isForall = ({ expr }: Claim): boolean => expr.kind === "quantifier" && expr.quantifier === "forall";
  const carried = claims.wholes.flatMap((claim) => [
    say(bench, claim),
    ...(isForall(claim) ? [] : soFar(bench, claim, progress)),
  ]);
  const code = new Translator(site);
  const tests = testsOf(site.loop).flatMap((test) =>
    [code.formula(test), code.formula(test, false)].filter((it) => it !== undefined),
  );
  const witnesses = claims.parts.flatMap((claim) => (claim.expr.kind === "quantifier" ? [say(bench, claim)] : []));
  const flags = quantities.places.flatMap(({ text, ty }) =>
    ty.kind === "bool" && bench.moves(text) ? [text, `!${text}`] : [],
  );
  const flagged = flags.flatMap((flag) =>
    [...tests, ...witnesses, ...witnesses.map((it) => `!${atom(it)}`)].flatMap((it) =>
      flags.includes(it) ? [] : implication(flag, it),
    ),
  );
  const unchanged = quantities.places.flatMap(({ text, ty, before }) => {
    if (!before || ty.kind === "int") return [];
    const whole = text.includes(".") ? `${text} == ${before}` : `${text}@ == ${before}@`;
    return [whole, `${text}@.permutation_of(${before}@)`];
  });
  const gathered = quantities.places.flatMap(({ text, before }) =>
    before && site.loop.source === "for"
      ? [`${text}@.ext_eq(*produced)`, `${text}@.ext_eq(${before}@.concat(*produced))`]
      : [],
  );
  return [...carried, ...gathered, ...tests, ...flagged, ...unchanged, ...forCursors(bench)];
}
