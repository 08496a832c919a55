// Looks for a contradiction among trusted contracts. Axioms fire only on the terms that a query holds, so each group of
// functions is applied to edge values, then to its own results, and the solver is asked for `false`.
import { bodySites, contractSites } from "../../../src/rules/sites";
import { isCellLogic } from "../../../src/goals/contracts/cell-clauses";
import { conjunction, contractScope, shapeOf, specificationOf } from "../../../src/goals/contracts/contracts";
import { applyLogic, logicSymbol } from "../../../src/goals/contracts/pearlite/functions";
import { invariant } from "../../../src/goals/contracts/pearlite/predicates";
import { sortOf } from "../../../src/goals/theory/sorts";
import { SEMANTICS } from "../../../src/goals/semantics";
import { Dependencies, Theory } from "../../../src/goals/theory/theory";
import { and, construct, emptySeq, eq, FALSE, int, op, TRUE, variable, wrap } from "../../../src/logic/build";
import type { FnSymbol, Sort, Term } from "../../../src/logic/term";
import type { Crate, FnDef } from "../../../src/names/defs";
import type { Query } from "../../../src/solver/solver";
import { attempt } from "../../../src/syntax/diagnostic";
import { BOOL, intTy } from "../../../src/types/lang";
import { mapPredicate, substitute } from "../../../src/types/subst";
import type { GenericParam, Instance, Ty } from "../../../src/types/ty";
import type { Types } from "../../../src/types/types";

export interface Probe {
  readonly name: string;
  readonly query: Query;
}

const APPLICATIONS = 4;
const SMALL_TYPES: readonly Ty[] = [BOOL, intTy("i8"), intTy("u8"), { kind: "float", bits: 32 }];
/** The library's own traits of primitive types, whose functions mean something only at one of those. */
const NUMERIC = new Set(["Integer", "Signed", "Unsigned", "Tested", "Float"]);

/** These mean something only within a run, which has a heap. The fuzzer of cells holds them against std. */
function speaksOfCells(types: Types, def: FnDef): boolean {
  const sites = [...contractSites(types, def), ...(def.spec.logic ? bodySites(types, def) : [])];
  const callees = sites.flatMap(({ expr }) => (expr.kind === "call" && expr.callee.def !== def ? expr.callee.def : []));
  return [def, ...callees].some(isCellLogic);
}

function edgeValues(sort: Sort, depth = 2): Term[] {
  const any = variable("any", sort);
  if (sort.kind === "int") return [int(0), int(-1), any, int(1), int(2)];
  if (sort.kind === "bool") return [TRUE, FALSE];
  if (sort.kind === "machine") return [...[0n, sort.type.max, sort.type.min, 1n].map((n) => wrap(sort, int(n))), any];
  if (depth === 0) return [any];
  if (sort.kind === "seq") return [emptySeq(sort), any, op("singleton", variable("only", sort.element))];
  if (sort.kind !== "data") return [any, variable("other", sort)];
  const built = sort.constructors.map((ctor) =>
    construct(
      ctor,
      ctor.fields.map((field) => edgeValues(field.sort, depth - 1)[0] ?? variable("field", field.sort)),
    ),
  );
  return [...built, any];
}

/** The functions with their parameters left abstract, and again at a small type, where counting arguments bite. */
function settings(types: Types, within: FnDef, group: readonly FnDef[]) {
  const bounds = (def: FnDef) => [...types.predicates(def), ...types.specPredicates(def)];
  const theory = (extra: ReturnType<typeof bounds>) =>
    new Theory(SEMANTICS, types, within, types.env(within, extra), new Dependencies(), {});
  const ground = theory([]);
  const at = (def: FnDef, ty: Ty): Instance | undefined => {
    const chosen = new Map<GenericParam, Ty>(
      types.generics(def).flatMap((param) => (param.kind === "type" ? [[param, ty] as const] : [])),
    );
    const instantiate = (each: Ty) => ground.normalize(substitute(each, chosen));
    const fits = bounds(def).every((bound) => ground.env.holds(mapPredicate(bound, instantiate)));
    return chosen.size > 0 && fits ? { def, args: types.identity(def).map(instantiate) } : undefined;
  };
  const abstract = group.filter(
    (def) => !bounds(def).some((bound) => bound.kind === "trait" && NUMERIC.has(bound.trait.name)),
  );
  const small = (def: FnDef) => SMALL_TYPES.map((ty) => attempt(() => at(def, ty))).find(Boolean) ?? [];
  return [
    {
      theory: theory(abstract.flatMap(bounds)),
      instances: abstract.map((def) => ({ def, args: types.identity(def) })),
    },
    { theory: ground, instances: group.flatMap(small) },
  ].filter(({ instances }) => instances.length > 0);
}

function logicQuery(theory: Theory, instances: readonly Instance[]): Query {
  const pools = new Map<Sort, Term[]>();
  const poolOf = (sort: Sort) => pools.get(sort) ?? pools.set(sort, edgeValues(sort)).get(sort) ?? [];
  const hypotheses: Term[] = [];
  const lemmas: FnSymbol[] = [];
  let turn = 0;
  for (const round of [0, 1]) {
    const made: Term[] = [];
    for (const instance of instances) {
      const { span, spec } = instance.def;
      // The clause of a `where_bounded` is its value, and no proof takes it for an axiom.
      const hasAxioms = spec.ensures.length > 0 && spec.builtin !== "where_bounded";
      if (round === 0 && hasAxioms) lemmas.push(logicSymbol(theory, theory.env.resolve(instance), span));
      const choices = shapeOf(theory, instance).params.map((ty) => poolOf(sortOf(theory, ty, span)));
      for (let n = 0; n < APPLICATIONS; n++) {
        const pick = (pool: Term[], i: number) =>
          pool[(round === 0 ? n * (i + 1) + (n >> 1) * i : (turn += 7)) % pool.length];
        made.push(
          applyLogic(
            theory,
            instance,
            choices.flatMap((pool, i) => pick(pool, i) ?? []),
            span,
          ),
        );
      }
    }
    for (const term of new Set(made)) {
      hypotheses.push(eq(variable("result", term.sort), term));
      if (term.sort.kind !== "bool") poolOf(term.sort).push(term);
    }
  }
  return { hypotheses, goal: FALSE, lemmas, bitwise: false };
}

/** One probe for the logic functions of each impl or trait, and of each module. `within` is any function of a user. */
export function logicProbes(types: Types, crate: Crate, within: FnDef): Probe[] {
  const logic = crate.defs.filter(
    (def): def is FnDef => def.kind === "fn" && def.spec.logic !== undefined && !speaksOfCells(types, def),
  );
  const groups = new Map<unknown, FnDef[]>();
  for (const def of logic) groups.set(def.owner ?? def.scope, [...(groups.get(def.owner ?? def.scope) ?? []), def]);
  return [...groups.values()].flatMap((group) =>
    settings(types, within, group).map(({ theory, instances }) => ({
      name: `${where(group)} ${group.map((def) => def.name).join(", ")}`,
      query: logicQuery(theory, instances),
    })),
  );
}

/** The logic functions that have both a body and a postcondition, at small types. */
export function definedSymbols(types: Types, crate: Crate, within: FnDef): FnSymbol[] {
  const defs = crate.defs.filter(
    (def): def is FnDef => def.kind === "fn" && def.spec.logic?.open !== undefined && def.spec.ensures.length > 0,
  );
  return defs.flatMap((def) => {
    const { theory, instances } = settings(types, within, [def]).at(-1) ?? {};
    return theory && instances?.[0] ? logicSymbol(theory, theory.env.resolve(instances[0]), def.span) : [];
  });
}

/** One probe for each program function with a postcondition: that some call of it returns. */
export function programProbes(types: Types, crate: Crate, within: FnDef): Probe[] {
  const specified = crate.defs.filter(
    (def): def is FnDef =>
      def.kind === "fn" && !def.spec.logic && def.spec.ensures.length > 0 && !speaksOfCells(types, def),
  );
  return specified.flatMap((def) =>
    settings(types, within, [def])
      .slice(0, 1)
      .flatMap(({ theory, instances }) =>
        instances.flatMap((instance) => {
          const specification = specificationOf(theory, instance, def.span);
          const { params, result } = shapeOf(theory, instance);
          const values = [...params, result].map(
            (ty) => [ty, variable("value", sortOf(theory, ty, def.span))] as const,
          );
          const terms = values.map(([, term]) => term);
          const scope = contractScope(specification, terms.slice(0, -1), terms.at(-1));
          const requires = conjunction(scope, specification.contract.requires);
          const valid = and(...values.map(([ty, term]) => invariant(theory, ty, term, def.span)));
          // Such a function cannot be called, or says by its type that it does not return.
          if (requires === FALSE || result.kind === "never") return [];
          const hypotheses = [requires, valid, conjunction(scope, specification.contract.ensures)];
          return {
            name: `${where([def])} ${def.name}`,
            query: { hypotheses, goal: FALSE, lemmas: [], bitwise: false },
          };
        }),
      ),
  );
}

function where([def]: readonly FnDef[]): string {
  return `${def?.span.anchor.file.split(/[\\/]/).slice(-2).join("/") ?? ""}:`;
}
