// One source file, parsed piece by piece. Each item's header and each function's body has its own anchor, so an edit
// re-parses the piece that it touches and only shifts the others. Queries see three kinds of input here: the text, the
// lists of items, and each body. An item keeps its object for as long as its header reads the same.
import { lazy, memo, must, nth } from "../../../shared/src/util";
import { Input } from "../db/input";
import { sameItems, tracked } from "../db/queries";
import type * as ast from "./ast";
import { type Cursor, parseAll } from "./parse/cursor";
import { type Diagnostic, Refusal } from "./diagnostic";
import { type Edit, editBetween, editedBodyStart, editedItems } from "./incremental";
import { lex } from "./lexer";
import { LIMITS } from "./limits";
import {
  type Extent,
  innerAttributesEnd,
  isBalanced,
  isFragment,
  membersEnd,
  outline,
  recoverByIndentation,
  type Recovery,
} from "./outline";
import { parseInnerAttributes } from "./parse/attributes";
import { bodyOf, brokenItem, type Contents, parseItem } from "./parse/items";
import { respacing, spellingOf } from "./respacing";
import { skipGroup, skipTrivia } from "./scan";
import type { Anchor, Span } from "./span";

/** How many headers have been parsed, and how many bodies made, in this process. */
export const parseCounts = { items: 0, bodies: 0 };

interface Piece {
  readonly kind: Extent["kind"];
  /** The text that `item` is made from: the header, and the inner attributes of a container. */
  key: string;
  /** All of the item but its body or its members. */
  readonly header: Anchor;
  /** Missing for an inner attribute, which has `attributes`. */
  item?: ast.Item;
  attributes?: readonly ast.Attribute[];
  body?: Anchor;
  /** What `item.body` gives. */
  input?: Input<ast.Body>;
  members?: () => readonly Piece[];
}

/** What one update may re-use, and what it has changed so far. */
interface Revision {
  readonly spare: Map<string, Piece[]>;
  structural: boolean;
}

/** The text that a level of pieces comes from. */
interface Source {
  readonly text: string;
  readonly recovery: Recovery | undefined;
  readonly depth: number;
}

/** Bounds the search among the items that an edit has removed. The rest are parsed again. */
const MOST_RESPACED = 8;

const SHEBANG = /^\ufeff?#!(?!(?:\s|\/\/.*\r?\n|\/\*(?:[^*]|\*(?!\/))*\*\/)*\[).*/;

function whole(anchor: Anchor): Span {
  return { anchor, start: 0, end: anchor.text.length };
}

function itemsOf(pieces: readonly Piece[]): ast.Item[] {
  return pieces.flatMap((piece) => piece.item ?? []);
}

function attributesOf(pieces: readonly Piece[]): ast.Attribute[] {
  return pieces.flatMap((piece) => piece.attributes ?? []);
}

function flatten(pieces: readonly Piece[]): Piece[] {
  return pieces.flatMap((piece) => [piece, ...flatten(piece.members?.() ?? [])]);
}

function shiftAfter(pieces: readonly Piece[], offset: number, shift: number): void {
  for (const { header, body } of pieces) {
    if (header.offset > offset) header.offset += shift;
    if (body && body.offset > offset) body.offset += shift;
  }
}

function makeBody(anchor: Anchor): ast.Body {
  parseCounts.bodies++;
  return bodyOf(
    whole(anchor),
    lazy(() => lex(anchor)),
  );
}

/** A broken item for a header. When the header is not even tokens, its text still gives a function's name. */
function broken(header: Anchor, diagnostic: Diagnostic): ast.Item {
  const name = /\b(?:fn|struct|enum|trait|type|const)\s+(?!fn\b)[\p{XID_Start}_]\p{XID_Continue}*/u.exec(header.text);
  try {
    return brokenItem(whole(header), diagnostic, lex(header));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return brokenItem(whole(header), diagnostic, name ? lex(header, name.index, name.index + name[0].length) : []);
  }
}

/** Makes a function's `body` follow the edits. */
function followBody(piece: Piece): void {
  if (piece.item?.kind !== "fn" || !piece.item.body) return;
  const input = (piece.input = new Input(piece.item.body));
  Object.defineProperty(piece.item, "body", { get: () => input.get() });
}

/** Without a `structure`, the piece will never change, and reading it is not recorded. */
function parse(piece: Piece, structure: Input<undefined> | undefined): void {
  parseCounts.items++;
  const { kind, key, header } = piece;
  const members = (): readonly Piece[] => piece.members?.() ?? [];
  const contents: Contents = {
    body: () => makeBody(must(piece.body)),
    // They are a part of the key, so they never change.
    attributes: () => (key === header.text ? [] : attributesOf(members())),
    items: () => (structure?.get(), itemsOf(members())),
  };
  const parseHeader = <T>(grammar: (p: Cursor) => T): T => parseAll(lex(header), "program", whole(header), grammar);
  try {
    if (kind === "innerAttribute") piece.attributes = parseHeader(parseInnerAttributes);
    else if (key !== ";") piece.item = parseHeader((p) => parseItem(p, kind === "plain" ? undefined : contents));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    piece.item = broken(header, error.diagnostic);
  }
  if (structure) followBody(piece);
}

/** Whether a piece shows an error for a delimiter of its own, or of a member. */
function isDamaged({ header, body, members, item }: Piece): boolean {
  return item?.kind === "broken" || !isBalanced(body?.text ?? header.text) || (members?.().some(isDamaged) ?? false);
}

/** Takes from `pieces` the last that passes `test`. */
function take(pieces: Piece[], test: (piece: Piece) => boolean): Piece | undefined {
  const index = pieces.findLastIndex(test);
  return index < 0 ? undefined : pieces.splice(index, 1)[0];
}

/** Whether a piece can be kept when only its comments and blanks change. A function's messages quote its header. */
function mayBeRespaced({ kind, key, header, item }: Piece): boolean {
  return kind !== "fn" && item?.kind !== "broken" && key === (header.respaced ?? header).text;
}

/** Takes from `pieces` one that reads as `key` but for its comments and blanks, and makes it stand for that text. */
function respaced(pieces: Piece[], { kind, start, open }: Extent, key: string): Piece | undefined {
  const spelling = pieces.length > 0 && key.length === open - start ? spellingOf(key) : undefined;
  const piece = spelling && take(pieces, (each) => each.kind === kind && spellingOf(each.key) === spelling);
  if (!piece) return undefined;
  piece.key = key;
  piece.header.respaced = respacing(piece.header.text, key);
  return piece;
}

export class Document {
  /** Stands for the lists of items, those of the file and of each container. */
  private readonly structure: Input<undefined> | undefined;
  private readonly source = new Input(undefined);
  private pieces: readonly Piece[];
  /** Every piece in source order, once an edit has needed them. */
  private flat: readonly Piece[] | undefined;
  /** The piece of the last edit, where the next most likely lies too. */
  private edited: Piece | undefined;
  private balanced = true;

  /** With a `range`, which must hold whole items, the rest of the text is left unread, and there are no updates. */
  constructor(
    readonly file: string,
    private current: string,
    range?: readonly [start: number, end: number],
  ) {
    const revision: Revision = { spare: new Map(), structural: true };
    this.structure = range ? undefined : new Input(undefined);
    this.pieces = range
      ? this.level(outline(current, ...range), [], revision, { text: current, recovery: undefined, depth: 0 })
      : this.read([], revision);
  }

  get text(): string {
    this.source.get();
    return this.current;
  }

  get items(): readonly ast.Item[] {
    this.structure?.get();
    return itemsOf(this.pieces);
  }

  /** The file's inner attributes. */
  get attributes(): readonly ast.Attribute[] {
    return this.innerAttributes();
  }

  private readonly innerAttributes = tracked(() => (this.structure?.get(), attributesOf(this.pieces)), sameItems);

  update(text: string): void {
    if (text === this.current) return;
    const edit = editBetween(this.current, text);
    const flat = (this.flat ??= flatten(this.pieces));
    this.current = text;
    this.source.touch();
    if (this.editBody(flat, edit)) return;
    const revision: Revision = { spare: new Map(), structural: false };
    for (const piece of flat.toReversed()) memo(revision.spare, piece.key, () => []).push(piece);
    this.pieces = this.editItems(flat, edit, revision) ?? this.read(this.pieces, revision);
    this.flat = flatten(this.pieces);
    this.edited = undefined;
    if (revision.structural) this.structure?.touch();
  }

  /** Applies an edit that stays inside one body, without looking at the rest of the file. */
  private editBody(flat: readonly Piece[], edit: Edit): boolean {
    const holds = ({ body }: Piece): boolean =>
      body !== undefined && body.offset < edit.start && edit.oldEnd < body.offset + body.text.length;
    const find = (): Piece | undefined => {
      const start = editedBodyStart(this, this.current, edit);
      return flat.find((each) => (start === undefined || each.body?.offset === start) && holds(each));
    };
    const piece = (this.edited = this.edited && holds(this.edited) ? this.edited : find());
    if (!piece?.body || !this.balanced || this.current.length > LIMITS.fileSize) return false;
    const shift = edit.newEnd - edit.oldEnd;
    const { offset } = piece.body;
    const end = offset + piece.body.text.length + shift;
    // The text before the body is the same, so if the body still closes where it did, so is everything after it.
    if (skipGroup(this.current, offset, end) !== end) return false;
    shiftAfter(flat, offset, shift);
    this.setBody(piece, offset, this.current.slice(offset, end));
    return true;
  }

  /** Reads again only the items that tree-sitter names, if the scanner agrees that the others stand as they did. */
  private editItems(flat: readonly Piece[], edit: Edit, revision: Revision): readonly Piece[] | undefined {
    const { current: text, pieces } = this;
    // Where a broken item ends depends on the text after it.
    if (!this.balanced || text.length > LIMITS.fileSize || flat.some(({ item }) => item?.kind === "broken"))
      return undefined;
    const edited = editedItems(this, text, edit);
    if (!edited) return undefined;
    const shift = edit.newEnd - edit.oldEnd;
    const from = pieces.findLastIndex(({ header }) => header.offset < edited.start);
    const later = pieces.findIndex(({ header }) => header.offset > edit.oldEnd && header.offset + shift >= edited.end);
    const first = pieces[from];
    // Whether an inner attribute is in its place depends on all that comes before it.
    if (!first || first.kind === "innerAttribute") return undefined;
    const after = later < 0 ? [] : pieces.slice(later);
    const start = first.header.offset;
    const end = after[0] ? after[0].header.offset + shift : text.length;
    if (!isBalanced(text.slice(start, end))) return undefined;
    const extents = outline(text, start, text.length, undefined, end);
    if (extents[0]?.kind === "innerAttribute" || skipTrivia(text, extents.at(-1)?.end ?? start) !== end)
      return undefined;
    // What is left of a clause belongs to the function after it.
    const last = extents.at(-1);
    if (last && isFragment(text, last, false)) return undefined;
    shiftAfter(flatten(after), start, shift);
    const old = pieces.slice(from, pieces.length - after.length);
    const fresh = this.level(extents, old, revision, { text, recovery: undefined, depth: 0 });
    return [...pieces.slice(0, from), ...fresh, ...after];
  }

  private setBody(piece: Piece, offset: number, text: string): void {
    if (piece.body?.text === text) {
      piece.body.offset = offset;
      return;
    }
    piece.body = { file: this.file, offset, text };
    piece.input?.set(makeBody(piece.body));
  }

  private read(old: readonly Piece[], revision: Revision): readonly Piece[] {
    const text = this.current;
    if (text.length > LIMITS.fileSize) {
      revision.structural = true;
      return [
        this.flaw(0, "unsupported", `this file is larger than ${LIMITS.fileSize / 2 ** 20} MiB; split it into modules`),
      ];
    }
    const start = SHEBANG.exec(text)?.[0].length ?? 0;
    this.balanced = isBalanced(text.slice(start));
    const recovery = this.balanced ? undefined : recoverByIndentation(text);
    return this.level(outline(text, start, text.length, recovery), old, revision, { text, recovery, depth: 0 });
  }

  /** A piece that only carries an error. */
  private flaw(offset: number, code: string, message: string): Piece {
    const header = { file: this.file, offset, text: " " };
    const span = whole(header);
    return { kind: "plain", key: "", header, item: brokenItem(span, { severity: "error", code, message, span }) };
  }

  /** The pieces for the items of a file or a container, which were `old` before this revision. */
  private level(extents: readonly Extent[], old: readonly Piece[], revision: Revision, source: Source): Piece[] {
    const unused = new Set(old);
    const keys = extents.map(({ kind, start, open, end }) =>
      source.text.slice(start, kind === "container" ? innerAttributesEnd(source.text, open, end) : open),
    );
    const kept = extents.map(({ kind }, index) => {
      const piece = take(revision.spare.get(nth(keys, index)) ?? [], (each) => each.kind === kind && unused.has(each));
      if (piece) unused.delete(piece);
      return piece;
    });
    const left = [...unused].filter(mayBeRespaced).slice(0, MOST_RESPACED);
    const pieces = extents.map((extent, index) => {
      const key = nth(keys, index);
      return this.piece(extent, key, kept[index] ?? respaced(left, extent, key), revision, source);
    });
    if (!sameItems(old, pieces)) revision.structural = true;
    return pieces;
  }

  private piece(extent: Extent, key: string, reused: Piece | undefined, revision: Revision, source: Source): Piece {
    const { kind, start, open, end } = extent;
    const { text, depth } = source;
    if (depth > LIMITS.nesting)
      return this.flaw(start, "unsupported", `modules are nested more than ${LIMITS.nesting} deep`);
    const piece = reused ?? { kind, key, header: { file: this.file, offset: start, text: text.slice(start, open) } };
    piece.header.offset = start;
    if (kind === "fn") this.setBody(piece, open, text.slice(open, end));
    if (kind === "container") {
      const old = reused?.members?.() ?? [];
      piece.members = lazy(() => this.members(extent, old, revision, { ...source, depth: depth + 1 }));
    }
    if (!reused) parse(piece, this.structure);
    return piece;
  }

  private members(extent: Extent, old: readonly Piece[], revision: Revision, source: Source): Piece[] {
    const { text, recovery } = source;
    const { open, end } = extent;
    const last = membersEnd(text, extent, recovery !== undefined);
    const pieces = this.level(outline(text, open + 1, last, recovery), old, revision, source);
    if (!recovery || skipGroup(text, open, end) === end || pieces.some(isDamaged)) return pieces;
    revision.structural = true;
    return [...pieces, this.flaw(open, "syntax", "this `{` is never closed")];
  }
}
