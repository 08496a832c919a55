// Evaluates logic on the values of a run, for guesses alone.
import { as, asScalar, type Datum } from "../explain/replay/data";
import { type Bindings, Evaluation } from "../explain/replay/evaluate";
import type { Term } from "../logic/term";

export class SampleEvaluation extends Evaluation {
  /** The deep model of a sequence is known only by a contract. For integers, which generic code is run on, it is itself. */
  override value(term: Term, bindings: Bindings): Datum | undefined {
    const [whole] = term.kind === "apply" && term.symbol.name === "deep_models" ? term.args : [];
    const value = whole && as("seq", super.value(whole, bindings));
    return value?.items.every((item) => typeof asScalar(item) === "bigint") ? value : super.value(term, bindings);
  }
}
