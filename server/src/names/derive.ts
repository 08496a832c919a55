// `#[derive]`: writes each impl as source with a contract, so that it is proved like the user's own code.
import { lazy, nth } from "../../../shared/src/util";
import type * as ast from "../syntax/ast";
import { type Cursor, parseAll } from "../syntax/cursor";
import { reject } from "../syntax/diagnostic";
import { parseSimplePath } from "../syntax/parse-attributes";
import { parseItems } from "../syntax/parse-items";
import { parsePath, parseType, pathOf } from "../syntax/parse-types";
import type { Span } from "../syntax/span";
import { quote, stringOf } from "../syntax/tokens";
import { activeAttributes, findAttribute, plainName } from "./cfg";
import type { AdtDef } from "./defs";
import { DERIVES, MODEL, type Subject } from "./derive-members";
import { importOrigin } from "./expand";
import { LIBRARY_CRATES, type Module } from "./modules";

/** The arguments that name a list of parameters, as in `Pair<'a, T, N>`. */
export function argumentsOf({ params }: ast.Generics): ast.GenericArg[] {
  return params.map(({ kind, ident }) =>
    kind === "lifetime"
      ? { kind, lifetime: ident }
      : { kind: "type", type: { kind: "path", path: pathOf(ident), span: ident.span } },
  );
}

function parsed(source: string, span: Span): ast.Path {
  return parseAll(quote(source, span), "program", span, (p) => parsePath(p, "type"));
}

function bounded(generics: ast.Generics, traits: readonly string[], span: Span): ast.Generics {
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
  return { ...generics, params };
}

/** An impl for the type that `ident` names. Its bounds and members wait until the rest of the crate is known. */
function implFor(
  ident: ast.Ident,
  trait: string,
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
    trait: parsed(trait, span),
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
  return { ...adt.ast, attributes: [], ident, generics: bounded(adt.ast.generics, [MODEL], span), variants };
}

function hasWrittenModel(scope: Module, adt: AdtDef): boolean {
  return scope.crate.impls.some(({ ast: { trait, self } }) => {
    const name = self.kind === "path" ? self.path.segments.at(-1)?.ident.name : undefined;
    return name === adt.name && trait?.segments.at(-1)?.ident.name === "DeepModel";
  });
}

/** The items that the derives of a type stand for. An unknown derive adds none, and marks the module as incomplete. */
export function derive(scope: Module, adt: AdtDef): ast.Item[] {
  const { source } = scope.crate;
  const paths = activeAttributes(adt.ast.attributes, source)
    .filter((attribute) => plainName(attribute) === "derive")
    .flatMap(({ tokens, span }) => parseAll(tokens, "program", span, (p) => p.commaList(parseDerivePath)));
  const names = new Set(paths.map((path) => nth(path, -1).name));
  const written = findAttribute(adt.ast.attributes, "DeepModelTy", source);
  const given =
    written && (stringOf(written.tokens) ?? reject(written.span, "attribute", 'expected `#[DeepModelTy = "Name"]`'));
  const model = given ?? `${adt.name}DeepModel`;
  const args = argumentsOf(adt.ast.generics);
  const hasModel = lazy(() => names.has("DeepModel") || hasWrittenModel(scope, adt));
  return paths.flatMap((path): ast.Item[] => {
    const { name, span } = nth(path, -1);
    const origin = (): string | undefined => (path.length > 1 ? nth(path, 0).name : importOrigin(scope, name));
    const recipe = DERIVES.get(name);
    const isForeign = scope.crate.externs.get(origin() ?? "")?.kind === "broken";
    if (!recipe || isForeign || (adt.ast.kind === "union" && name !== "Copy" && name !== "Clone")) {
      scope.hidden ??= `\`#[derive(${name})]\`, which Portent cannot expand, may define it`;
      scope.crate.unknownDerives.add(adt);
      return [];
    }
    const isCreusots = (): boolean => LIBRARY_CRATES.get(origin() ?? "")?.startsWith("creusot") ?? false;
    const subject: Subject = { adt, source, names, model, hasModel, isCreusots, span };
    const types = adt.variants.flatMap((variant) => variant.fields.map((field) => field.ast.typeTokens));
    const generics = (): ast.Generics => bounded(adt.ast.generics, recipe.bounds?.(subject) ?? [recipe.trait], span);
    const impl = implFor({ ...adt.ast.ident, span }, recipe.trait, span, generics, args, () =>
      quote(recipe.members(subject), span, types),
    );
    return name === "DeepModel" && !given ? [modelType(adt, { name: model, span }), impl] : [impl];
  });
}

function parseDerivePath(p: Cursor): ast.Ident[] {
  return p.isGroup("none") ? p.inside("none", parseDerivePath) : parseSimplePath(p);
}
