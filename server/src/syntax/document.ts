// One source file, parsed piece by piece. Each item's header and each function's body has its own anchor, so an edit
// re-parses the piece that it touches and only shifts the others.
import { lazy, memo, must } from "../../../shared/src/util";
import { Input } from "../db/input";
import type * as ast from "./ast";
import { type Cursor, parseAll } from "./cursor";
import { type Diagnostic, Refusal } from "./diagnostic";
import { type Edit, editBetween, editedBodyStart } from "./incremental";
import { lex } from "./lexer";
import { LIMITS } from "./limits";
import {
  type Extent,
  innerAttributesEnd,
  isBalanced,
  membersEnd,
  outline,
  type Recovery,
  recoverByIndentation,
} from "./outline";
import { parseInnerAttributes } from "./parse-attributes";
import { bodyOf, brokenItem, type Contents, parseItem } from "./parse-items";
import { skipGroup } from "./scan";
import type { Anchor, Span } from "./span";
import { declaresItems } from "./walk";

export type Change =
  /** Only offsets changed. */
  | { readonly kind: "moved" }
  /** The bodies of these functions were replaced in place. */
  | { readonly kind: "bodies"; readonly items: readonly ast.FnItem[] }
  /** Anything may have changed. Items whose text is the same keep their objects. */
  | { readonly kind: "items" };

/** How many headers have been parsed, and how many bodies made, in this process. */
export const parseCounts = { items: 0, bodies: 0 };

interface Piece {
  readonly kind: Extent["kind"];
  /** The text that `item` is made from: the header, and the inner attributes of a container. */
  readonly key: string;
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
  readonly bodies: ast.FnItem[];
  structural: boolean;
}

/** The text that a level of pieces comes from. */
interface Source {
  readonly text: string;
  readonly recovery: Recovery | undefined;
  readonly depth: number;
}

const SHEBANG = /^\ufeff?#!(?!\s*\[).*/;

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

function parse(piece: Piece): void {
  parseCounts.items++;
  const { kind, key, header } = piece;
  const members = (): readonly Piece[] => piece.members?.() ?? [];
  const contents: Contents = {
    body: () => makeBody(must(piece.body)),
    attributes: () => (key === header.text ? [] : attributesOf(members())),
    items: () => itemsOf(members()),
  };
  const parseHeader = <T>(grammar: (p: Cursor) => T): T => parseAll(lex(header), "program", whole(header), grammar);
  try {
    if (kind === "innerAttribute") piece.attributes = parseHeader(parseInnerAttributes);
    else if (key !== ";") piece.item = parseHeader((p) => parseItem(p, kind === "plain" ? undefined : contents));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    piece.item = broken(header, error.diagnostic);
  }
  followBody(piece);
}

/** Whether a piece shows an error for a delimiter of its own, or of a member. */
function isDamaged({ header, body, members, item }: Piece): boolean {
  return item?.kind === "broken" || !isBalanced(body?.text ?? header.text) || (members?.().some(isDamaged) ?? false);
}

export class Document {
  private pieces: readonly Piece[];
  /** Every piece in source order, once an edit has needed them. */
  private flat: readonly Piece[] | undefined;
  /** The piece of the last edit, where the next most likely lies too. */
  private edited: Piece | undefined;
  private balanced = true;

  /** With a `range`, which must hold whole items, the rest of the text is left unread. */
  constructor(
    readonly file: string,
    private current: string,
    range?: readonly [start: number, end: number],
  ) {
    const revision: Revision = { spare: new Map(), bodies: [], structural: true };
    this.pieces = range
      ? this.level(outline(current, ...range), [], revision, { text: current, recovery: undefined, depth: 0 })
      : this.read([], revision);
  }

  get text(): string {
    return this.current;
  }

  get items(): readonly ast.Item[] {
    return itemsOf(this.pieces);
  }

  /** The file's inner attributes. */
  get attributes(): readonly ast.Attribute[] {
    return attributesOf(this.pieces);
  }

  update(text: string): Change {
    if (text === this.current) return { kind: "moved" };
    const edit = editBetween(this.current, text);
    const flat = (this.flat ??= flatten(this.pieces));
    this.current = text;
    const revision: Revision = { spare: new Map(), bodies: [], structural: false };
    if (!this.editBody(flat, edit, revision)) {
      for (const piece of flat.toReversed()) memo(revision.spare, piece.key, () => []).push(piece);
      this.pieces = this.read(this.pieces, revision);
      this.flat = flatten(this.pieces);
      this.edited = undefined;
    }
    if (revision.structural) return { kind: "items" };
    return revision.bodies.length > 0 ? { kind: "bodies", items: revision.bodies } : { kind: "moved" };
  }

  /** Applies an edit that stays inside one body, without looking at the rest of the file. */
  private editBody(flat: readonly Piece[], edit: Edit, revision: Revision): boolean {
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
    for (const { header, body } of flat) {
      if (header.offset > offset) header.offset += shift;
      if (body && body.offset > offset) body.offset += shift;
    }
    this.setBody(piece, offset, this.current.slice(offset, end), revision);
    return true;
  }

  private setBody(piece: Piece, offset: number, text: string, revision: Revision): void {
    if (piece.body?.text === text) {
      piece.body.offset = offset;
      return;
    }
    piece.body = { file: this.file, offset, text };
    if (piece.item?.kind !== "fn") return;
    const body = makeBody(piece.body);
    if (declaresItems(body) || (piece.item.body && declaresItems(piece.item.body))) revision.structural = true;
    piece.input?.set(body);
    revision.bodies.push(piece.item);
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
    const before = new Set(old);
    const pieces = extents.map((extent) => this.piece(extent, before, revision, source));
    // Items may trade places freely, except where a macro's textual scope could tell.
    const isOrdered = pieces.some(
      ({ item }) => item?.kind === "macroRules" || item?.kind === "macro" || item?.kind === "mod",
    );
    const isKept = (piece: Piece, index: number): boolean => (isOrdered ? piece === old[index] : before.has(piece));
    if (pieces.length !== old.length || !pieces.every(isKept)) revision.structural = true;
    return pieces;
  }

  private piece(extent: Extent, siblings: ReadonlySet<Piece>, revision: Revision, source: Source): Piece {
    const { kind, start, open, end } = extent;
    const { text, depth } = source;
    if (depth > LIMITS.nesting)
      return this.flaw(start, "unsupported", `modules are nested more than ${LIMITS.nesting} deep`);
    const key = text.slice(start, kind === "container" ? innerAttributesEnd(text, open, end) : open);
    const spare = revision.spare.get(key) ?? [];
    const index = spare.findLastIndex((piece) => piece.kind === kind && siblings.has(piece));
    const [reused] = index < 0 ? [] : spare.splice(index, 1);
    const piece = reused ?? { kind, key, header: { file: this.file, offset: start, text: text.slice(start, open) } };
    piece.header.offset = start;
    if (kind === "fn") this.setBody(piece, open, text.slice(open, end), revision);
    if (kind === "container") {
      const old = reused?.members?.() ?? [];
      piece.members = lazy(() => this.members(extent, old, revision, { ...source, depth: depth + 1 }));
    }
    if (!reused) parse(piece);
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
