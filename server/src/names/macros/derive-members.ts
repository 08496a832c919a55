// The source of the members that each derive writes. `$n` stands for the type of the n-th field of the whole type.
import { nth } from "../../../../shared/src/util";
import type { Expr } from "../../syntax/ast";
import { reject, unsupported } from "../../syntax/diagnostic";
import type { Span } from "../../syntax/span";
import { findAttribute } from "../attributes/cfg";
import type { AdtDef, VariantDef } from "../defs";
import { narrower } from "../resolve/globs";
import type { CrateSource } from "../source";

export const MODEL = "::creusot_std::model::DeepModel";
const CLONE = "::std::clone::Clone";
const DEFAULT = "::std::default::Default";
const PARTIAL_EQ = "::std::cmp::PartialEq";
const PARTIAL_ORD = "::std::cmp::PartialOrd";
const ORD = "::std::cmp::Ord";
const PARTIAL_ORD_LOGIC = "::creusot_std::logic::PartialOrdLogic";
const ORD_LOGIC = "::creusot_std::logic::OrdLogic";
const ORDERING = "::std::cmp::Ordering";
const OPTION = "::std::option::Option";

export interface Subject {
  readonly adt: AdtDef;
  readonly source: CrateSource;
  /** Whether `Copy` is derived in the same attribute or an earlier one. The compiler knows of no later one. */
  readonly followsCopy: boolean;
  /** The path of the type that a derived `DeepModel` maps to. */
  readonly model: string;
  readonly hasModel: boolean;
  /** Whether the type of the model is derived too, so that it can be given an order. */
  readonly ordersModel: boolean;
  /** Whether this is Creusot's derive of the name, and not the compiler's. */
  readonly isCreusots: boolean;
  readonly span: Span;
}

export interface Recipe {
  readonly trait: string;
  /** The bounds for each type parameter, if not just the trait. */
  readonly bounds?: (subject: Subject) => readonly string[];
  readonly members: (subject: Subject) => string;
}

/** Makes a piece of source for a field from its index and its type. */
type PerField = (index: number, type: string) => string;

function perField(variant: VariantDef, make: PerField): string[] {
  const before = variant.adt.variants.slice(0, variant.index).reduce((count, { fields }) => count + fields.length, 0);
  return variant.fields.map(({ index }) => make(index, `$${before + index} `));
}

/** A pattern or a value of the variant. */
function shape(variant: VariantDef, make: PerField, type: string = "Self"): string {
  const path = variant.adt.ast.kind === "enum" ? `${type}::r#${variant.name}` : type;
  const parts = perField(variant, make);
  const named = variant.fields.map(({ name, index }) => `${/^\d/.test(name) ? "" : "r#"}${name}: ${parts[index]}`);
  return `${path} { ${named.join(", ")} }`;
}

function bound(variant: VariantDef, prefix: string): string {
  // A bare name would mean the user's constant, if one had it.
  return shape(variant, (index) => `${prefix}_${index} @ _`);
}

function all(parts: readonly string[]): string {
  return parts.length > 0 ? parts.join(" && ") : "true";
}

/** A match on `self`, which binds the fields to `self_0` and so on. */
function matchSelf({ adt }: Subject, scrutinee: string, arm: (variant: VariantDef) => string): string {
  if (adt.variants.length === 0) return `match ${scrutinee === "self" ? "*self" : scrutinee} {}`;
  return `match ${scrutinee} { ${adt.variants.map((variant) => `${bound(variant, "self")} => ${arm(variant)}`).join(", ")} }`;
}

/** A match on two values of the same variant, which binds the fields of the second to `other_0` and so on. */
function matchPair({ adt }: Subject, pair: string, arm: (variant: VariantDef) => string, otherwise: string): string {
  const arms = adt.variants.map(
    (variant) => `(${bound(variant, "self")}, ${bound(variant, "other")}) => ${arm(variant)}`,
  );
  return `match (${pair}) { ${[...arms, ...(arms.length === 1 ? [] : [`_ => ${otherwise}`])].join(", ")} }`;
}

/** In an enum with more variants, a goal for each pair of them would be too many. */
const MOST_VARIANTS = 12;

function isLarge({ adt }: Subject): boolean {
  return adt.variants.length > MOST_VARIANTS;
}

/** `matchPair`, where the variants without fields are left to `otherwise` too. */
function matchFields({ adt }: Subject, pair: string, arm: (variant: VariantDef) => string, otherwise: string): string {
  const arms = adt.variants
    .filter(({ fields }) => fields.length > 0)
    .map((variant) => `(${bound(variant, "self")}, ${bound(variant, "other")}) => ${arm(variant)}, `);
  return `match (${pair}) { ${arms.join("")}_ => ${otherwise} }`;
}

/** The contract of a comparison, which for a large enum is not split into goals. */
function statePair(subject: Subject, arm: (variant: VariantDef) => string, small: string, large: string): string {
  const pair = "*self, *other";
  return isLarge(subject)
    ? `(false || ${matchFields(subject, pair, arm, large)})`
    : matchPair(subject, pair, arm, small);
}

function clone(subject: Subject): string {
  const { adt, followsCopy } = subject;
  // For a `Copy` type with no parameters, the compiler's derive copies, and calls no field's `clone`.
  const isPlain = adt.ast.generics.params.every((param) => param.kind !== "type");
  if (adt.ast.kind === "union" || (followsCopy && isPlain && !subject.isCreusots)) {
    return "#[ensures(result == *self)] fn clone(&self) -> Self { *self }";
  }
  const cloned = (variant: VariantDef): string =>
    all(perField(variant, (i, type) => `<${type} as ${CLONE}>::clone.postcondition((&self_${i},), other_${i})`));
  const body = matchSelf(subject, "self", (variant) => shape(variant, (i) => `${CLONE}::clone(self_${i})`));
  return `#[ensures(${matchPair(subject, "*self, result", cloned, "false")})] fn clone(&self) -> Self { ${body} }`;
}

/** The variant that a derived `Default` gives. */
export function defaultVariant({ adt, source, span }: Subject): VariantDef {
  return (
    adt.variants.find((each) => adt.ast.kind !== "enum" || findAttribute(each.ast.attributes, "default", source)) ??
    reject(span, "E0665", "to derive `Default`, mark one variant `#[default]`")
  );
}

function defaultValue(subject: Subject): string {
  const { adt } = subject;
  const variant = defaultVariant(subject);
  const defaults = all(perField(variant, (i, type) => `<${type} as ${DEFAULT}>::default.postcondition((), self_${i})`));
  const others = adt.variants.length > 1 ? ", _ => false" : "";
  return `#[ensures(match result { ${bound(variant, "self")} => ${defaults}${others} })]
    fn default() -> Self { ${shape(variant, () => `${DEFAULT}::default()`)} }`;
}

/** With a deep model the contract is the trait's. Without one, it is told in terms of the fields' own comparisons. */
function equality(subject: Subject): string {
  const answers = (variant: VariantDef, answer: boolean): string[] =>
    perField(
      variant,
      (i, type) => `<${type} as ${PARTIAL_EQ}>::eq.postcondition((&self_${i}, &other_${i}), ${answer})`,
    );
  const byFields = (equal: string): string =>
    statePair(
      subject,
      (variant) =>
        `if ${equal} { ${all(answers(variant, true))} } else { ${answers(variant, false).join(" || ") || "false"} }`,
      `!${equal}`,
      `${equal} == (*self == *other)`,
    );
  const contract = (equal: string): string =>
    subject.hasModel ? `${equal} == (${MODEL}::deep_model(*self) == ${MODEL}::deep_model(*other))` : byFields(equal);
  const body = matchPair(
    subject,
    "self, other",
    (variant) => all(perField(variant, (i) => `${PARTIAL_EQ}::eq(self_${i}, other_${i})`)),
    "false",
  );
  return `#[ensures(${contract("result")})] fn eq(&self, other: &Self) -> bool { ${body} }
    #[ensures(${contract("(!result)")})] fn ne(&self, other: &Self) -> bool { !${PARTIAL_EQ}::eq(self, other) }`;
}

function discriminantOf(expr: Expr): bigint {
  if (expr.kind === "literal" && expr.literal.kind === "int") return expr.literal.value;
  if (expr.kind === "unary" && expr.op === "-") return -discriminantOf(expr.operand);
  return unsupported(expr.span, "deriving an order is supported only where each written discriminant is a literal");
}

/** The number by which variants are ordered. */
function rank({ adt }: Subject, value: string): string {
  let next = 0n;
  const numbers = adt.variants.map(({ ast }) => {
    const number = ast.discriminant ? discriminantOf(ast.discriminant) : next;
    next = number + 1n;
    return number;
  });
  const sorted = numbers.toSorted((a, b) => (a < b ? -1 : a > b ? 1 : 0));
  const position = ({ index }: VariantDef): number => sorted.indexOf(nth(numbers, index));
  return `(match ${value} { ${adt.variants.map((variant) => `${shape(variant, () => "_")} => ${position(variant)}usize`).join(", ")} })`;
}

/** Lexicographic comparison. `wrap` makes the method's result from an `Ordering`. */
function ordering(
  subject: Subject,
  trait: string,
  method: string,
  wrap: (order: string) => string,
): { body: string; byFields: (result: string) => string } {
  const [less, equal, greater] = ["Less", "Equal", "Greater"].map((name) => wrap(`${ORDERING}::${name}`));
  const [own, others] = [rank(subject, "*self"), rank(subject, "*other")];
  const byRank = `if ${own} < ${others} { ${less} } else { ${greater} }`;
  // Told that the code and the contract agree on each rank, the solver need not try every pair.
  const named = (name: string, value: string): string =>
    `let ${name} @ _ = ${value}; ::creusot_std::prelude::proof_assert!(${name} == ${value});`;
  const threeWay = (a: string, b: string): string =>
    `if ${a} < ${b} { ${less} } else if ${a} == ${b} { ${equal} } else { ${greater} }`;
  const stepwise = `{ ${named("self_rank", own)} ${named("other_rank", others)} ${threeWay("self_rank", "other_rank")} }`;
  const compare = (variant: VariantDef): string =>
    perField(variant, (i) => `${trait}::${method}(self_${i}, other_${i})`).reduceRight(
      (rest, call) => `match ${call} { ${equal} => ${rest}, order @ _ => order }`,
      `${equal}`,
    );
  const told = (variant: VariantDef, result: string): string =>
    perField(
      variant,
      (i, type) => `<${type} as ${trait}>::${method}.postcondition((&self_${i}, &other_${i}), `,
    ).reduceRight(
      (rest, call) => `(${call}${equal}) && ${rest} || ${result} != ${equal} && ${call}${result}))`,
      `${result} == ${equal}`,
    );
  const pair = "self, other";
  return {
    body: isLarge(subject) ? matchFields(subject, pair, compare, stepwise) : matchPair(subject, pair, compare, byRank),
    byFields: (result) =>
      statePair(
        subject,
        (variant) => told(variant, result),
        `${result} == (${byRank})`,
        `${result} == (${threeWay(own, others)})`,
      ),
  };
}

function partialOrder(subject: Subject): string {
  const some = (order: string): string => `${OPTION}::Some(${order})`;
  const { body, byFields } = ordering(subject, PARTIAL_ORD, "partial_cmp", some);
  const operators = Object.entries({
    lt: ["Less"],
    le: ["Less", "Equal"],
    gt: ["Greater"],
    ge: ["Greater", "Equal"],
  }).map(([name, orders]) => {
    const test = (value: string): string =>
      `match ${value} { ${orders.map((order) => some(`${ORDERING}::${order}`)).join(" | ")} => true, _ => false }`;
    return `#[ensures(exists<order: ${OPTION}<${ORDERING}>> (${byFields("order")}) && result == (${test("order")}))]
      fn ${name}(&self, other: &Self) -> bool { ${test(`${PARTIAL_ORD}::partial_cmp(self, other)`)} }`;
  });
  return `#[ensures(${byFields("result")})] fn partial_cmp(&self, other: &Self) -> ${OPTION}<${ORDERING}> { ${body} } ${operators.join(" ")}`;
}

function totalOrder(subject: Subject): string {
  const { body, byFields } = ordering(subject, ORD, "cmp", (order) => order);
  return `#[ensures(${byFields("result")})] fn cmp(&self, other: &Self) -> ${ORDERING} { ${body} }`;
}

/** A body that reads the fields is visible wherever all of them are. */
function openness({ visibility, variants, crate }: AdtDef): string {
  const reach = variants.reduce((narrowest, variant) => narrower(narrowest, variant.visibility), visibility);
  return reach === "public" ? "open" : reach === crate.root ? "open(crate)" : "open(self)";
}

function deepModel(subject: Subject): string {
  const { adt, model } = subject;
  const args = adt.ast.generics.params.map((param) => param.ident.name).join(", ");

  const body = matchSelf(subject, "(self)", (variant) =>
    shape(variant, (i) => `${MODEL}::deep_model(self_${i})`, model),
  );
  return `type DeepModelTy = ${model}${args ? `<${args}>` : ""};
    #[logic(${openness(adt)})] fn deep_model(self) -> <Self as ${MODEL}>::DeepModelTy { ${body} }`;
}

/** The trait's contract speaks of deep models, so a type that has one needs them for its parameters too. */
function withModel(trait: string, order?: string): Recipe["bounds"] {
  return ({ hasModel, ordersModel }) =>
    hasModel ? [trait, order && ordersModel ? orderedModel(order) : MODEL] : [trait];
}

export function orderedModel(order: string): string {
  return `${MODEL}<DeepModelTy: ${order}>`;
}

/** A derived model is ordered as its type is: by variant, then field by field. The laws are proved, not assumed. */
function modelOrder(subject: Subject): string {
  const less = (variant: VariantDef): string =>
    variant.fields.reduceRight(
      (rest, { index: i }) => `(self_${i} < other_${i} || self_${i} == other_${i} && ${rest})`,
      "false",
    );
  const body = matchPair(subject, "self, other", less, `${rank(subject, "self")} < ${rank(subject, "other")}`);
  return `#[logic(${openness(subject.adt)})] fn lt_log(self, other: Self) -> bool { ${body} } ::creusot_std::partial_ord_laws_impl! {}`;
}

const TOTAL_ORDER =
  "#[logic(law)] #[ensures(self < other || self == other || other < self)] fn lt_log_total(self, other: Self) {}";

/** What a derive adds for the type that a derived `DeepModel` declares. */
export const MODEL_DERIVES: ReadonlyMap<string, Recipe> = new Map<string, Recipe>([
  ["PartialOrd", { trait: PARTIAL_ORD_LOGIC, members: modelOrder }],
  ["Ord", { trait: ORD_LOGIC, members: () => TOTAL_ORDER }],
]);

const nothing = (): string => "";

export const DERIVES: ReadonlyMap<string, Recipe> = new Map<string, Recipe>([
  ["Clone", { trait: CLONE, members: clone }],
  ["Copy", { trait: "::std::marker::Copy", members: nothing }],
  ["Debug", { trait: "::std::fmt::Debug", members: nothing }],
  ["Hash", { trait: "::std::hash::Hash", members: nothing }],
  [
    "Default",
    {
      trait: DEFAULT,
      bounds: (subject) => (subject.adt.ast.kind === "enum" && !subject.isCreusots ? [] : [DEFAULT]),
      members: defaultValue,
    },
  ],
  ["PartialEq", { trait: PARTIAL_EQ, bounds: withModel(PARTIAL_EQ), members: equality }],
  ["Eq", { trait: "::std::cmp::Eq", bounds: withModel("::std::cmp::Eq"), members: nothing }],
  ["PartialOrd", { trait: PARTIAL_ORD, bounds: withModel(PARTIAL_ORD, PARTIAL_ORD_LOGIC), members: partialOrder }],
  ["Ord", { trait: ORD, bounds: withModel(ORD, ORD_LOGIC), members: totalOrder }],
  ["DeepModel", { trait: MODEL, members: deepModel }],
]);
