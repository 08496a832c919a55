// Words what becomes of a borrow: its final value, and what settles it.
import { memo } from "../../../../shared/src/util";
import type { Step } from "../../goals/theory/goal";
import { and, TRUE } from "../../logic/build";
import type { Term } from "../../logic/term";
import { freeVariables } from "../../logic/traverse";
import { printPlace } from "../../mir/place";
import { locate, spanText } from "../../syntax/span";
import { returnedAs } from "../values/borrows";
import { isProphetic } from "../values/equations";
import type { Fate } from "../values/fates";
import { calleeOf, isNamed } from "../values/labels";
import { bare } from "../values/parts";
import type { Printer, Shown, Style } from "../values/printer";
import { endLine, lineOfStep, startLine } from "../values/trace";

export interface Ending {
  /** Missing where it is not known yet, or is that of a later round. */
  readonly value?: Shown;
  /** What follows the value, or stands in its place. */
  readonly words: string;
  readonly path: Term;
  /** Those on which the borrow ends with the same value. */
  readonly otherPaths?: readonly Term[];
  /** A callee takes the borrow itself, so its contract may say more. */
  readonly isPassed?: boolean;
  /** It can only end with what the last round of a loop starts with, which is this value on this path. */
  readonly lastRound?: { readonly term: Term; readonly path: Term };
}

/** `a`, `a or b`, `a, b or c`. */
export function either(items: readonly (string | number)[], most = 4): string {
  const texts = [...new Set(items)].map(String);
  if (texts.length > most) return `${texts.slice(0, most).join(", ")} or later`;
  return [texts.slice(0, -1).join(", "), ...texts.slice(-1)].filter((text) => text !== "").join(" or ");
}

/** `name` is the variable that holds the borrow at `at`, or on entry. */
export function endingsOf(
  printer: Printer,
  name: string,
  final: Term,
  at: Step | undefined,
  style: Style,
): readonly Ending[] {
  const { trace, lines } = printer;
  const loops = at ? trace.flow.loopsAround(at) : [];
  // A borrow that is older than a loop around `at` may last for more rounds, whose values have no names here.
  const born = Math.max(...[...freeVariables(final)].map(({ id }) => id));
  const outlived = loops.find(({ made }) => made.some(({ id }) => id > born));
  const now = trace.fates.of(final, at);
  const thisRound = outlived && at?.path === outlived.path ? [] : now;
  const fates = [...new Set([...thisRound, ...(outlived ? trace.fates.of(final, outlived) : now)])];
  const groups = new Map<Term | string, { value?: Shown; fates: Fate[] }>();
  const [sooner, later]: [Fate[], Fate[]] = [[], []];
  let lastRound: Ending["lastRound"];
  for (const fate of fates) {
    const path = at && thisRound.includes(fate) ? and(at.path, fate.path) : fate.path;
    const returned = fate.kind === "returned" ? fate.name : returnedAs(trace, fate.final, path);
    const known = trace.terms.valueOf(fate.final, path) ?? fate.final;
    const shown = printer.show(known, path, {
      ...style,
      kept: new Set(fate.final.kind === "construct" ? [] : [fate.final]),
    });
    const isOfRound = outlived && [...freeVariables(shown.term)].some(({ id }) => id >= (outlived.made[0]?.id ?? 0));
    const isLater = isOfRound && !thisRound.includes(fate);
    if (isOfRound) (isLater ? later : sooner).push(fate);
    if (isLater && fates.length === 1 && outlived.made.some((variable) => variable === bare(shown.term)))
      lastRound = { term: bare(shown.term), path };
    const isOpen = bare(shown.term) === fate.final || (fate.kind !== "resolved" && trace.terms.isObscure(shown.term));
    const value =
      returned !== undefined ? { ...shown, text: `^${returned}`, names: [] } : isLater || isOpen ? undefined : shown;
    const settled: Fate = returned === undefined ? fate : { ...fate, kind: "returned", name: returned };
    const key = `${settled.kind} ${value?.text ?? ""}`;
    memo(groups, key, () => ({ value, fates: [] })).fates.push(settled);
  }
  const endings = [...groups.values()].flatMap(({ value, fates: [first, ...others] }) =>
    first
      ? [
          {
            value,
            words: wording(printer, name, value, first, others),
            path: first.path,
            otherPaths: others.map(({ path }) => path),
            isPassed: first.kind === "passed",
            lastRound,
          },
        ]
      : [],
  );
  // What this round would end with is not all, as the loop may go on.
  if (at && sooner.length > 0 && later.length === 0)
    return [
      ...endings,
      { words: `whatever *${name} holds when it ends, after more rounds of the loop`, path: at.path },
    ];
  if (endings.length > 0) return endings;
  const head = loops.at(-1);
  const words = head
    ? `not known yet: it lasts into the next round of the loop on line ${lineOfStep(head, lines) + 1}`
    : "not known here: whoever holds the borrow afterwards settles it";
  return [{ words, path: at?.path ?? TRUE }];
}

function wording(
  printer: Printer,
  name: string,
  value: Shown | undefined,
  fate: Fate,
  others: readonly Fate[],
): string {
  const { lines } = printer;
  const all = [fate, ...others];
  const where = either(all.map(({ span }) => endLine(span, lines) + 1).sort((a, b) => a - b));
  switch (fate.kind) {
    case "returned":
      return `returned on line ${where} and settled by the caller`;
    case "carried":
      return `not known yet: the loop on line ${lineOfStep(fate.step, lines) + 1} takes it over, and only its invariants tell`;
    case "passed": {
      const callees = either(all.flatMap(({ step }) => (step ? [`\`${calleeOf(step)?.name}\``] : [])));
      return value
        ? `as ${callees} takes it on line ${where}`
        : `not known here: ${callees} takes it on line ${where}, and settles it`;
    }
    case "resolved": {
      const moments = new Set(all.flatMap(({ step }) => (step ? moment(printer, name, step) : [])));
      const isTested = all.every(({ step }) => step && printer.trace.flow.turnBefore(step)?.leads);
      const when =
        moments.size === 1 ? moment(printer, name, fate.step) : `${isTested ? "on a branch at" : "on"} line ${where}`;
      if (!value) return `whatever *${name} holds when it ends, ${when}`;
      return value.names.some((part) => isUnsettled(printer, part))
        ? `which *${name} holds ${when}`
        : `settled ${when}`;
    }
  }
}

/** Whether a value is that which another borrow will end with. */
export function isUnsettled({ trace, names }: Printer, term: Term): boolean {
  const label = trace.terms.labels.get(term);
  if (label?.kind === "obscure") return isProphetic(term);
  return label?.kind === "lent" ? names.lendsOn(label.step, term) : label?.place.startsWith("^") === true;
}

function moment({ trace, lines }: Printer, name: string, step: Step): string {
  const { statement, span, mir } = step;
  const place = statement?.kind === "resolve" ? statement.place : undefined;
  if (place && mir.params.includes(place.local) && locate(span).start === locate(place.local.span).start)
    return "on entry, as the code never uses it";
  const turn = trace.flow.turnBefore(step);
  if (turn?.leads) {
    const line = startLine(turn.test, lines) + 1;
    if (turn.exits) return `after the loop on line ${startLine(turn.exits, lines) + 1}`;
    return turn.condition ? `on line ${line} ${turn.condition}` : `on a branch at line ${line}`;
  }
  const holder = place && isNamed(place.local) ? printPlace(place) : undefined;
  if (spanText(span) === "}") return `at the end of the block on line ${endLine(span, lines) + 1}`;
  const { start, end } = lines.line(endLine(span, lines));
  const words = `${spanText(span)} ${lines.text.slice(start, end)}`.split(/[^\p{L}\p{N}_]+/u);
  // A borrow from which another was taken ends only with that one.
  const use =
    holder === undefined || !words.includes(holder)
      ? ""
      : holder === name
        ? ", its last use"
        : `, the last use of ${holder}`;
  return `after line ${endLine(span, lines) + 1}${use}`;
}
