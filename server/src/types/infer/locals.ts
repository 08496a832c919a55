// The variables and labels in scope, with macro hygiene.
import { memo, must } from "../../../../shared/src/util";
import type { ModuleDef } from "../../names/defs";
import type * as ast from "../../syntax/ast";
import type { Binding } from "../tree";

interface Entry {
  readonly binding: Binding;
  readonly mark: ast.Mark | undefined;
  /** How many variables and macros were in scope before it. */
  readonly position: number;
  readonly block: ModuleDef | undefined;
  /** `result` and the variables of a `for` loop, which nobody declares. Macros see them too. */
  readonly implicit: boolean;
  /** Gives way to other variables of its name, in logic too unless it is `inLogic`. */
  readonly yields?: "always" | "inPrograms";
}

/** What was in scope where a block defines a macro. */
interface Definition {
  /** How many variables and definitions. */
  readonly position: number;
  readonly labels: readonly unknown[];
}

export class Locals {
  private readonly entries = new Map<string, Entry[]>();
  /** The names of the variables and the rules of the macros that are in scope, in order. */
  private readonly declared: (string | ast.Group)[] = [];
  private readonly definitions = new Map<ast.Group, Definition[]>();
  /** The innermost block that the checker is in. */
  private block: ModuleDef | undefined;
  /** The implicit variables that have been looked up. */
  readonly mentioned = new Set<Binding>();

  private push(name: string, entry: Omit<Entry, "position" | "block">): void {
    memo(this.entries, name, () => []).push({ ...entry, position: this.declared.length, block: this.block });
    this.declared.push(name);
  }

  /** From here on, the names that these rules write see the variables so far, and these labels. */
  defineMacro(rules: ast.Group, labels: readonly unknown[]): void {
    memo(this.definitions, rules, () => []).push({ position: this.declared.length, labels: [...labels] });
    this.declared.push(rules);
  }

  /**
   * What is left of a mark outside the definitions of macros that `isLater` picks. A name that such a macro wrote is
   * read there as it was in the definition.
   */
  private unmarked(written: ast.Mark | undefined, isLater: (definition: Definition) => boolean): ast.Mark | undefined {
    for (let mark = written, limit = Infinity; ;) {
      const definition = mark?.rules && this.definitions.get(mark.rules)?.findLast(({ position }) => position < limit);
      if (!mark || !definition || !isLater(definition)) return mark;
      [mark, limit] = [mark.parent, definition.position];
    }
  }

  /** Whether `used` names the label `written`, which is that of `exit`. */
  namesLabel(used: ast.Ident, written: ast.Ident | undefined, exit: unknown): boolean {
    return (
      used.name === written?.name && written.mark === this.unmarked(used.mark, ({ labels }) => labels.includes(exit))
    );
  }

  declare(ident: ast.Ident, binding: Binding): void {
    this.push(ident.name, { binding, mark: ident.mark, implicit: false });
  }

  declareImplicit(binding: Binding, yields?: Entry["yields"]): void {
    this.push(binding.name, { binding, mark: undefined, implicit: true, yields });
  }

  /** Runs `inside`, which may be the scope of a `block`, then forgets what it declared. */
  scoped<T>(inside: () => T, block: ModuleDef | undefined = this.block): T {
    const [depth, outer] = [this.declared.length, this.block];
    this.block = block;
    try {
      return inside();
    } finally {
      this.block = outer;
      while (this.declared.length > depth) {
        const last = must(this.declared.pop());
        (typeof last === "string" ? this.entries.get(last) : this.definitions.get(last))?.pop();
      }
    }
  }

  /** The block in which a variable that is in scope was declared. A parameter has none. */
  blockOf(binding: Binding): ModuleDef | undefined {
    return this.entries.get(binding.name)?.findLast((entry) => entry.binding === binding)?.block;
  }

  lookup(ident: ast.Ident, mode: ast.Mode): Binding | undefined {
    const entries = this.entries.get(ident.name);
    if (!entries) return undefined;
    const visible = (entry: Entry): boolean =>
      entry.implicit || entry.mark === this.unmarked(ident.mark, ({ position }) => position > entry.position);
    const firm = (entry: Entry): boolean => !entry.yields || (entry.yields === "inPrograms" && mode === "logic");
    const found = entries.findLast((entry) => firm(entry) && visible(entry));
    const entry = found ?? (mode === "logic" ? entries.findLast(visible) : undefined);
    if (entry?.implicit) this.mentioned.add(entry.binding);
    return entry?.binding;
  }

  /** The names that are in scope, the last declared first. */
  names(): string[] {
    return [...new Set(this.declared.filter((each) => typeof each === "string").reverse())];
  }

  /** A variable of a `for` loop, for ghost code that finds nothing else of that name. */
  lookupYielding(ident: ast.Ident): Binding | undefined {
    return this.lookup(ident, "logic");
  }
}
