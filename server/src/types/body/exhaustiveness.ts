// Checks that a `match` covers every value and that other patterns cannot fail, by Maranget's usefulness algorithm.
// Later stages treat the end of a `match` as unreachable, so a missed case here would be a proof of anything.
import { must, nth } from "../../../../shared/src/util";
import { type ConstDef, type FnDef, type VariantDef, canSee } from "../../names/defs";
import { reject, unsupported } from "../../syntax/diagnostic";
import type { Span } from "../../syntax/span";
import { builtinOf } from "../lang";
import { substitute, tyKey } from "../subst";
import type { Body, Expr, Pattern } from "../tree";
import type { Ty } from "../ty";
import type { Types } from "../types";
import { walk } from "./walk";

/** Exhaustiveness is NP-hard, so the search is bounded. */
const MAX_STEPS = 1_000_000;

/** One way to build a value. `variant` is missing for a tuple, and `open` stands for this length and all above. */
type Constructor =
  | { readonly kind: "fields"; readonly variant?: VariantDef }
  | { readonly kind: "deref" }
  | { readonly kind: "range"; readonly low: bigint; readonly high: bigint }
  | { readonly kind: "slice"; readonly length: number; readonly open: boolean };

/** `undefined` matches anything. */
type Cell = Pattern | undefined;
type Row = readonly Cell[];

interface Column {
  readonly ty: Ty;
  /** Behind a reference Rust does not take a type without values for granted. */
  readonly owned: boolean;
}

type Range = readonly [low: bigint, high: bigint];

function rangesOf(ty: Ty): readonly Range[] | undefined {
  if (ty.kind === "bool") return [[0n, 1n]];
  if (ty.kind === "int") return [[ty.type.min, ty.type.max]];
  if (ty.kind !== "char") return undefined;
  return [
    [0n, 0xd7ffn],
    [0xe000n, 0x10ffffn],
  ];
}

/** Replaces a binding at the head of a row by its subpattern, and an or-pattern by a row for each alternative. */
function expand(row: Row): readonly Row[] {
  const head = row[0];
  if (head?.kind === "wild") return [[undefined, ...row.slice(1)]];
  if (head?.kind === "bind") return expand([head.sub, ...row.slice(1)]);
  if (head?.kind === "or") return head.alternatives.flatMap((each) => expand([each, ...row.slice(1)]));
  return [row];
}

/** Cuts the values of a scalar type into ranges that each pattern either contains or misses entirely. */
function splitRanges(domain: readonly Range[], heads: readonly Pattern[]): Constructor[] {
  const cuts = new Set(heads.flatMap((head) => (head.kind === "range" ? [head.low, head.high + 1n] : [])));
  const sorted = [...cuts].sort((a, b) => (a < b ? -1 : 1));
  return domain.flatMap(([low, high]) => {
    const starts = [low, ...sorted.filter((cut) => cut > low && cut <= high)];
    return starts.map((start, i): Constructor => ({
      kind: "range",
      low: start,
      high: (starts[i + 1] ?? high + 1n) - 1n,
    }));
  });
}

/** No pattern tells apart the lengths from some bound on, so one open length stands for them all. */
function splitLengths(ty: Ty, heads: readonly Pattern[]): Constructor[] {
  let [fixed, prefix, suffix] = [0, 0, 0];
  for (const head of heads) {
    if (head.kind !== "slice") continue;
    if (head.rest) [prefix, suffix] = [Math.max(prefix, head.prefix.length), Math.max(suffix, head.suffix.length)];
    else fixed = Math.max(fixed, head.prefix.length + head.suffix.length + 1);
  }
  const bound = Math.max(fixed, prefix + suffix);
  if (ty.kind === "array" && ty.length.kind === "const") {
    const length = Number(ty.length.value);
    return [length < bound ? { kind: "slice", length, open: false } : { kind: "slice", length: bound, open: true }];
  }
  return Array.from({ length: bound + 1 }, (_, length) => ({ kind: "slice", length, open: length === bound }));
}

/** The patterns that `head` puts on the fields of `constructor`, or `undefined` when it does not match it. */
function specialise(head: Cell, constructor: Constructor, arity: number): Row | undefined {
  if (head === undefined) return Array<Cell>(arity).fill(undefined);
  if (constructor.kind === "fields") {
    return head.kind === "tuple" || (head.kind === "variant" && head.variant === constructor.variant)
      ? head.fields
      : undefined;
  }
  if (constructor.kind === "deref") return head.kind === "deref" ? [head.inner] : undefined;
  if (constructor.kind === "range") {
    return head.kind === "range" && head.low <= constructor.low && constructor.high <= head.high ? [] : undefined;
  }
  if (head.kind !== "slice") return undefined;
  const gap = constructor.length - head.prefix.length - head.suffix.length;
  if (gap < 0 || (!head.rest && (gap > 0 || constructor.open))) return undefined;
  return [...head.prefix, ...Array<Cell>(gap).fill(undefined), ...head.suffix];
}

function showScalar(value: bigint, ty: Ty): string {
  if (ty.kind === "bool") return String(value === 1n);
  if (ty.kind === "char") return `'\\u{${value.toString(16)}}'`;
  if (ty.kind === "int" && value === ty.type.max) return `${ty.type.name}::MAX`;
  return ty.kind === "int" && ty.type.signed && value === ty.type.min ? `${ty.type.name}::MIN` : String(value);
}

function show(constructor: Constructor, ty: Ty, fields: readonly string[]): string {
  switch (constructor.kind) {
    case "deref":
      return `${ty.kind === "ref" ? (ty.mutable ? "&mut " : "&") : ""}${nth(fields, 0)}`;
    case "range": {
      const [low, high] = [showScalar(constructor.low, ty), showScalar(constructor.high, ty)];
      return low === high || ty.kind === "bool" ? low : `${low}..=${high}`;
    }
    case "slice":
      return `[${[...fields, ...(constructor.open ? [".."] : [])].join(", ")}]`;
    case "fields": {
      const { variant } = constructor;
      if (!variant) return `(${fields.join(", ")})`;
      const qualified = variant.adt.ast.kind === "enum" && !variant.crate.isLibrary;
      const name = qualified ? `${variant.adt.name}::${variant.name}` : variant.name;
      if (variant.ast.shape === "unit") return name;
      if (variant.ast.shape === "tuple") return `${name}(${fields.join(", ")})`;
      return `${name} { ${variant.fields.map((field, i) => `${field.name}: ${nth(fields, i)}`).join(", ")} }`;
    }
  }
}

class Search {
  private steps = 0;

  constructor(
    private readonly types: Types,
    private readonly owner: FnDef | ConstDef,
    private readonly span: Span,
    /** Logic has values of every type. */
    private readonly inLogic = false,
  ) {}

  /** A value of the type that none of the patterns matches, written as a pattern. */
  uncovered(patterns: readonly Pattern[], ty: Ty): string | undefined {
    const rows = patterns.map((pattern) => [pattern]);
    return this.missing(rows, [{ ty, owned: true }])?.[0];
  }

  private missing(matrix: readonly Row[], columns: readonly Column[]): readonly string[] | undefined {
    if ((this.steps += matrix.length + 1) > MAX_STEPS)
      unsupported(this.span, "these patterns are too complex to check");
    if (matrix.some((row) => row.every((cell) => cell === undefined || cell.kind === "wild"))) return undefined;
    const [column, ...others] = columns;
    if (column === undefined) return [];
    if (column.owned && this.isEmpty(column.ty, new Set())) return undefined;
    const rows = matrix.flatMap(expand);
    const heads = rows.flatMap((row) => row[0] ?? []);
    const withoutColumn = (shown: string): readonly string[] | undefined => {
      const wild = rows.filter((row) => row[0] === undefined).map((row) => row.slice(1));
      const rest = this.missing(wild, others);
      return rest && [shown, ...rest];
    };
    const constructors = heads.length === 0 ? undefined : this.constructors(column, heads);
    if (constructors === undefined) return withoutColumn("_");
    const cases = constructors.map((constructor) => ({ constructor, fields: this.fields(constructor, column) }));
    // Only the wildcard rows match a constructor that no pattern names, and they match the others as well.
    const unnamed = cases.find(
      ({ constructor, fields }) =>
        !heads.some((head) => specialise(head, constructor, fields.length)) &&
        !fields.some((field) => field.owned && this.isEmpty(field.ty, new Set())),
    );
    if (unnamed)
      return withoutColumn(show(unnamed.constructor, column.ty, Array<string>(unnamed.fields.length).fill("_")));
    for (const { constructor, fields } of cases) {
      const specialised = rows.flatMap((row) => {
        const cells = specialise(row[0], constructor, fields.length);
        return cells ? [[...cells, ...row.slice(1)]] : [];
      });
      const found = this.missing(specialised, [...fields, ...others]);
      if (found) return [show(constructor, column.ty, found.slice(0, fields.length)), ...found.slice(fields.length)];
    }
    return undefined;
  }

  /** `undefined` for a type that only a wildcard covers, such as `str` or `Int`. */
  private constructors({ ty }: Column, heads: readonly Pattern[]): readonly Constructor[] | undefined {
    if (heads.some((head) => head.kind === "deref")) return [{ kind: "deref" }];
    if (ty.kind === "tuple") return [{ kind: "fields" }];
    if (ty.kind === "slice" || ty.kind === "array") return splitLengths(ty, heads);
    if (ty.kind === "adt" && heads.some((head) => head.kind === "variant")) {
      return ty.def.variants.map((variant) => ({ kind: "fields", variant }));
    }
    const domain = rangesOf(ty);
    return domain && splitRanges(domain, heads);
  }

  private fields(constructor: Constructor, { ty, owned }: Column): readonly Column[] {
    switch (constructor.kind) {
      case "range":
        return [];
      case "deref": {
        const to = ty.kind === "ref" ? ty.to : ty.kind === "adt" ? ty.args[0] : undefined;
        return [{ ty: must(to, "a pointer under a dereferencing pattern"), owned: false }];
      }
      case "slice":
        return "element" in ty ? Array<Column>(constructor.length).fill({ ty: ty.element, owned }) : [];
      case "fields": {
        const tys = constructor.variant
          ? this.fieldTypes(constructor.variant, ty)
          : "elements" in ty
            ? ty.elements
            : [];
        return tys.map((field) => ({ ty: field, owned }));
      }
    }
  }

  private fieldTypes(variant: VariantDef, ty: Ty): readonly Ty[] {
    const substitution = this.types.substitution(variant.adt, ty.kind === "adt" ? ty.args : []);
    const env = this.types.env(this.owner);
    return variant.fields.map((field) => env.normalize(substitute(this.types.fieldType(field), substitution)));
  }

  /** Whether the type visibly has no value. Private fields do not count, as in Rust. */
  private isEmpty(ty: Ty, open: ReadonlySet<string>): boolean {
    if (this.inLogic) return false;
    if (ty.kind === "never") return true;
    if (ty.kind === "tuple") return ty.elements.some((element) => this.isEmpty(element, open));
    if (ty.kind === "array")
      return ty.length.kind === "const" && ty.length.value > 0n && this.isEmpty(ty.element, open);
    if (ty.kind !== "adt" || ty.def.ast.kind === "union" || builtinOf(ty) !== undefined) return false;
    if (open.has(tyKey(ty))) return false;
    const inner = new Set([...open, tyKey(ty)]);
    return ty.def.variants.every((variant) =>
      variant.fields.some(
        (field) =>
          canSee(this.owner.scope, field.visibility) &&
          this.isEmpty(nth(this.fieldTypes(variant, ty), field.index), inner),
      ),
    );
  }
}

/** Whether the patterns also cover the values that only logic has, which hold one of an empty type. */
export function coversLogic(types: Types, owner: FnDef | ConstDef, patterns: readonly Pattern[]): boolean {
  const { span, ty } = nth(patterns, 0);
  return new Search(types, owner, span, true).uncovered(patterns, ty) === undefined;
}

function checkIrrefutable(types: Types, owner: FnDef | ConstDef, pattern: Pattern, advice: string): void {
  if (pattern.kind === "wild" || (pattern.kind === "bind" && !pattern.sub)) return;
  const missing = new Search(types, owner, pattern.span).uncovered([pattern], pattern.ty);
  if (missing !== undefined) reject(pattern.span, "E0005", `this pattern does not match \`${missing}\`; ${advice}`);
}

const IN_PARAMETER = "bind the parameter to a name and `match` on it";

/** Checks every pattern in and below `expr`, closures and logic included. Throws a `Refusal`. */
export function checkPatternsIn(types: Types, owner: FnDef | ConstDef, expr: Expr): void {
  walk(expr, (at) => {
    if (at.kind === "match") {
      // A guard may fail, so its arm covers nothing.
      const patterns = at.arms.filter((arm) => !arm.guard).map((arm) => arm.pattern);
      const { span, ty } = at.scrutinee;
      const missing = new Search(types, owner, span).uncovered(patterns, at.arms[0]?.pattern.ty ?? ty);
      if (missing !== undefined)
        reject(span, "E0004", `this \`match\` does not cover \`${missing}\`; add an arm for it`);
    } else if (at.kind === "block") {
      for (const each of at.statements) {
        if (each.kind === "let" && !each.else)
          checkIrrefutable(types, owner, each.pattern, "use `let else` or `if let`");
      }
    } else if (at.kind === "closure" || at.kind === "mapping") {
      const params = at.kind === "closure" ? at.closure.params : [at.param];
      for (const param of params) checkIrrefutable(types, owner, param, IN_PARAMETER);
    }
  });
}

/** Checks the parameters and every pattern of a body. Throws a `Refusal`. */
export function checkPatterns(types: Types, body: Body): void {
  for (const param of body.params) checkIrrefutable(types, body.def, param, IN_PARAMETER);
  checkPatternsIn(types, body.def, body.value);
}
