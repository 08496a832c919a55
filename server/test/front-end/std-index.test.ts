// The index of std can be read, and the library agrees with it.
import assert from "node:assert/strict";
import type { Def, Program } from "../../src/names/defs";
import { nameOf } from "../../src/names/library/std-index";
import { Refusal } from "../../src/syntax/diagnostic";
import { spanText } from "../../src/syntax/span";
import { library } from "../../src/project/library";
import { Agreement } from "../support/library/agreement";
import { programOf } from "../support/program";

describe("the index of std", function () {
  this.timeout(120_000);
  let program: Program;
  let agreement: Agreement;
  before(() => {
    program = programOf("");
    agreement = new Agreement(program, library().shelf.index);
  });

  it("finds each of its sections, and no other", () => {
    const { index } = library().shelf;
    for (const file of [index.items, index.methods(), index.impls()]) {
      assert.deepEqual(
        file.keys().filter((key) => file.section(key).length === 0),
        [],
      );
      assert.deepEqual(
        ["!", "Clone for", "zzz"].flatMap((key) => file.section(key)),
        [],
      );
    }
  });

  it("has only declarations that can be read, but for unstable ones", () => {
    const { index } = library().shelf;
    const { decls } = agreement;
    const [items, methods, impls] = [index.items, index.methods(), index.impls()];
    const named = items.keys().flatMap((module) =>
      items
        .section(module)
        .filter(({ text }) => !text.startsWith("unread"))
        .map((line) => program.libraryItem(`${module}::${nameOf(line)}`)),
    );
    const inherent = methods
      .keys()
      .flatMap((head) =>
        [...new Set(methods.section(head).flatMap(({ members }) => members.map(nameOf)))].flatMap((name) =>
          index.inherentImpls(name, head),
        ),
      );
    const ofTraits = impls.keys().flatMap((key) => index.traitImpls(...(key.split(" for ") as [string, string])));
    const all = [...named, ...inherent, ...ofTraits].flatMap((def): Def[] =>
      def.kind === "trait" || def.kind === "impl"
        ? [def, ...def.members, ...def.broken]
        : def.kind === "adt"
          ? [def, ...def.variants]
          : [def],
    );
    const unread = all.flatMap((def) => {
      if (def.kind === "broken") return [def.diagnostic.message];
      if ("ast" in def && /#\[unstable/.test(def.span.anchor.text)) return [];
      try {
        decls.predicates(def);
        if (def.kind === "fn" || def.kind === "variant") decls.signature(def);
        if (def.kind === "trait") decls.superPredicates(def);
        if (def.kind === "const") decls.constType(def);
        if (def.kind === "alias" && def.ast.type) decls.aliasType(def);
        return [];
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        return [`${error.message} in ${spanText({ ...def.span, start: 0, end: def.span.anchor.text.length })}`];
      }
    });
    assert.ok(all.length > 20_000, String(all.length));
    assert.equal(unread.join("\n"), "");
  });

  it("agrees with every declaration of the library", () => {
    const paths = agreement.paths();
    const impls = program.library.defs.flatMap((def) => (def.kind === "impl" ? agreement.impl(def) : []));
    assert.equal([...new Set([...paths, ...impls])].join("\n"), "");
    assert.ok(agreement.compared.size > 1500, String(agreement.compared.size));
  });
});
