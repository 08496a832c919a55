// The variables and labels in scope, with macro hygiene.
import { memo, must } from "../../../../shared/src/util";
import type * as ast from "../../syntax/ast";
import { locate } from "../../syntax/span";
import type { Binding } from "../tree";

interface Entry {
  readonly binding: Binding;
  readonly mark: ast.Mark | undefined;
  /** `result` and the variables of a `for` loop, which nobody declares. Macros see them too. */
  readonly implicit: boolean;
  /** Gives way to other variables of its name, in logic too unless it is `inLogic`. */
  readonly yields?: "always" | "inPrograms";
}

/** Whether a name with this mark sees the variable: one of its own expansion, or one before its macro's definition. */
function sees(mark: ast.Mark | undefined, entry: Entry): boolean {
  if (mark === entry.mark) return true;
  if (!mark?.definedAt) return false;
  const [variable, macro] = [locate(entry.binding.span), locate(mark.definedAt)];
  return (variable.file !== macro.file || variable.start <= macro.start) && sees(mark.parent, entry);
}

export class Locals {
  private readonly entries = new Map<string, Entry[]>();
  private readonly declared: string[] = [];
  /** The implicit variables that have been looked up. */
  readonly mentioned = new Set<Binding>();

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
    const visible = (entry: Entry): boolean => entry.implicit || sees(ident.mark, entry);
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
