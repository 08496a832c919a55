// Expands one call of a `macro_rules!` macro to tokens, with hygiene and within the limits.
import { memo } from "../../../../shared/src/util";
import type { Group, MacroCall, Mark, Mode, Token } from "../../syntax/ast";
import { parseAll } from "../../syntax/parse/cursor";
import { reject, unsupported } from "../../syntax/diagnostic";
import { LazyGroup, asMacroSees } from "../../syntax/lexer";
import { LIMITS } from "../../syntax/limits";
import { parseExpr } from "../../syntax/parse/exprs";
import type { Span } from "../../syntax/span";
import type { Capture, Captures } from "./macro-match";
import { type Element, type Repetition, rulesOf } from "./macro-patterns";
import type { RulesDef } from "../modules";
import { siteOf } from "./textual";

function weigh(tokens: readonly Token[]): number {
  let weight = tokens.length;
  for (const token of tokens) {
    if (token.kind !== "group") continue;
    weight +=
      token.provenance?.weight ??
      (token.delimiter === "none" || token.matchedAs ? weigh(token.tokens) : (token.span.end - token.span.start) >> 3);
  }
  return weight;
}

class Transcriber {
  private readonly marks = new Map<Mark | undefined, Mark>();
  private readonly depth: number;
  private readonly budget: { left: number };

  /** `at` is the span for the macro's own tokens, or `undefined` to leave them where they were written. */
  constructor(
    private readonly macro: RulesDef,
    private readonly call: MacroCall,
    private readonly at: Span | undefined,
  ) {
    const outer = call.input.provenance;
    this.depth = (outer?.depth ?? 0) + 1;
    this.budget = outer?.budget ?? { left: LIMITS.macroWork };
    if (this.depth > LIMITS.macroDepth) {
      unsupported(siteOf(call), `\`${macro.name}!\` expands more than ${LIMITS.macroDepth} levels deep`);
    }
  }

  /** The library's own items are written only when they are read. It needs no limits, and most are never read. */
  private get isDeferred(): boolean {
    return this.at === undefined && this.macro.crate.isLibrary;
  }

  readonly spend = (amount: number): void => {
    this.budget.left -= amount;
    if (this.budget.left < 0) {
      unsupported(siteOf(this.call), `expanding \`${this.macro.name}!\` takes more than ${LIMITS.macroWork} tokens`);
    }
  };

  private mark(written: Mark | undefined): Mark {
    const { crate, rules, callsOwnCrate } = this.macro;
    return (
      this.marks.get(written) ??
      memo(this.marks, written, () => ({
        parent: written,
        crate: crate.key,
        edition: written?.edition ?? crate.edition,
        site: siteOf(this.call),
        rules,
        callsOwnCrate,
      }))
    );
  }

  private copy(token: Token): Token {
    const span = this.at ?? token.span;
    if (token.kind === "punct") return this.at ? { ...token, span, mark: this.mark(token.mark) } : token;
    if (token.kind === "group" || (token.kind === "ident" && token.name === "$crate")) return token;
    const mark = this.mark(token.mark);
    return token.kind === "literal"
      ? { ...token, span, mark }
      : { kind: token.kind, name: token.name, raw: token.raw, span, mark };
  }

  private repeat(repetition: Repetition, scopes: readonly Captures[], out: Token[]): void {
    const lists = new Set<readonly Captures[]>();
    for (const name of repetition.variables) {
      const capture = lookup(scopes, name);
      if (capture && "repeats" in capture) lists.add(capture.repeats);
    }
    const [first] = lists;
    if (!first || [...lists].some((list) => list.length !== first.length)) {
      reject(
        this.call.span,
        "macro",
        `in \`${this.macro.name}!\`, a repetition has no variables, or ones of different lengths`,
      );
    }
    for (let index = 0; index < first.length; index++) {
      if (index > 0) out.push(...repetition.separator.map((token) => this.copy(token)));
      this.write(repetition.elements, [...scopes, ...[...lists].flatMap((list) => list[index] ?? [])], out);
    }
  }

  write(elements: readonly Element[], scopes: readonly Captures[], out: Token[]): Token[] {
    for (const element of elements) {
      this.spend(1);
      if (element.kind === "repetition") {
        this.repeat(element, scopes, out);
      } else if (element.kind === "group" && element.group.delimiter === "{" && this.isDeferred) {
        out.push(
          new LazyGroup("{", this.at ?? element.group.span, () => this.write(element.elements(), scopes, []), true),
        );
      } else if (element.kind === "group") {
        const tokens = this.write(element.elements(), scopes, []);
        const group: Group = {
          kind: "group",
          delimiter: element.group.delimiter,
          tokens,
          span: this.at ?? element.group.span,
          mark: this.at && this.mark(element.group.mark),
          provenance: this.isDeferred ? undefined : { depth: this.depth, budget: this.budget, weight: weigh(tokens) },
        };
        out.push(group);
      } else {
        const capture = element.kind === "variable" ? lookup(scopes, element.name) : undefined;
        if (element.kind === "variable" && element.name === "crate") {
          out.push({ kind: "ident", name: "$crate", mark: this.mark(undefined), span: this.at ?? this.call.span });
        } else if (!capture) {
          // A variable that is not bound belongs to a macro that this one defines.
          for (const token of element.tokens) out.push(this.copy(token));
        } else if ("tokens" in capture) {
          this.spend(weigh(capture.tokens));
          for (const token of capture.tokens) out.push(token);
        } else reject(this.call.span, "macro", `in \`${this.macro.name}!\`, a variable is used outside its repetition`);
      }
    }
    return out;
  }
}

function lookup(scopes: readonly Captures[], name: string): Capture | undefined {
  return scopes.findLast((scope) => scope.has(name))?.get(name);
}

/**
 * The tokens that a call stands for. They lie at the call, so that a failure is shown in the function that has it,
 * unless `inPlace` is set, as it is for items that the user's own macro writes.
 */
export function expandRules(macro: RulesDef, call: MacroCall, mode: Mode, inPlace: boolean): Token[] {
  if (macro.doubt) throw macro.doubt;
  const transcriber = new Transcriber(macro, call, inPlace ? undefined : call.span);
  const { edition, isLibrary } = macro.crate;
  const input = isLibrary ? call.input : asMacroSees(call.input);
  let unread: string | undefined;
  const how = { mode, edition, spend: transcriber.spend, stumble: (fragment: string) => void (unread ??= fragment) };
  for (const rule of rulesOf(macro.rules)) {
    const captures = rule.match(input, how);
    if (!captures) continue;
    // If the program compiles, rustc has read that fragment, and may have taken the rule that has it.
    if (unread && !isLibrary)
      unsupported(call.span, `Portent cannot read the \`${unread}\` that \`${macro.name}!\` expects here`);
    return transcriber.write(rule.template(), [captures], []);
  }
  // What the library's macros lack in forms is no mistake of the user's, but an argument that does not parse is.
  if (macro.crate.isLibrary) refuseArguments(call, mode);
  // A dependency may have another macro of this name, in a part that is out of sight.
  if (macro.crate.isLazy) unsupported(call.span, `Portent finds no rule of \`${macro.name}!\` that matches this call`);
  return reject(call.span, "macro", `no rule of \`${macro.name}!\` matches this call`);
}

function refuseArguments(call: MacroCall, mode: Mode): never {
  const name = call.path.segments.at(-1)?.ident.name ?? "";
  if (name !== "matches") {
    parseAll(call.input.tokens, mode, call.span, (p) => {
      while (!p.atEnd()) {
        parseExpr(p);
        if (!p.atEnd() && !p.eat(";")) p.expect(",");
      }
    });
  }
  return unsupported(call.span, `this form of \`${name}!\` is not supported`);
}
