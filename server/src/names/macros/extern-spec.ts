// `extern_spec!`: contracts for functions that are defined elsewhere. Each becomes a function without a body that
// names its target, so that its signature and contract are resolved and typed like any other.
import type * as ast from "../../syntax/ast";
import { parseAll } from "../../syntax/parse/cursor";
import { reject } from "../../syntax/diagnostic";
import { parseItems } from "../../syntax/parse/items";
import { pathOf } from "../../syntax/parse/types";
import { isGroup, isWord, operatorAt } from "../../syntax/tokens";
import { isEnabled } from "../attributes/cfg";
import type { BrokenDef, FnDef } from "../defs";
import { argumentsOf } from "./derive";
import { defineBroken, defineMember, Impl } from "../collect/items";
import type { Module } from "../modules";

/** Joins the segments of `fn a::b::f` or `trait a::T` into one name, which the parser accepts. */
function joinPaths(tokens: readonly ast.Token[]): ast.Token[] {
  const out: ast.Token[] = [];
  for (let at = 0; at < tokens.length; at++) {
    let token = tokens[at];
    const isDeclared = isWord(out.at(-1), "fn") || isWord(out.at(-1), "trait");
    for (
      let next = tokens[at + 3];
      isDeclared && token?.kind === "ident" && next?.kind === "ident";
      next = tokens[at + 3]
    ) {
      if (operatorAt(tokens, at + 1) !== "::") break;
      token = { ...next, name: `${token.name}::${next.name}` };
      at += 3;
    }
    if (isGroup(token, "{") && isWord(out.at(-2), "mod")) {
      token = { kind: "group", delimiter: "{", tokens: joinPaths(token.tokens), span: token.span };
    }
    if (token) out.push(token);
  }
  return out;
}

function extend(prefix: readonly ast.Ident[], ident: ast.Ident): ast.Ident[] {
  return [...prefix, ...ident.name.split("::").map((name) => ({ ...ident, name }))];
}

function pathThrough(idents: readonly ast.Ident[], span: ast.Path["span"], args?: readonly ast.GenericArg[]): ast.Path {
  const segments = idents.map((ident, index) =>
    index === idents.length - 1 && args?.length ? { ident, args } : { ident },
  );
  return { global: false, segments, span };
}

/** A trait's contracts hold for every type that implements it, so it is read as a blanket impl. */
function blanketImpl(prefix: readonly ast.Ident[], item: ast.TraitItem): ast.ImplItem {
  const { span, generics } = item;
  const ident = { name: "Self_", span };
  const trait = pathThrough(extend(prefix, item.ident), item.ident.span, argumentsOf(generics));
  const sized = pathThrough(extend([], { name: "std::marker::Sized", span }), span);
  const bounds: ast.Bound[] = [
    { kind: "trait", path: sized, maybe: true, binder: [] },
    { kind: "trait", path: trait, maybe: false, binder: [] },
    ...item.supertraits,
  ];
  const params = [{ kind: "type", ident, bounds } as const, ...generics.params];
  const self = { kind: "path", path: pathOf(ident), span } as const;
  return { ...item, kind: "impl", modifiers: [], generics: { ...generics, params }, trait, self };
}

function specsOf(scope: Module, prefix: readonly ast.Ident[], items: readonly ast.Item[]): (FnDef | BrokenDef)[] {
  const define = (item: ast.FnItem, externTarget: ast.Path, owner?: Impl): FnDef[] => {
    const def = defineMember(scope, { ...item, body: undefined, hasBody: false }, owner);
    return def.kind === "fn" ? [Object.assign(def, { externTarget })] : [];
  };
  return items.flatMap((item): (FnDef | BrokenDef)[] => {
    if (!isEnabled(item.attributes, scope.crate.source)) return [];
    if (item.kind === "broken") return [defineBroken(scope, { ...item, fn: undefined })];
    if (item.kind === "mod") return specsOf(scope, extend(prefix, item.ident), item.items ?? []);
    if (item.kind === "fn") return define(item, pathThrough(extend(prefix, item.ident), item.ident.span));
    if (item.kind !== "impl" && item.kind !== "trait") {
      return reject(item.span, "syntax", "`extern_spec!` takes only `mod`, `fn`, `impl` and `trait`");
    }
    const header = item.kind === "impl" ? item : blanketImpl(prefix, item);
    // Like a derived impl, it need not list every member.
    const owner = new Impl(scope, { ...header, items: [] }, true);
    return header.items.flatMap((member): (FnDef | BrokenDef)[] => {
      if (member.kind !== "fn") return specsOf(scope, prefix, member.kind === "broken" ? [member] : []);
      if (!isEnabled(member.attributes, scope.crate.source)) return [];
      return define(member, { ...pathOf(member.ident), qualifier: { self: header.self, trait: header.trait } }, owner);
    });
  });
}

export function externSpecs(scope: Module, call: ast.MacroCall): (FnDef | BrokenDef)[] {
  return specsOf(scope, [], parseAll(joinPaths(call.input.tokens), "program", call.span, parseItems));
}
