// A goal's message says what may be wrong. This words it by what is known: as a bug, or as a missing proof.
import type { Searched } from "../../../shared/src/report";
import { plural } from "../../../shared/src/status";

/** The subjects of messages that take a plural verb. */
const PLURAL = /\b(?:slices|indices|laws|they) $/;

function thirdPerson(verb: string): string {
  return verb === "be" ? "is" : verb === "have" ? "has" : /(?:ch|sh|ss)$/.test(verb) ? `${verb}es` : `${verb}s`;
}

/** `this index is out of bounds` for `this index may be out of bounds`. Code in backquotes stays as it is. */
export function asBug(message: string): string {
  const modal = /`[^`]*`|\bmay (not )?(already |itself )?(\w+)(?: or (hold)\b)?/g;
  return message.replace(
    modal,
    (
      whole,
      not: string | undefined,
      adverb: string | undefined,
      verb: string | undefined,
      other: string | undefined,
      at: number,
    ) => {
      if (verb === undefined) return whole;
      const isPlural = PLURAL.test(message.slice(0, at));
      const said = (word: string): string => (isPlural ? (word === "be" ? "are" : word) : thirdPerson(word));
      if (not) return verb === "be" ? `${said(verb)} not` : `${isPlural ? "do" : "does"} not ${verb}`;
      if (adverb) return verb === "be" ? `${said(verb)} ${adverb.trim()}` : adverb + said(verb);
      return other ? `${said(verb)} or ${said(other)}` : said(verb);
    },
  );
}

export function asMissingProof(message: string): string {
  return `not proved: ${message}`;
}

/** What the search for a bug has tried, if it got anywhere. */
export function searchNote({ rounds, calls, whole, runs }: Searched): string | undefined {
  const limits = [...(rounds ? [plural(rounds, "round")] : []), ...(calls ? [plural(calls, "recursive call")] : [])];
  const tried = [
    ...(whole ? ["with its loops and callees unrolled in full"] : []),
    ...(limits.length > 0 ? [`within ${limits.join(" and ")}`] : []),
    ...(runs > 0 && !whole ? [`in ${plural(runs, "run")} on small inputs`] : []),
  ];
  return tried.length > 0 ? `no bug ${tried.join(", nor ")}` : undefined;
}
