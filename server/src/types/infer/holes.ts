// Typing around what is wrong, for hovers in a function that is being written. An expression that cannot be typed
// becomes a hole, which has any value of the type that is wanted. No verdict is ever drawn from a tree with holes.
import type { FnDef } from "../../names/defs";
import type * as ast from "../../syntax/ast";
import { Refusal } from "../../syntax/diagnostic";
import type { Span } from "../../syntax/span";
import { subexprs } from "../../syntax/walk";
import { unknownTy } from "../lower";
import type { Expr, Gaps } from "../tree";
import type { Ty } from "../ty";
import type { Checker } from "./checker";

/** The kinds whose parts see variables that the whole declares, and so cannot be typed without it. */
const BINDERS: readonly ast.Expr["kind"][] = ["block", "closure", "quantifier", "match", "for"];
/** A part of a formula says nothing of the whole, so these are left out when they have a hole. */
const FORMULAS: readonly ast.Expr["kind"][] = ["proofAssert", "snapshot"];

export class Holes {
  private readonly spans: Span[] = [];
  private readonly loose: Expr[] = [];
  private unread: Span | undefined;
  /** The parts of the current expression that have been typed. */
  private parts = new Map<ast.Expr, Expr>();

  constructor(
    private readonly cx: Checker,
    private readonly check: (expr: ast.Expr) => Expr,
  ) {}

  /** Runs `work`. If that is refused, the checker is put back where it was, and `instead` gives the result. */
  attempt<T>(work: () => T, instead: (refusal: Refusal) => T): T {
    const { cx } = this;
    const { mode, scope, inGhost, diverges, returns, tryBlock, inClosure, depth } = cx;
    const breakables = [...cx.breakables];
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      Object.assign(cx, { mode, scope, inGhost, diverges, returns, tryBlock, inClosure, depth, breakables });
      return instead(error);
    }
  }

  /** Types `expr` by `work`, or else keeps what can be typed of its parts. */
  around(expr: ast.Expr, expected: Ty | undefined, work: () => Expr): Expr {
    const [outer, before] = [this.parts, this.spans.length];
    const parts = (this.parts = new Map<ast.Expr, Expr>());
    const typed = this.attempt(work, ({ diagnostic }) => {
      // A block fails as a whole when one of its macros or attributes cannot be read.
      const isUnread = expr.kind === "block" ? parts.size === 0 : diagnostic.code === "syntax";
      if (isUnread && expr.kind !== "underscore" && diagnostic.span.anchor === expr.span.anchor)
        this.unread ??= diagnostic.span;
      for (const part of BINDERS.includes(expr.kind) ? [] : subexprs(expr)) {
        if (!parts.has(part))
          this.attempt<unknown>(
            () => this.check(part),
            () => undefined,
          );
      }
      this.loose.push(...parts.values());
      return this.hole(expected ?? this.cx.fresh(), expr.span);
    });
    const result = FORMULAS.includes(expr.kind) && this.spans.length > before ? this.replace(typed, typed.ty) : typed;
    this.parts = outer.set(expr, result);
    return result;
  }

  /** The clauses that have no hole. The others are set aside. */
  whole<C extends { readonly expr: Expr }>(written: readonly (() => C)[]): C[] {
    return written.flatMap((work) => {
      const before = this.spans.length;
      const clause = this.attempt<C | undefined>(work, ({ diagnostic }) => void this.spans.push(diagnostic.span));
      if (clause && this.spans.length === before) return [clause];
      if (clause) this.loose.push(clause.expr);
      return [];
    });
  }

  /** A hole of the type `ty` in the place of `expr`, which is set aside. */
  replace(expr: Expr, ty: Ty): Expr {
    this.loose.push(expr);
    return this.hole(ty, expr.span);
  }

  hole(ty: Ty, span: Span): Expr {
    this.spans.push(span);
    if (this.cx.inLogic) return { kind: "dead", ty, span };
    const def = this.cx.program.libraryItem("std::rt::build_constant", "value") as FnDef;
    return { kind: "call", callee: { def, args: [ty] }, args: [], ty, span };
  }

  /** Notes a fault that leaves the tree as it is, such as a bound that does not hold. */
  overlook(span: Span): void {
    this.spans.push(span);
  }

  /** Gives the types that are still open a type of their own, which prints as `_`. */
  close(): void {
    const { cx } = this;
    const unknown = unknownTy(cx.def);
    for (let id = 0; id < cx.table.size; id++) {
      const variable = { kind: "infer", id } as const;
      if (!cx.table.variableKind(variable)) continue;
      if (!cx.table.unify(variable, unknown)) cx.defaultLiteral(variable);
      this.attempt(
        () => cx.solve(),
        ({ diagnostic }) => this.overlook(diagnostic.span),
      );
    }
    cx.sized.length = 0;
  }

  gaps(finish: (expr: Expr) => Expr): Gaps {
    const loose = this.loose.flatMap((expr) =>
      this.attempt(
        () => [finish(expr)],
        () => [],
      ),
    );
    return { spans: this.spans, loose, unread: this.unread };
  }
}
