// The uses of a variable, a field or an item throughout a crate.
import type { Location } from "../../../../shared/src/results";
import { memo } from "../../../../shared/src/util";
import { derived } from "../../db/queries";
import type { LineIndex } from "../../explain/lines";
import { isName, scan, termAt, type Token } from "../../explain/pearlite-text";
import type { Def } from "../../names/defs";
import { itemEnd } from "../../syntax/outline";
import { type FileRange, locate, type Span } from "../../syntax/span";
import type { Check } from "../../verify/check";
import { contains, extentOf, hasGoals, isDerived, isFunction } from "../../verify/items";
import type { Session } from "../../verify/session";
import type { Subjects } from "../subjects";
import { type Use, usesIn } from "./uses";

const scanned = derived((lines: LineIndex) => scan(lines.text));

/** `@` calls `view`. */
function nameOf({ text }: Token): string {
  return text === "@" ? "view" : text.replace(/^r#/, "");
}

/** A draft has definitions of its own, so declarations are compared by where they end. */
function isSame(a: FileRange, b: FileRange): boolean {
  return a.file === b.file && a.end === b.end;
}

function declaredBy(def: Def): readonly Span[] {
  const variants = def.kind === "adt" ? def.variants : [];
  return [def.span, ...variants.flatMap(({ span, fields }) => [span, ...fields.map(({ ast }) => ast.ident.span)])];
}

export class References {
  constructor(
    private readonly session: Session,
    private readonly subjects: Subjects,
  ) {}

  find(file: string, offset: number, withDeclaration: boolean): readonly Location[] {
    const { files, presenter } = this.session;
    const build = this.session.shownProject(file)?.build;
    if (!build) return [];
    const { tokens, terms } = scanned(files.lines(file));
    const touching = tokens.filter((each) => each.start <= offset && offset <= each.end);
    const token = touching.findLast((each) => each.text === "@" || isName(each));
    const checks = build.byFile.get(file) ?? [];
    const meaning = token && this.meaningOf(file, checks, token);
    if (!token || !meaning) return [];
    const target = locate(meaning);
    const isInside = termAt(terms, token.start) !== undefined;
    const own = checks.find(
      ({ def }) => hasGoals(def) && contains(extentOf(def), target) && !isSame(locate(def.span), target),
    );
    const searched = own ? new Map([[file, [own]]]) : build.byFile;
    const uses = [...searched].flatMap(([name, all]) => {
      const lines = files.lines(name);
      const found = this.usesIn(
        name,
        all,
        nameOf(token),
        (each) => isInside || !!termAt(scanned(lines).terms, each.start),
      )
        .filter(({ meanings }) => meanings.some((each) => isSame(locate(each), target)))
        .map((use) => use.token)
        .filter(({ end }) => name !== target.file || end !== target.end);
      const sorted = [...new Set(found)].sort((a, b) => a.start - b.start);
      return sorted.map((each) => ({ file: name, range: lines.range(each) }));
    });
    // `result` and `produced` are declared nowhere.
    const isDeclared = files.lines(target.file).text.slice(target.start, target.end).endsWith(nameOf(token));
    return withDeclaration && isInside && isDeclared ? [presenter.location(meaning), ...uses] : uses;
  }

  private meaningOf(file: string, checks: readonly Check[], token: Token): Span | undefined {
    const here = { file, ...token };
    const declared = checks.flatMap(({ def }) => declaredBy(def)).find((span) => isSame(locate(span), here));
    return declared ?? this.usesIn(file, checks, nameOf(token), (each) => each === token).at(-1)?.meanings[0];
  }

  /** Only the functions in whose text the name occurs are typed. */
  private usesIn(file: string, checks: readonly Check[], name: string, wanted: (token: Token) => boolean): Use[] {
    const lines = this.session.files.lines(file);
    if (name !== "view" && !lines.text.includes(name)) return [];
    const { tokens } = scanned(lines);
    const extents = checks
      .filter(({ def }) => (hasGoals(def) || isFunction(def)) && !isDerived(def))
      .map((check) => ({ check, ...writtenExtent(check.def, lines.text) }));
    const byCheck = new Map<Check, number[]>();
    tokens.forEach((token, index) => {
      if (!(token.text === name || token.text === "@" || token.text[1] === "#") || nameOf(token) !== name) return;
      const holder = wanted(token) && extents.findLast(({ start, end }) => start <= token.start && token.end <= end);
      if (holder) memo(byCheck, holder.check, () => []).push(index);
    });
    return [...byCheck].flatMap(([check, indices]) => {
      const subject = this.subjects.of(check, lines.text);
      return subject ? usesIn(subject, { name, tokens, indices }) : [];
    });
  }
}

/** Of a function that does not parse, the program knows only the start. */
export function writtenExtent(def: Def, text: string): FileRange {
  const { file, offset } = def.span.anchor;
  return def.kind === "broken" ? { file, start: offset, end: itemEnd(text, offset) } : extentOf(def);
}
