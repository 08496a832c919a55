// Which function a contract in `extern_spec!` is for.
import { Answers, sameItems } from "../../db/queries";
import type { FnDef } from "../../names/defs";
import type { Declarations } from "../declarations";
import { attempt } from "../../syntax/diagnostic";
import { eraseRegions, substituteAll, substitutePredicate } from "../subst";
import type { Instance, Predicate } from "../ty";
import type { Env } from "../types";
import { Table } from "../unify";

export class ExternSpecs {
  private readonly byName = new Answers<readonly FnDef[]>({ same: sameItems });

  /** `targets` gives a contract's function as its path names it, and as that resolves, over the contract's parameters. */
  constructor(
    private readonly decls: Declarations,
    private readonly targets: (spec: FnDef) => readonly Instance[],
  ) {}

  /** The contract that covers `instance`, with its arguments. One whose target cannot be found covers nothing. */
  find(env: Env, instance: Instance): Instance | undefined {
    const named = this.byName.get(instance.def.name, (name) =>
      this.decls.program.externSpecs.filter((spec) => spec.name === name),
    );
    for (const spec of named) {
      const target = attempt(() => this.targets(spec))?.find((each) => each.def === instance.def);
      if (!target) continue;
      const table = new Table();
      const args = table.freshArgs(this.decls.generics(spec));
      if (!table.unifyAll(substituteAll(target.args, this.decls.leading(spec, args)), instance.args)) continue;
      if (args.some((arg) => table.unbound(arg).size > 0)) continue;
      const actual = args.map((arg) => eraseRegions(table.resolve(arg)));
      const substitution = this.decls.leading(spec, actual);
      const holds = (bound: Predicate): boolean => env.holds(substitutePredicate(bound, substitution));
      if (this.decls.predicates(spec).every(holds)) return { def: spec, args: actual };
    }
    return undefined;
  }
}
