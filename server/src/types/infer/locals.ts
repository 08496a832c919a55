// The variables and labels in scope, with macro hygiene.
import { memo, must } from "../../../../shared/src/util";
import type * as ast from "../../syntax/ast";
import { locate, type Span } from "../../syntax/span";
import type { Binding } from "../tree";

interface Entry {
  readonly binding: Binding;
  readonly mark: ast.Mark | undefined;
  /** `result` and the variables of a `for` loop, which nobody declares. Macros see them too. */
  readonly implicit: boolean;
  /** Gives way to other variables of its name, in logic too unless it is `inLogic`. */
  readonly yields?: "always" | "inPrograms";
}

/**
 * Whether a name from a macro's definition sees a variable outside the macro: only when the definition lies in the
 * same body, after the variable.
 */
function precedes(declared: Span, used: Span, end: Span): boolean {
  const [a, b] = [locate(declared), locate(used)];
  return a.file === b.file && a.start <= b.start && b.start <= locate(end).end;
}

export class Locals {
  private readonly entries = new Map<string, Entry[]>();
  private readonly declared: string[] = [];
  /** The implicit variables that have been looked up. */
  readonly mentioned = new Set<Binding>();

  /** `extent` ends where the body ends. */
  constructor(private readonly extent: Span) {}

  private push(name: string, entry: Entry): void {
    memo(this.entries, name, () => []).push(entry);
    this.declared.push(name);
  }

  declare(ident: ast.Ident, binding: Binding): void {
    this.push(ident.name, { binding, mark: ident.mark, implicit: false });
  }

  declareImplicit(binding: Binding, yields?: Entry["yields"]): void {
    this.push(binding.name, { binding, mark: undefined, implicit: true, yields });
  }

  /** Runs `inside`, then forgets what it declared. */
  scoped<T>(inside: () => T): T {
    const depth = this.declared.length;
    const result = inside();
    while (this.declared.length > depth) this.entries.get(must(this.declared.pop()))?.pop();
    return result;
  }

  lookup(ident: ast.Ident, mode: ast.Mode): Binding | undefined {
    const entries = this.entries.get(ident.name);
    if (!entries) return undefined;
    const visible = (entry: Entry): boolean => {
      if (entry.implicit || entry.mark === ident.mark) return true;
      let mark = ident.mark;
      while (mark && mark !== entry.mark) mark = mark.parent;
      return mark === entry.mark && precedes(entry.binding.span, ident.span, this.extent);
    };
    const firm = (entry: Entry): boolean => !entry.yields || (entry.yields === "inPrograms" && mode === "logic");
    const found = entries.findLast((entry) => firm(entry) && visible(entry));
    const entry = found ?? (mode === "logic" ? entries.findLast(visible) : undefined);
    if (entry?.implicit) this.mentioned.add(entry.binding);
    return entry?.binding;
  }

  /** A variable of a `for` loop, for ghost code that finds nothing else of that name. */
  lookupYielding(ident: ast.Ident): Binding | undefined {
    return this.lookup(ident, "logic");
  }
}
