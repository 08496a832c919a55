// tree-sitter's view of text that is being edited: which items an edit has changed, and how far a mistake reaches. It
// only proposes, and the scanner or our parser confirms, so a mistake here cannot change a verdict. Around a stray brace
// its recovery merges or splits functions, so there the scanner goes by indentation instead.

import type { Node, Parser, Point, Tree } from "web-tree-sitter";
import { wasmFile } from "../../../shared/src/assets";

/** The text from `start` to `oldEnd` became the text from `start` to `newEnd`. */
export interface Edit {
  readonly start: number;
  readonly oldEnd: number;
  readonly newEnd: number;
}

export interface Stretch {
  readonly start: number;
  readonly end: number;
}

/** What tree-sitter makes of one mistake. */
export interface Damage {
  readonly missing: readonly { readonly at: number; readonly token: string }[];
  /** What it had to skip. */
  readonly errors: readonly Stretch[];
  /** The statements, fields, variants, parameters, arms and clauses around the mistake, innermost first. */
  readonly constructs: readonly Stretch[];
}

/** The nodes whose children can be left out one by one. */
const LISTS: ReadonlySet<string> = new Set(
  `source_file block parameters field_declaration_list ordered_field_declaration_list enum_variant_list match_block
  arguments field_initializer_list type_parameters where_clause`.split(/\s+/),
);

/** Owns the tree of the item that is being mended, which changes little from one keystroke to the next. */
const MENDED = {};

/** The number of files whose trees are kept. They live in WebAssembly memory, which is not collected. */
const KEPT_TREES = 8;

/* eslint-disable no-restricted-syntax -- a process has one instance of tree-sitter, and the trees live in its memory */
let library: { readonly parser: Parser; readonly api: typeof import("web-tree-sitter") } | undefined;
const trees = new Map<object, { readonly tree: Tree; readonly text: string }>();
/* eslint-enable no-restricted-syntax */

/** Loads tree-sitter and its grammar. A run that edits nothing has no need to. */
export async function loadTreeSitter(): Promise<void> {
  if (library) return;
  const api = await import("web-tree-sitter");
  await api.Parser.init({ locateFile: () => wasmFile("web-tree-sitter") });
  const parser = new api.Parser();
  parser.setLanguage(await api.Language.load(wasmFile("tree-sitter-rust")));
  library = { parser, api };
}

/** The one stretch in which two texts differ. */
export function editBetween(before: string, after: string): Edit {
  const STEP = 512;
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  while (start + STEP <= shorter && before.slice(start, start + STEP) === after.slice(start, start + STEP))
    start += STEP;
  while (start < shorter && before[start] === after[start]) start++;
  let oldEnd = before.length;
  let newEnd = after.length;
  for (const step of [STEP, 1]) {
    while (
      Math.min(oldEnd, newEnd) - step >= start &&
      before.slice(oldEnd - step, oldEnd) === after.slice(newEnd - step, newEnd)
    ) {
      oldEnd -= step;
      newEnd -= step;
    }
  }
  return { start, oldEnd, newEnd };
}

function pointAt(text: string, index: number): Point {
  let row = 0;
  let lineStart = 0;
  for (let at = text.indexOf("\n"); at >= 0 && at < index; at = text.indexOf("\n", at + 1)) {
    row++;
    lineStart = at + 1;
  }
  return { row, column: index - lineStart };
}

/** Brings the tree of `owner` up to `text`, re-using what has not changed. Without tree-sitter there is none. */
function rootOf(owner: object, text: string): Node | undefined {
  if (!library) return undefined;
  const old = trees.get(owner);
  if (old?.text === text) return old.tree.rootNode;
  if (old) {
    const { start, oldEnd, newEnd } = editBetween(old.text, text);
    old.tree.edit(
      new library.api.Edit({
        startIndex: start,
        oldEndIndex: oldEnd,
        newEndIndex: newEnd,
        startPosition: pointAt(text, start),
        oldEndPosition: pointAt(old.text, oldEnd),
        newEndPosition: pointAt(text, newEnd),
      }),
    );
  }
  const tree = library.parser.parse(text, old?.tree);
  old?.tree.delete();
  trees.delete(owner);
  if (tree) trees.set(owner, { tree, text });
  for (const [key, kept] of trees) {
    if (trees.size <= KEPT_TREES) break;
    kept.tree.delete();
    trees.delete(key);
  }
  return tree?.rootNode;
}

function outermostFunction(node: Node | null | undefined): Node | undefined {
  let found: Node | undefined;
  for (let at = node; at; at = at.parent) if (at.type === "function_item") found = at;
  return found;
}

/** The start of the body of the outermost function around an edit that gave `text`. */
export function editedBodyStart(owner: object, text: string, edit: Edit): number | undefined {
  const node = rootOf(owner, text)?.descendantForIndex(edit.start, edit.newEnd);
  return outermostFunction(node)?.childForFieldName("body")?.startIndex;
}

/** The outermost items that an edit, which gave `text`, has touched. Without tree-sitter, that is not known. */
export function editedItems(owner: object, text: string, { start, newEnd }: Edit): Stretch | undefined {
  const root = rootOf(owner, text);
  if (!root) return undefined;
  const [first, last] = [root.firstChildForIndex(start), root.firstChildForIndex(Math.max(start, newEnd - 1))];
  return {
    start: Math.min(start, first?.startIndex ?? start),
    end: last && last.startIndex < newEnd ? Math.max(newEnd, last.endIndex) : newEnd,
  };
}

function stretchOf({ startIndex, endIndex }: Node): Stretch {
  return { start: startIndex, end: endIndex };
}

/** The `ERROR` and `MISSING` nodes within a node. */
function flawsIn(node: Node): Node[] {
  const inner = node.children.flatMap((child) => (child.hasError ? flawsIn(child) : []));
  return node.isError || node.isMissing ? [node, ...inner] : inner;
}

/** The damage around the place `at` in the text of one item, where our parser has stopped. */
export function damageAround(text: string, at: number): Damage {
  const root = rootOf(MENDED, text);
  const constructs: Stretch[] = [];
  for (let node = root?.descendantForIndex(at, at + 1); node; node = node.parent) {
    if (node.isNamed && LISTS.has(node.parent?.type ?? "")) {
      const next = node.nextSibling;
      constructs.push({ start: node.startIndex, end: next?.type === "," ? next.endIndex : node.endIndex });
    }
  }
  // The two parsers stop within a line of each other.
  const { row } = pointAt(text, at);
  const flaws = (root ? flawsIn(root) : []).filter(
    ({ startPosition, endPosition }) => startPosition.row <= row + 1 && endPosition.row >= row - 1,
  );
  return {
    missing: flaws
      .filter(({ isMissing }) => isMissing)
      .map(({ startIndex, isNamed, type }) => ({ at: startIndex, token: isNamed ? "_" : type })),
    errors: flaws.filter(({ isError }) => isError).map(stretchOf),
    constructs,
  };
}
