// The typed tree of a function, a constant or a closure, as a control-flow graph.
import { nth } from "../../../shared/src/util";
import { checkpoint } from "../db/interrupt";
import { queryIn } from "../db/queries";
import type { ConstDef, FnDef } from "../names/defs";
import { unsupported } from "../syntax/diagnostic";
import { refTy } from "../types/lang";
import { mapTy } from "../types/subst";
import type { Body, Closure, Expr, Pattern } from "../types/tree";
import type { Ty } from "../types/ty";
import type { Types } from "../types/types";
import { patternBindings } from "../types/body/walk";
import { Builder } from "./builder";
import { lowerInto } from "./control";
import { throughEnvironment } from "./environment";
import type { BasicBlock, Local, Mir, Place, Statement } from "./mir";
import { bindPattern, declare, testPattern } from "./patterns";
import { localPlace, printPlace } from "./place";
import { extendedTemporaries } from "./temporaries";
import { mapStatementPlaces, mapTerminatorPlaces } from "./visit";

export const buildMir: (types: Types, body: Body) => Mir = queryIn((types: Types, body: Body) => {
  checkpoint();
  const { def, value } = body;
  const b = new Builder(types, def, resultTy(types, body), value.span);
  if (def.kind === "const") extendedTemporaries(undefined, value, (expr) => b.extended.set(expr, "static"));
  const params = lowerBody(b, body.params, value);
  const stray = [...b.outer.keys()][0];
  if (stray) throw new Error(`the variable ${stray.name} is used but not declared`);
  return {
    owner: def,
    source: body,
    locals: b.locals,
    params,
    result: b.result,
    variables: b.variables,
    blocks: b.finish(),
  };
});

/** The parameters are the environment, then each of the closure's own. */
export const buildClosureMir: (types: Types, closure: Closure) => Mir = queryIn((types: Types, closure: Closure) => {
  const { owner, span } = closure;
  const b = new Builder(types, owner, closure.result, closure.body.span);
  const self: Ty = { kind: "closure", closure, args: types.identity(owner) };
  const ty = closure.kind === "FnOnce" ? self : refTy(self, closure.kind === "FnMut");
  const environment = b.local(ty, span, { binding: { name: "closure", ty, mutable: true, span, hidden: false } });
  b.open(false).locals.push(environment);
  const params = [environment, ...lowerBody(b, closure.params, closure.body)];
  const blocks = b.finish().map((block) => rewriteCaptures(closure, environment, block));
  return {
    owner,
    source: closure,
    closure,
    locals: b.locals,
    params,
    result: b.result,
    variables: b.variables,
    blocks,
  };
});

/** The declared type, with each `impl Trait` of its own replaced by what it stands for. */
function revealedResult(types: Types, def: FnDef | ConstDef, hiddenTypes: readonly Ty[]): Ty {
  const declared = def.kind === "fn" ? types.signature(def).result : types.constType(def);
  return mapTy(declared, (ty) => (ty.kind === "opaque" && ty.def === def ? hiddenTypes[ty.index] : undefined));
}

function resultTy(types: Types, { def, hiddenTypes }: Body): Ty {
  return types.env(def).normalize(revealedResult(types, def, hiddenTypes));
}

function lowerBody(b: Builder, patterns: readonly Pattern[], value: Expr): Local[] {
  const scope = b.open(false);
  const params = patterns.map((pattern) => {
    const simple = pattern.kind === "bind" && !pattern.byRef && !pattern.sub;
    return simple ? b.variable(pattern.binding) : b.local(pattern.ty, pattern.span);
  });
  b.open(true);
  params.forEach((param, i) => {
    scope.locals.push(param);
    if (param.binding) return;
    const pattern = nth(patterns, i);
    testPattern(b, pattern, localPlace(param), b.block());
    bindPattern(b, pattern, localPlace(param));
    declare(b, scope, patternBindings(pattern));
  });
  lowerInto(b, "return", value);
  return params;
}

function rewriteCaptures(closure: Closure, environment: Local, block: BasicBlock): BasicBlock {
  const find = (place: Place): Place | undefined =>
    place.local.id < 0 ? throughEnvironment(closure, environment, place) : place;
  const rewrite = (place: Place): Place =>
    find(place) ??
    unsupported(closure.span, `the way that this closure captures \`${printPlace(place)}\` is not supported`);
  const statements = block.statements.flatMap((statement): Statement[] => {
    // What is only mentioned or pinned need not be captured, and then the closure cannot change it either.
    if (statement.kind === "fakeRead" && !find(statement.place)) return [];
    if (statement.kind === "assign" && statement.value.kind === "borrow" && statement.value.fake) {
      if (!find(statement.value.place)) return [];
    }
    return [mapStatementPlaces(statement, rewrite)];
  });
  return { ...block, statements, terminator: mapTerminatorPlaces(block.terminator, rewrite) };
}
