// Help with writing Pearlite, which rust-analyzer sees only as tokens.
import type { Location, Position } from "../../../../shared/src/results";
import { complete, placeAt } from "../../explain/pearlite-help";
import { scan } from "../../explain/pearlite-text";
import { isFunction } from "../../verify/items";
import type { Session } from "../../verify/session";
import type { Completion, SignatureHelp } from "../api";
import { Subjects } from "../subjects";
import { suggest } from "./completion";
import { probe, type Question } from "./probe";
import { References, writtenExtent } from "./references";
import { calleeAt, openCall, signatureOf } from "./signature";

/** The header that a clause stands on is looked for this far after the cursor. */
const LOOKAHEAD = 20_000;

export class Author {
  private readonly subjects: Subjects;

  constructor(private readonly session: Session) {
    this.subjects = new Subjects(session);
  }

  /** Where there are no types, as in a macro's definition, the text alone decides. */
  completions(file: string, position: Position): readonly Completion[] {
    const lines = this.session.files.lines(file);
    const offset = lines.offset(position);
    const place = placeAt(lines.text, offset);
    const typed = place?.context === "term" ? this.ask(file, place.start, suggest) : undefined;
    const dot = place?.tokens.at(-1);
    if (!typed || !dot) return place ? complete(lines.text, offset) : [];
    return typed.map(({ ofView, ...word }) => (ofView ? { ...word, viewAt: lines.position(dot.start) } : word));
  }

  signatureHelp(file: string, position: Position): SignatureHelp | undefined {
    const lines = this.session.files.lines(file);
    const call = openCall(scan(lines.text, lines.offset(position)));
    return (
      call &&
      this.ask(file, call.name.start, (cx, site) => {
        const callee = calleeAt(cx, site, call.name.text);
        return callee && { ...signatureOf(cx, callee), activeParameter: call.index };
      })
    );
  }

  references(file: string, position: Position, withDeclaration: boolean): readonly Location[] {
    const offset = this.session.files.lines(file).offset(position);
    return new References(this.session, this.subjects).find(file, offset, withDeclaration);
  }

  /** Asks about the word that starts at `offset`. */
  private ask<T>(file: string, offset: number, question: Question<T>): T | undefined {
    const { text } = this.session.files.lines(file);
    const check = this.subjects.checkAt(file, text, offset);
    if (!check || !isFunction(check.def)) return undefined;
    const { start } = writtenExtent(check.def, text);
    const source = text.slice(start, offset + LOOKAHEAD);
    return probe(check.analyser.types.program, check.def, source, offset - start, question);
  }
}
