// One source file, parsed piece by piece. Each item's header and each function's body has its own anchor, so an edit
// re-parses the piece that it touches and only shifts the others.
import { lazy, memo } from "../../../shared/src/util";
import type * as ast from "./ast";
import { parseAll } from "./cursor";
import { type Diagnostic, Refusal } from "./diagnostic";
import { type Edit, editBetween, editedBodyStart, soundFunctionEnd } from "./incremental";
import { lex } from "./lexer";
import { LIMITS } from "./limits";
import { type Extent, isBalanced, outline, type Recovery, recoverByIndentation } from "./outline";
import { parseInnerAttributes } from "./parse-attributes";
import { bodyOf, brokenItem, type Contents, parseItem } from "./parse-items";
import { skipGroup, skipTrivia } from "./scan";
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
  /** All of the item but its body or its members. */
  readonly header: Anchor;
  /** Missing for an inner attribute, which has `attributes`. */
  item?: ast.Item;
  attributes?: readonly ast.Attribute[];
  body?: Anchor;
  members?: () => readonly Piece[];
}

/** What one update may re-use, and what it has changed so far. */
interface Revision {
  readonly spare: Map<string, Piece[]>;
  readonly bodies: ast.FnItem[];
  structural: boolean;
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

export class Document {
  private pieces: readonly Piece[];
  /** Every piece in source order, once an edit has needed them. */
  private flat: readonly Piece[] | undefined;
  private balanced = true;

  constructor(
    readonly file: string,
    private current: string,
  ) {
    this.pieces = this.read([], { spare: new Map(), bodies: [], structural: true });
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
      for (const piece of flat.toReversed()) memo(revision.spare, piece.header.text, () => []).push(piece);
      this.pieces = this.read(this.pieces, revision);
      this.flat = flatten(this.pieces);
    }
    if (revision.structural) return { kind: "items" };
    return revision.bodies.length > 0 ? { kind: "bodies", items: revision.bodies } : { kind: "moved" };
  }

  /** Applies an edit that stays inside one body, without looking at the rest of the file. */
  private editBody(flat: readonly Piece[], edit: Edit, revision: Revision): boolean {
    const start = editedBodyStart(this, this.current, edit);
    const holds = ({ body }: Piece): boolean =>
      body !== undefined && body.offset < edit.start && edit.oldEnd < body.offset + body.text.length;
    const piece = flat.find((each) => (start === undefined || each.body?.offset === start) && holds(each));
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
    piece.item.body = body;
    revision.bodies.push(piece.item);
  }

  private read(old: readonly Piece[], revision: Revision): readonly Piece[] {
    const text = this.current;
    if (text.length > LIMITS.fileSize) {
      revision.structural = true;
      return [this.refused(0, `this file is larger than ${LIMITS.fileSize / 2 ** 20} MiB; split it into modules`)];
    }
    const start = SHEBANG.exec(text)?.[0].length ?? 0;
    this.balanced = isBalanced(text.slice(start));
    const byIndentation = recoverByIndentation(text);
    const recovery: Recovery = (item, from) => soundFunctionEnd(this, text, from) ?? byIndentation(item, from);
    return this.level(outline(text, start, text.length, this.balanced ? undefined : recovery), old, revision, {
      text,
      recovery: this.balanced ? undefined : recovery,
      depth: 0,
    });
  }

  private refused(offset: number, message: string): Piece {
    const header = { file: this.file, offset, text: " " };
    const span = whole(header);
    return { kind: "plain", header, item: brokenItem(span, { severity: "error", code: "unsupported", message, span }) };
  }

  /** The pieces for the items of a file or a container, which were `old` before this revision. */
  private level(extents: readonly Extent[], old: readonly Piece[], revision: Revision, source: Source): Piece[] {
    const before = new Set(old);
    const pieces = extents.map((extent) => this.piece(extent, before, revision, source));
    // Order matters to macros, whose scope is textual. Functions may trade places, if no macro lies between them.
    const order = (list: readonly Piece[]): Piece[] =>
      list.some(
        (piece) => piece.item?.kind === "macroRules" || piece.item?.kind === "macro" || piece.item?.kind === "mod",
      )
        ? [...list]
        : [];
    const same = pieces.length === old.length && pieces.every((piece) => before.has(piece));
    if (!same || order(pieces).some((piece, index) => piece !== old[index])) revision.structural = true;
    return pieces;
  }

  private piece(extent: Extent, siblings: ReadonlySet<Piece>, revision: Revision, source: Source): Piece {
    const { kind, start, open, end } = extent;
    if (source.depth > LIMITS.nesting)
      return this.refused(start, `modules are nested more than ${LIMITS.nesting} deep`);
    const text = source.text.slice(start, open);
    const spare = revision.spare.get(text) ?? [];
    const index = spare.findLastIndex((piece) => piece.kind === kind && siblings.has(piece));
    const [reused] = index < 0 ? [] : spare.splice(index, 1);
    const piece = reused ?? { kind, header: { file: this.file, offset: start, text } };
    piece.header.offset = start;
    if (kind === "fn") this.setBody(piece, open, source.text.slice(open, end), revision);
    if (kind === "container") {
      const old = reused?.members?.() ?? [];
      const oldAttributes = old.filter((member) => member.kind === "innerAttribute");
      const inner = { ...source, depth: source.depth + 1 };
      const closed = source.text[end - 1] === "}";
      const members = lazy(() => {
        const extents = outline(source.text, open + 1, closed ? end - 1 : end, source.recovery);
        const pieces = this.level(extents, old, revision, inner);
        return closed && (source.recovery === undefined || isWhole(source.text, extent, pieces))
          ? pieces
          : [...pieces, this.unclosed(open)];
      });
      piece.members = members;
      // The item holds its inner attributes, and caches nothing else about its members.
      if (reused && (oldAttributes.length > 0 || hasInnerAttribute(source.text, open))) {
        const now = members().filter((member) => member.kind === "innerAttribute");
        if (now.length !== oldAttributes.length || now.some((each, at) => each !== oldAttributes[at])) {
          this.parse(piece, true);
        }
      }
    }
    if (!reused) this.parse(piece, kind === "container" && hasInnerAttribute(source.text, open));
    return piece;
  }

  private unclosed(open: number): Piece {
    const header = { file: this.file, offset: open, text: "{" };
    const span = whole(header);
    const item = brokenItem(span, { severity: "error", code: "syntax", message: "this `{` is never closed", span });
    return { kind: "plain", header, item };
  }

  private parse(piece: Piece, innerAttributes: boolean): void {
    parseCounts.items++;
    const { kind, header } = piece;
    const members = (): readonly Piece[] => piece.members?.() ?? [];
    const contents: Contents = {
      body: () => makeBody(piece.body ?? header),
      attributes: () => (innerAttributes ? attributesOf(members()) : []),
      items: () => itemsOf(members()),
    };
    try {
      const tokens = lex(header);
      if (kind === "innerAttribute")
        piece.attributes = parseAll(tokens, "program", whole(header), parseInnerAttributes);
      else if (header.text !== ";") {
        piece.item = parseAll(tokens, "program", whole(header), (p) =>
          parseItem(p, kind === "plain" ? undefined : contents),
        );
      }
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      piece.item = broken(header, error.diagnostic);
    }
  }
}

/** The text that a level of pieces comes from. */
interface Source {
  readonly text: string;
  readonly recovery: Recovery | undefined;
  readonly depth: number;
}

function hasInnerAttribute(text: string, open: number): boolean {
  return /^#\s*!/.test(text.slice(skipTrivia(text, open + 1)).slice(0, 8));
}

/** Whether the last `}` of a container in a damaged file is its own, or else its damage is inside a member. */
function isWhole(text: string, { open, end }: Extent, members: readonly Piece[]): boolean {
  const isDamaged = ({ header, body, members }: Piece): boolean =>
    !isBalanced(header.text + (body?.text ?? "")) || (members?.().some(isDamaged) ?? false);
  return skipGroup(text, open, end) === end || members.some(isDamaged);
}
