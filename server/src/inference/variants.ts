// Variants for the loops and the recursion of a function that has to terminate, with the invariants that they need.
import type { Descent } from "../goals/theory/additions";
import type { Goal, Obligations } from "../goals/theory/goal";
import type { Term } from "../logic/term";
import { builtinOf } from "../types/lang";
import { type Diagnostic, attempt } from "../syntax/diagnostic";
import { loopMeasures, recursionMeasures } from "./guesses/measures";
import { type Effort, Placeholders } from "./houdini";
import type { Inferrer } from "./infer";
import type { Inference, Measure } from "./inference";
import { type Site, snapshotsOf } from "./sites";

type Lack = Pick<Diagnostic, "span" | "lacksVariant">;

/** A loop, or with none the function. */
interface Wanted {
  readonly site: Site | undefined;
  readonly descents: readonly (readonly [Goal, Descent])[];
  readonly texts: readonly string[];
}

/** A harder try is given to so many of the guesses. */
const MOST_BRIEF = 3;

/** Whether there is a variant for each error. */
export function mendsAll(errors: readonly Lack[], variants: readonly Measure[]): boolean {
  return errors.every(({ span, lacksVariant }) =>
    variants.some(({ site }) =>
      site ? lacksVariant === "loop" && site.loop.span === span : lacksVariant === "function",
    ),
  );
}

/** Undefined unless each of the errors gets its variant. */
export async function searchVariants(inferrer: Inferrer, errors: readonly Lack[]): Promise<Inference | undefined> {
  const { host } = inferrer;
  const all = await host.step(() => inferrer.survey());
  const sites = all.filter(({ loop }) => errors.some(({ span }) => span === loop.span));
  const recurs = errors.some(({ lacksVariant }) => lacksVariant === "function");
  const places = [...sites, ...(recurs ? [undefined] : [])];
  if (places.length < errors.length) return undefined;

  const placeholders = new Placeholders();
  const { observe, observeDescent } = placeholders;
  const variants = places.map((site) => ({ loop: site?.loop.span }));
  const marked = await host.step(() =>
    attempt(() => inferrer.generate([], snapshotsOf(all), { variants, observe, observeDescent })),
  );
  if (!marked) return undefined;
  return inferrer.remembering(marked, [], () => search(inferrer, places, marked, placeholders));
}

async function search(
  inferrer: Inferrer,
  places: readonly (Site | undefined)[],
  marked: Obligations,
  { cuts, descents }: Placeholders,
): Promise<Inference | undefined> {
  const { host, body } = inferrer;
  const { types, def } = host;
  const houdini = inferrer.houdini([marked], cuts);
  const benches = await inferrer.benches(places.filter((site) => site !== undefined));
  const isInteger = (text: string): boolean => {
    const measure = inferrer.measure(undefined, text);
    return measure !== undefined && builtinOf(measure.expr.ty) === "int";
  };
  let open: Wanted[] = [];
  for (const site of places) {
    const bench = benches.find((each) => each.site === site);
    const texts = bench
      ? await inferrer.drive(loopMeasures(bench, body))
      : await host.step(() => recursionMeasures(types, def, body, isInteger));
    const own = marked.goals.flatMap((goal) => {
      const descent = descents.get(goal.claim);
      return descent && descent.loop === site?.loop.span ? [[goal, descent] as const] : [];
    });
    // Any variant does for a loop that never comes round. A closure may come round where no goal is in sight.
    const trivial = site && !site.closure ? ["0"] : [];
    open.push({ site, descents: own, texts: own.length > 0 ? texts : trivial });
  }
  if (open.some(({ texts }) => texts.length === 0)) return undefined;

  const found: Measure[] = [];
  const settle = async (effort: Effort): Promise<void> => {
    for (const { site, descents: own, texts } of open) {
      for (const text of effort === "brief" ? texts.slice(0, MOST_BRIEF) : texts) {
        const [measure, claims] = await host.step(() => {
          const read = inferrer.measure(site, text);
          const claimed = (it: Measure): (readonly [Goal, Term])[] =>
            own.map(([goal, at]) => [goal, at.claim(it.expr)]);
          return [read, read && attempt(() => claimed(read))] as const;
        });
        if (!measure || !claims || !(await houdini.closes(claims, effort))) continue;
        found.push(measure);
        break;
      }
    }
    open = open.filter(({ site }) => !found.some((each) => each.site === site));
  };
  await settle("quick");
  const goals = open.flatMap((each) => each.descents.map(([goal]) => goal));
  for (const [guesses, effort] of open.length > 0 ? await inferrer.stages(houdini, goals) : []) {
    if (open.length === 0) break;
    await houdini.strengthen(guesses, [], effort);
    await settle(effort);
  }
  return open.length === 0 ? inferrer.conclude(houdini, found) : undefined;
}
