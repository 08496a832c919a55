// The places that the body of a loop may change.
import type { BasicBlock, Local, Place, Statement } from "../../../mir/mir";
import { isPrefix, placePrefix, placeTy, project } from "../../../mir/place";
import { operandsOf } from "../../../mir/visit";
import { builtinOf } from "../../../types/lang";
import { ownedContent } from "../../theory/sorts";

type Assignment = Statement & { readonly kind: "assign" };

/** The temporary that a statement sets as a whole. */
function temporaryOf({ place }: Assignment): Local | undefined {
  return place.projections.length === 0 && !place.local.binding ? place.local : undefined;
}

/**
 * `*g` on a `Ghost` is `a = &mut g; b = deref_mut(a); *b`, which lends all of `g`. Where `b` goes nowhere else, what is
 * written through it is all that changes. So a `Ghost<&mut T>` keeps its prophecy, as a `&mut T` does.
 */
function ghostDerefs(assignments: readonly Assignment[]): { lendings: Set<Assignment>; contents: Map<Local, Place> } {
  const [lendings, contents] = [new Set<Assignment>(), new Map<Local, Place>()];
  const passedOn = new Set(
    assignments
      .flatMap(({ value }) => [
        ...operandsOf(value).flatMap((operand) => (operand.kind === "constant" ? [] : [operand.place])),
        ...(value.kind === "borrow" ? [value.place] : []),
      ])
      .flatMap(({ local, projections }) => (projections.length === 0 ? [local] : [])),
  );
  assignments.forEach((call, index) => {
    const lending = assignments[index - 1];
    if (call.value.kind !== "call" || lending?.value.kind !== "borrow") return;
    const { callee, args } = call.value;
    const [argument] = args;
    const [result, lent, ty] = [temporaryOf(call), lending.value.place, placeTy(lending.value.place)];
    const content = builtinOf(ty) === "ghost" ? ownedContent(ty) : undefined;
    if (!content || !callee.def.crate.isLibrary || callee.def.name !== "deref_mut") return;
    if (argument?.kind !== "move" || argument.place.local !== temporaryOf(lending)) return;
    if (!result || passedOn.has(result)) return;
    // Two branches may give their results to one temporary.
    if (assignments.some((other) => other !== call && temporaryOf(other) === result)) return;
    lendings.add(lending);
    contents.set(result, project(lent, { kind: "deref", of: "box", ty: content }));
  });
  return { lendings, contents };
}

/** The largest places that the blocks write or lend, short of any element and of the fields of an enum. */
export function writtenPlaces(body: readonly BasicBlock[]): Place[] {
  const assignments = body.flatMap((block) => block.statements).filter((statement) => statement.kind === "assign");
  const { lendings, contents } = ghostDerefs(assignments);
  const byLocal = new Map<Local, Place[]>();
  const add = (place: Place): void => {
    const content = place.projections.length > 0 && contents.get(place.local);
    if (content) add(project(content, ...place.projections.slice(1)));
    const stop = place.projections.findIndex((step) =>
      step.kind === "field" ? step.variant?.adt.ast.kind === "enum" : step.kind !== "deref",
    );
    const written = stop < 0 ? place : placePrefix(place, stop);
    const others = byLocal.get(place.local) ?? [];
    if (others.some((other) => isPrefix(other, written))) return;
    byLocal.set(place.local, [...others.filter((other) => !isPrefix(written, other)), written]);
  };
  for (const statement of assignments) {
    add(statement.place);
    const { value } = statement;
    if (value.kind === "borrow" && value.mutable && !lendings.has(statement)) add(value.place);
  }
  return [...byLocal.values()].flat();
}
