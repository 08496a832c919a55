// `#[derive]`: writes each impl as source with a contract, so that it is proved like the user's own code.
import { lazy, nth } from "../../../../shared/src/util";
import type * as ast from "../../syntax/ast";
import { parseAll } from "../../syntax/parse/cursor";
import { reject } from "../../syntax/diagnostic";
import { parseSimplePath } from "../../syntax/parse/attributes";
import { parseItems } from "../../syntax/parse/items";
import { parsePath, parseType, pathOf } from "../../syntax/parse/types";
import type { Span } from "../../syntax/span";
import { quote, stringOf } from "../../syntax/tokens";
import { activeAttributes, findAttribute, plainName } from "../attributes/cfg";
import type { AdtDef, ImplDef } from "../defs";
import {
  defaultVariant,
  DERIVES,
  MODEL,
  MODEL_DERIVES,
  orderedModel,
  type Recipe,
  type Subject,
} from "./derive-members";
import { type MacroOrigin, macroOrigin } from "./macro-origin";
import type { Module } from "../modules";
import { settled } from "../resolve/settled";
import { hasKnownDerive, knownImpls } from "./known-derives";

/** The arguments that name a list of parameters, as in `Pair<'a, T, N>`. */
export function argumentsOf({ params }: ast.Generics): ast.GenericArg[] {
  return params.map(({ kind, ident }) =>
    kind === "lifetime"
      ? { kind, lifetime: ident }
      : { kind: "type", type: { kind: "path", path: pathOf(ident), span: ident.span } },
  );
}

function parsed(source: string, span: Span, parts: readonly (readonly ast.Token[])[] = []): ast.Path {
  return parseAll(quote(source, span, parts), "program", span, (p) => parsePath(p, "type"));
}

/** The types such as `I::Item` within a type, which the compiler's derives bound as they bound the parameters. */
function projectionsIn(type: ast.Type, generics: ast.Generics): ast.Type[] {
  const within = (inner: ast.Type): ast.Type[] => projectionsIn(inner, generics);
  if (type.kind === "ref" || type.kind === "pointer") return within(type.to);
  if (type.kind === "slice" || type.kind === "array") return within(type.element);
  if (type.kind === "tuple") return type.elements.flatMap(within);
  if (type.kind !== "path") return [];
  const { segments, qualifier } = type.path;
  const root =
    qualifier?.self.kind === "path" ? qualifier.self.path.segments[0] : segments.length > 1 ? segments[0] : undefined;
  if (generics.params.some(({ ident }) => ident.name === root?.ident.name)) return [type];
  return segments.flatMap(({ args = [] }) => args.flatMap((arg) => (arg.kind === "type" ? within(arg.type) : [])));
}

function bounded({ ast: { generics }, variants }: AdtDef, traits: readonly string[], span: Span): ast.Generics {
  const bounds = traits.map((trait): ast.Bound => ({
    kind: "trait",
    path: parsed(trait, span),
    maybe: false,
    binder: [],
  }));
  const params = generics.params.map((param): ast.GenericParam => {
    if (param.kind === "lifetime") return param;
    return param.kind === "type"
      ? { ...param, bounds: [...param.bounds, ...bounds], default: undefined }
      : { ...param, default: undefined };
  });
  const projections = variants.flatMap(({ fields }) =>
    fields.flatMap((field) => projectionsIn(field.ast.type, generics)),
  );
  return {
    params,
    where: [...generics.where, ...projections.map((type) => ({ kind: "type", binder: [], type, bounds }) as const)],
  };
}

/** An impl for the type that `ident` names. Its bounds and members are made on first use. */
function implFor(
  ident: ast.Ident,
  trait: ast.Path,
  span: Span,
  generics: () => ast.Generics,
  args: readonly ast.GenericArg[],
  members: () => ast.Token[],
): ast.ImplItem {
  const items = lazy(() => parseAll(members(), "program", span, parseItems));
  const ownGenerics = lazy(generics);
  const path = { global: false, segments: [args.length > 0 ? { ident, args } : { ident }], span };
  return {
    kind: "impl",
    attributes: [],
    visibility: { kind: "private" },
    span,
    modifiers: [],
    trait,
    self: { kind: "path", path, span },
    get generics(): ast.Generics {
      return ownGenerics();
    },
    get items(): readonly ast.Item[] {
      return items();
    },
  };
}

/** The type that `#[derive(DeepModel)]` declares: the same shape, with each field replaced by its model. */
function modelType(adt: AdtDef, ident: ast.Ident): ast.AdtItem {
  const { span } = ident;
  const variants = adt.variants.map((variant): ast.Variant => {
    const fields = variant.fields.map(({ ast: field }): ast.Field => {
      const typeTokens = quote(`<$0 as ${MODEL}>::DeepModelTy`, span, [field.typeTokens]);
      return { ...field, attributes: [], typeTokens, type: parseAll(typeTokens, "program", span, parseType) };
    });
    return {
      attributes: [],
      ident: adt.ast.kind === "enum" ? variant.ast.ident : ident,
      shape: variant.ast.shape,
      fields,
    };
  });
  return { ...adt.ast, attributes: [], ident, generics: bounded(adt, [MODEL], span), variants };
}

/** The name of the type, if this is an impl of `DeepModel`. */
export function modelledType({ ast: { trait, self } }: ImplDef): string | undefined {
  const isModel = trait?.segments.at(-1)?.ident.name === "DeepModel";
  return isModel && self.kind === "path" ? self.path.segments.at(-1)?.ident.name : undefined;
}

interface Request extends MacroOrigin {
  readonly span: Span;
  /** Which of the type's `derive` attributes has it. */
  readonly position: number;
}

function recipeOf({ ast }: AdtDef, { name, crate }: Request): Recipe | undefined {
  const isRefused = crate === "unseen" || (ast.kind === "union" && name !== "Copy" && name !== "Clone");
  return isRefused ? undefined : DERIVES.get(name);
}

/** A name that std has no derive of may come from a `#[macro_use] extern crate`, or from a glob. */
function deriveOrigin(scope: Module, path: readonly ast.Ident[]): MacroOrigin {
  const origin = macroOrigin(scope, path);
  const { name } = origin;
  if (origin.crate !== "std" || DERIVES.has(name)) return origin;
  const crates = settled(scope.crate.root, "macro uses", () => scope.crate.macroUses).map(({ def }) => def.name);
  const globs = settled(scope, "glob starts", () => scope.globs.map(({ path }) => path[0]?.name ?? ""));
  return { name, crate: "unseen", from: [...crates, ...globs].find((each) => hasKnownDerive(each, name)) };
}

/** The items that the derives of a type stand for. An unknown derive adds none, and marks the module as incomplete. */
export function derive(scope: Module, adt: AdtDef, hasWrittenModel: boolean): ast.Item[] {
  const { source } = scope.crate;
  const requests: Request[] = activeAttributes(adt.ast.attributes, source)
    .filter((attribute) => plainName(attribute) === "derive")
    .flatMap(({ tokens, span }, position) =>
      parseAll(tokens, "program", span, (p) => p.commaList(parseSimplePath)).map((path) => {
        const { name, span } = nth(path, -1);
        return { ...(scope.crate.isLibrary ? { name, crate: "std" } : deriveOrigin(scope, path)), span, position };
      }),
    );
  for (const { name, from = "" } of requests.filter((request) => !recipeOf(adt, request))) {
    if (!hasKnownDerive(from, name))
      scope.hidden ??= `\`#[derive(${name})]\`, which Portent cannot expand, may define it`;
    scope.unknownDerives.add(adt);
  }
  const key = [hasWrittenModel, ...requests.map(({ name, crate, from }) => `${crate} ${from} ${name}`)].join();
  return scope.keep("derives", adt, key, () => derivedItems(adt, requests, hasWrittenModel));
}

function derivedItems(adt: AdtDef, requests: readonly Request[], hasWrittenModel: boolean): ast.Item[] {
  const { source } = adt.crate;
  const known = requests.filter(({ crate }) => crate !== "unseen");
  const names = new Set(known.map(({ name }) => name));
  const written = findAttribute(adt.ast.attributes, "DeepModelTy", source);
  const given =
    written && (stringOf(written.tokens) ?? reject(written.span, "attribute", 'expected `#[DeepModelTy = "Name"]`'));
  const model = given ?? `${adt.name}DeepModel`;
  const args = argumentsOf(adt.ast.generics);
  const ordersModel = names.has("DeepModel") && given === undefined;
  const hasModel = names.has("DeepModel") || hasWrittenModel;
  return requests.flatMap((request): ast.Item[] => {
    const { name, crate, span, position } = request;
    const recipe = recipeOf(adt, request);
    if (!recipe) {
      return knownImpls(adt, name, request.from).map(({ trait, type = [], members }) => {
        const written = (): ast.Token[] => quote(members ?? "", span, [type]);
        const generics = (): ast.Generics => bounded(adt, [], span);
        const impl = implFor({ name: adt.name, span }, parsed(trait, span, [type]), span, generics, args, written);
        return Object.assign(impl, members === undefined ? { isUnseen: true } : {});
      });
    }
    const followsCopy = known.some((other) => other.name === "Copy" && other.position <= position);
    const isCreusots = crate === "creusot";
    const subject: Subject = { adt, source, followsCopy, model, hasModel, ordersModel, isCreusots, span };
    if (name === "Default") defaultVariant(subject);
    const types = adt.variants.flatMap((variant) => variant.fields.map((field) => field.ast.typeTokens));
    // In a lazy crate nothing is known of what the impls of the fields do.
    const copies = name === "Clone" && followsCopy && args.length === 0;
    const isUnseen = adt.crate.isLazy && types.length > 0 && !copies;
    const implOf = (type: string, { trait, members }: Recipe, generics: () => ast.Generics): ast.ImplItem =>
      implFor({ name: type, span }, parsed(trait, span), span, generics, args, () =>
        isUnseen ? [] : quote(members(subject), span, types),
      );
    const impl = implOf(adt.name, recipe, () => bounded(adt, recipe.bounds?.(subject) ?? [recipe.trait], span));
    if (name === "DeepModel" && ordersModel) return [modelType(adt, { name: model, span }), impl];
    const order = ordersModel ? MODEL_DERIVES.get(name) : undefined;
    return order ? [impl, implOf(model, order, () => bounded(adt, [orderedModel(order.trait)], span))] : [impl];
  });
}
