// `portent dump`: what one stage gives for each function, as text.
import { resolve } from "node:path";
import { unreachable } from "../../../../shared/src/util";
import { analyseBorrows } from "../../borrows/analyse";
import { queryOf } from "../../explain/queries";
import { generateGoals } from "../../goals/generate";
import type { Obligations } from "../../goals/theory/goal";
import { implies } from "../../logic/build";
import { printTerm } from "../../logic/print";
import { buildMir } from "../../mir/build";
import { printMir } from "../../mir/print";
import type { ConstDef, FnDef } from "../../names/defs";
import { printQuery } from "../../solver/solver";
import { Refusal } from "../../syntax/diagnostic";
import { locate, type Span } from "../../syntax/span";
import type { Analyser } from "../analysis";
import type { Options } from "../options";
import type { Stage } from "./stages";
import { findingOf } from "../faults";
import { FileStore } from "../../project/files";
import { hasGoals, specOf } from "../items";
import { outline } from "./outline";
import { Projects } from "../projects";
import { Tally } from "../tally";

/** `complete` is false when some item did not get as far as the stage. */
export function dump(
  path: string,
  stage: Stage,
  select: ((name: string) => boolean) | undefined,
  { features = [], cargo, strict = false }: Partial<Options>,
): { readonly text: string; readonly complete: boolean } {
  const files = new FileStore();
  const lineOf = (span: Span): number => files.lines(span.anchor.file).position(locate(span).start).line + 1;
  const comment = stage === "smt" ? ";" : "//";
  const parts: string[] = [];
  let complete = true;
  for (const scope of new Projects(files, new Tally(), () => ({ features, cargo, strict })).scopesOf(resolve(path))) {
    for (const { def, name, analyser } of scope.project.build.checks.values()) {
      if (!scope.covers(def.span.anchor.file) || select?.(name()) === false) continue;
      let text: string;
      try {
        if (def.kind === "broken") throw new Refusal(def.diagnostic);
        if (hasGoals(def)) text = stageText(analyser, def, stage, lineOf);
        else if (stage === "ast" && (def.kind === "adt" || def.kind === "alias")) text = outline(def.ast);
        else continue;
      } catch (error) {
        const { code, message, span, notes = [] } = findingOf(error, def.span);
        text = [`error[${code}] at line ${lineOf(span)}: ${message}`, ...notes]
          .join("\n")
          .replace(/^/gm, `${comment} `);
        complete = false;
      }
      parts.push(`${comment} ${name()}\n${text.trimEnd()}\n`);
    }
  }
  return { text: parts.join("\n"), complete };
}

function stageText(
  { types, strict }: Analyser,
  def: FnDef | ConstDef,
  stage: Stage,
  lineOf: (span: Span) => number,
): string {
  switch (stage) {
    case "ast": {
      const body = def.kind === "fn" ? def.ast.body?.parse(def.spec.logic ? "logic" : "program") : undefined;
      return outline({ ...def.ast, body });
    }
    case "types":
      return outline({ contract: types.contract(def), body: types.body(def) });
    case "mir": {
      const body = specOf(def)?.logic ? undefined : types.body(def);
      if (!body) return "// no program body";
      const { mir, diagnostics } = analyseBorrows(types, buildMir(types, body));
      const errors = diagnostics.map(
        ({ code, span, message }) => `// error[${code}] at line ${lineOf(span)}: ${message}`,
      );
      return [printMir(mir), ...errors].join("\n");
    }
    case "goals":
      return goalsText(generateGoals(types, def, { strict }), lineOf);
    case "smt": {
      const obligations = generateGoals(types, def, { strict });
      return obligations.goals
        .map(
          (goal) => `; ${goal.kind} at line ${lineOf(goal.span)}\n${printQuery(queryOf(goal, obligations))}\n(reset)`,
        )
        .join("\n\n");
    }
    default:
      return unreachable(stage);
  }
}

/** Each fact is printed once, with a number, and each goal lists the numbers of those that it may use. */
function goalsText({ facts, goals }: Obligations, lineOf: (span: Span) => number): string {
  const numbers = new Map(facts.map((fact, index) => [fact, index + 1]));
  return [
    ...facts.map(
      ({ path, term, reason, span }, index) =>
        `fact ${index + 1} (${reason.kind}, line ${lineOf(span)}): ${printTerm(implies(path, term))}`,
    ),
    ...goals.map((goal) => {
      const used = goal.facts().map((fact) => numbers.get(fact) ?? "?");
      const statement = printTerm(implies(goal.path, goal.claim));
      return `goal (${goal.kind}, line ${lineOf(goal.span)}): ${statement}\n  from facts: ${used.join(" ") || "none"}`;
    }),
  ].join("\n");
}
