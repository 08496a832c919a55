// Postconditions for the helpers that a function calls and knows nothing of. They are guessed together with the
// invariants of all the loops involved. The caller's own check proves them of the helpers' bodies, so its verdict is
// outdated by an edit to one of those, and never depends on the order in which functions are checked.
import { must, nth } from "../../../../shared/src/util";
import { queryOf } from "../../explain/queries";
import { passable } from "../../goals/exec/panics";
import { generateGoals } from "../../goals/generate";
import type { Goal, Obligations } from "../../goals/theory/goal";
import type { FnDef } from "../../names/defs";
import { qualifiedName } from "../../names/path";
import { allowsInvariant, checkRules } from "../../rules/check";
import type { Query } from "../../solver/solver";
import { attempt } from "../../syntax/diagnostic";
import type { Body } from "../../types/tree";
import { contractExprs } from "../../types/body/walk";
import { readAt } from "../bench";
import { constantsIn } from "../guesses/quantities";
import { type Effort, type Guess, Placeholders, type Summary } from "../houdini";
import { loopUnknowns, strengthenBySpacer, type Unknown } from "../horn/clauses";
import { Inferrer, isPlain } from "../infer";
import { type Inference, type Texts, textsOf } from "../inference";
import { guessesFor, spotOf } from "./guesses";
import { type Twin, twinsOf } from "./twins";
import { logicIn, wishesOf } from "./wishes";

export interface Summaries {
  readonly clauses: readonly Summary[];
  /** The logic functions that the clauses name, and that are not in the source. */
  readonly twins: readonly Twin[];
  /** Each other function that has some of the clauses, with the invariants and the goals that prove them. */
  readonly helpers: ReadonlyMap<FnDef, Inference>;
}

/** What is kept for the next run, by the name of each function. */
export type Remembered = Readonly<Record<string, { readonly ensures: readonly string[]; readonly loops: Texts }>>;

const MOST_HELPERS = 6;
const [MOST_PLAIN, MOST_QUANTIFIED, MOST_CONDITIONAL, MOST_WISHED] = [60, 24, 120, 12];

/** A call that panics does not return. The helper's other goals are assumed once stated, and no one has promised them. */
function owedBy({ host: { types, def } }: Inferrer, goals: readonly Goal[]): readonly Goal[] {
  return passable(types, def, goals);
}

export function remember(root: FnDef, inference: Inference): Remembered {
  const { clauses = [], helpers = [] } = inference.summaries ?? {};
  return Object.fromEntries(
    [[root, inference] as const, ...helpers].map(([def, own]) => [
      qualifiedName(def),
      {
        ensures: clauses.flatMap((each) => (each.def === def ? each.text : [])),
        loops: textsOf({ ...own, variants: [] }),
      },
    ]),
  );
}

export class Summariser {
  /** The function itself is one of them if it recurses. */
  private readonly helpers = new Map<FnDef, Body>();
  private twins: readonly Twin[] = [];
  /** All that a search depends on: the goals, and the bodies that they do not spell out. */
  private subject: { queries: Query[]; bodies: FnDef[] } = { queries: [], bodies: [] };

  private constructor(private readonly root: Inferrer) {}

  /** `isOpen` says which of the goals as written lack a proof. Undefined unless one comes after a call of a helper. */
  static async for(
    root: Inferrer,
    written: Obligations,
    isOpen: (index: number) => boolean,
  ): Promise<Summariser | undefined> {
    const summariser = new Summariser(root);
    await root.host.step(() => summariser.gather([...written.unseen], isOpen));
    if (summariser.helpers.size === 0) return undefined;
    summariser.twins = await twinsOf(root, summariser.helpers);
    return summariser;
  }

  private gather(called: readonly FnDef[], isOpen: (index: number) => boolean): void {
    const { root, helpers } = this;
    const { types, def: own } = root.host;
    const { cuts, observe } = new Placeholders();
    const marked = root.marked({ observe, summarised: called });
    const houdini = root.houdini([marked], cuts);
    const open = marked.goals.filter(({ claim }) => !cuts.has(claim)).filter((_, index) => isOpen(index));
    const reached = new Set(called.filter(({ span }) => houdini.bearsOn(open, span)));
    helpers.clear();
    this.subject = { queries: open.map((goal) => queryOf(goal, marked)), bodies: [] };
    for (const def of reached) {
      const body = helpers.size < MOST_HELPERS ? attempt(() => types.body(def)) : undefined;
      // A body that breaks a rule may prove anything.
      const isLawful = body && (def === own || checkRules(types, def).every(({ severity }) => severity !== "error"));
      const obligations = isLawful && body.hiddenTypes.length === 0 && attempt(() => generateGoals(types, def));
      if (!body || !obligations) continue;
      helpers.set(def, body);
      this.subject.queries.push(...obligations.goals.map((goal) => queryOf(goal, obligations)));
      this.subject.bodies.push(def, ...[...obligations.bodies].filter((each) => each.kind === "fn"));
      for (const next of obligations.unseen) reached.add(next);
    }
  }

  /** A guess has to pass the same checks as a written clause. */
  private read(def: FnDef, text: string): Summary | undefined {
    const { types } = this.root.host;
    const expr = readAt(types, def, spotOf(types, def, this.twins.at(-1)?.def.scope), text);
    return expr?.ty.kind === "bool" && allowsInvariant(types, def, expr)
      ? { def, kind: "ensures", text, expr }
      : undefined;
  }

  private unknown(def: FnDef): Unknown<Summary> {
    const spot = spotOf(this.root.host.types, def, undefined);
    return {
      def,
      place: def.span,
      spot,
      variables: spot.variables,
      isSummary: true,
      read: (text) => this.read(def, text),
    };
  }

  /** For the function itself, which comes first, and for each helper. The loops aim at the `wished` postconditions. */
  private inferrers(wished: readonly Summary[]): readonly Inferrer[] {
    const { root, twins, helpers } = this;
    return [...new Map([[root.host.def, root.body], ...helpers])].map(([def, body]) => {
      const own = wished.filter((each) => each.def === def);
      const aims = own.filter(({ text }) => /forall<|exists<|==|\w\(/.test(text.replaceAll(".len()", "")));
      const setting = { scope: twins.at(-1)?.def.scope, wishes: aims.slice(0, MOST_WISHED).map(({ expr }) => expr) };
      return new Inferrer({ ...root.host, def }, body, def === root.host.def ? root.base : undefined, setting);
    });
  }

  /** What was found for an earlier text, if it can still be read and proved. */
  async recall(last: Remembered): Promise<Inference | undefined> {
    const { host } = this.root;
    const inferrers = this.inferrers([]);
    const found = await host.step(() =>
      inferrers.flatMap((inferrer): (Guess | Summary | undefined)[] => {
        const { def } = inferrer.host;
        const { ensures = [], loops = [] } = last[qualifiedName(def)] ?? {};
        return [
          ...ensures.map((text) => (this.helpers.has(def) ? this.read(def, text) : undefined)),
          ...inferrer.survey().flatMap((site, index) => (loops[index] ?? []).map((text) => inferrer.read(site, text))),
        ];
      }),
    );
    return found.every((each) => each !== undefined) ? this.conclude(inferrers, found) : undefined;
  }

  /** Undefined unless some of the open goals get a proof. A search that was made in vain is not made again. */
  async search(isOpen: (index: number) => boolean): Promise<Inference | undefined> {
    const { root, subject } = this;
    const memory = await root.host.step(() => root.host.memory(subject.queries, subject.bodies));
    if (memory.known?.length === 0) return undefined;
    const found = await this.prune(isOpen);
    if (!found && !root.wasCutShort) memory.keep([]);
    return found;
  }

  private async prune(isOpen: (index: number) => boolean): Promise<Inference | undefined> {
    const { root, helpers } = this;
    const { host } = root;
    const { general, conditional } = await this.guess();
    const inferrers = this.inferrers(general);
    const { cuts, observe } = new Placeholders();
    const bodies: Obligations[] = [];
    for (const each of inferrers)
      bodies.push(await host.step(() => each.marked({ observe, summarised: [...helpers.keys()] })));
    const houdini = root.houdini<Guess | Summary>(bodies, cuts);
    const [own = [], ...others] = bodies.map(({ goals }) => goals.filter(({ claim }) => !cuts.has(claim)));
    const asked = own.filter((goal, index) => isOpen(index) && !goal.open);
    const owed = others.flatMap((goals, index) => owedBy(nth(inferrers, index + 1), goals));

    const usable = (some: readonly Summary[], most: number): Promise<readonly Summary[]> =>
      host.step(() =>
        [...helpers.keys()].flatMap((def) =>
          some.filter((it) => it.def === def && attempt(() => houdini.prepare(it))).slice(0, most),
        ),
      );
    const plain = await usable(general.filter(isPlain), MOST_PLAIN);
    const all = [
      ...plain,
      ...(await usable(
        general.filter((it) => !isPlain(it)),
        MOST_QUANTIFIED,
      )),
    ];
    const wide = [...all, ...(await usable(conditional, MOST_CONDITIONAL))];
    // Most of the work lies in the helpers' loops, and is spared if no guess could help anyway.
    const mayHelp = root.survey().length > 0 || (await houdini.mightClose(wide, asked));
    const loops: (readonly (readonly [readonly Guess[], Effort])[])[] = [];
    for (const each of mayHelp ? inferrers : []) loops.push(await each.stages(houdini, [...asked, ...owed]));
    const [plainLoops = [], allLoops = []] = [0, 1].map((stage) => loops.flatMap((stages) => stages[stage]?.[0] ?? []));

    let open: readonly Goal[] = [...asked, ...owed];
    let last = "";
    for (const [tried, effort] of [
      [[...plain, ...plainLoops], "quick"],
      [[...all, ...allLoops], "quick"],
      [[...wide, ...allLoops], "quick"],
      [[...all, ...allLoops], "brief"],
    ] as const) {
      const isRepeat = last === (last = `${tried.length} ${effort}`);
      if (mayHelp && !isRepeat && (await houdini.mightClose(tried, open)))
        open = await houdini.strengthen(tried, open, effort);
    }
    const unknowns = await host.step(() => [
      ...inferrers.flatMap(loopUnknowns),
      ...[...helpers.keys()].map((def) => this.unknown(def)),
    ]);
    open = await strengthenBySpacer<Guess | Summary>(root, houdini, unknowns, open);
    return asked.some((goal) => !open.includes(goal)) ? this.conclude(inferrers, await root.trim(houdini)) : undefined;
  }

  private async guess(): Promise<{ readonly general: readonly Summary[]; readonly conditional: readonly Summary[] }> {
    const { root, twins } = this;
    const { host } = root;
    const { types } = host;
    const wishes = await host.step(() => wishesOf(types, host.def, root.body));
    const logic = await host.step(() => [...logicIn(wishes), ...twins.map(({ def }) => def)]);
    const [general, conditional]: [Summary[], Summary[]] = [[], []];
    for (const [def, body] of this.helpers) {
      const constants = await host.step(() =>
        constantsIn([body.value, ...contractExprs(types.contract(host.def)), root.body.value]),
      );
      const texts = await root.drive(
        guessesFor(types, def, body, { scope: twins.at(-1)?.def.scope, logic, wishes, constants }),
      );
      general.push(...(await host.step(() => texts.general.flatMap((text) => this.read(def, text) ?? []))));
      conditional.push(
        ...(await host.step(() =>
          texts.conditional.slice(0, MOST_CONDITIONAL).flatMap((text) => this.read(def, text) ?? []),
        )),
      );
    }
    return { general, conditional };
  }

  /** Generates the goals again, as if it were all written. The helpers' are proved here and nowhere else. */
  private async conclude(
    inferrers: readonly Inferrer[],
    needed: readonly (Guess | Summary)[],
  ): Promise<Inference | undefined> {
    const { host } = this.root;
    const clauses = needed.flatMap((each) => ("site" in each ? [] : each));
    const proved = new Map<FnDef, Inference>();
    for (const inferrer of inferrers) {
      const { def } = inferrer.host;
      if (def !== host.def && !clauses.some((each) => each.def === def)) continue;
      const found = await host.step(() =>
        inferrer.add(
          needed.flatMap((each) => ("site" in each && inferrer.survey().includes(each.site) ? each : [])),
          [],
          clauses,
        ),
      );
      const goals = found?.obligations.goals ?? [];
      const owed = def === host.def ? goals.filter(({ added }) => added) : owedBy(inferrer, goals);
      const options = { effort: "brief", counterexample: true } as const;
      const verdicts = await Promise.all(
        owed.map((goal) => host.prove(queryOf(goal, must(found).obligations), options)),
      );
      if (!found || verdicts.some(({ status }) => status !== "proved")) return undefined;
      proved.set(def, found);
    }
    const own = must(proved.get(host.def));
    proved.delete(host.def);
    const texts = needed.map(({ text }) => text);
    const twins: Twin[] = [];
    for (const twin of this.twins.toReversed()) {
      if (!texts.some((text) => text.split(/[^\p{ID_Continue}]+/u).includes(twin.def.name))) continue;
      twins.unshift(twin);
      texts.push(twin.text);
    }
    return needed.length > 0 ? { ...own, summaries: { clauses, twins, helpers: proved } } : undefined;
  }
}

/** With all that the proofs of the summaries rest on too. Ask once the goals are solved. */
export function withGrounds(obligations: Obligations, summaries: Summaries | undefined): Obligations {
  if (!summaries) return obligations;
  const all = [obligations, ...[...summaries.helpers.values(), ...summaries.twins].map((each) => each.obligations)];
  const isWritten = (def: unknown): boolean => !summaries.twins.some((twin) => twin.def === def);
  return {
    ...obligations,
    uses: new Set(all.flatMap(({ uses }) => [...uses]).filter(isWritten)),
    bodies: new Set(all.flatMap(({ bodies }) => [...bodies]).filter(isWritten)),
    takenNotToPanic: new Set(all.flatMap(({ takenNotToPanic }) => [...takenNotToPanic])),
  };
}
