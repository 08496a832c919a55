// Answers requests with one Z3 instance, keeping a few contexts with what later requests are likely to share.
import { Context } from "./context";
import type { Answer, Request } from "./protocol";
import type { Z3 } from "./z3";

/** The goals of a function take turns between a few sets of facts, such as those on a tree's height and on its order. */
const MOST_CONTEXTS = 4;
/** Fewer characters of assertions are not worth the 12 MB of another context. */
const WORTH_KEEPING = 2000;

const WARM_UP = `(push)
(declare-sort S 0)
(declare-fun f (S Int) Int)
(declare-datatypes ((D 0)) (((none) (some (p S) (q Int)))))
(declare-fun d () D)
(assert (forall ((i Int)) (! (=> (and (<= 0 i) (< i (q d))) (= (f (p d) i) (ite ((_ is some) d) 0 i))) :pattern ((f (p d) i)))))
(push)
(assert (not (forall ((i Int)) (=> (and (<= 0 i) (< (+ i 1) (q d))) (<= (f (p d) i) (f (p d) (+ i 1)))))))
(check-sat)
(pop 2)`;

export class Session {
  /** Z3's heap never shrinks, so a thread whose peak was high is replaced. In megabytes. */
  peakMemory = 0;
  private chunks: readonly string[] = [];
  /** The shared contexts, the one used longest ago first. */
  private readonly contexts = new Set<Context>();

  constructor(private readonly z3: Z3) {}

  /** Takes in the chunks of a request. It must see every request, also one that is not run. */
  accept({ keep, chunks }: Request): void {
    this.chunks = [...this.chunks.slice(0, keep), ...chunks];
  }

  answer(request: Request): Answer {
    const start = performance.now();
    const isShared = request.context === "shared";
    const context = (isShared ? this.take(request) : undefined) ?? new Context(this.z3, request.options);
    const answer = context.answer(request, this.chunks);
    this.peakMemory = Math.max(this.peakMemory, context.peakMemory);
    if (isShared && (answer.result === "unsat" || answer.result === "open")) this.contexts.add(context);
    else context.close();
    return { ...answer, ms: performance.now() - start };
  }

  /** Runs a query that uses the common theories, and leaves a context for shared requests with these options. */
  warmUp(options: string): void {
    const context = new Context(this.z3, options);
    context.run(WARM_UP);
    context.measure();
    this.contexts.add(context);
  }

  /** Removes the context that suits the request. Undefined if a new one is better, for which there is then room. */
  private take({ options, budget }: Request): Context | undefined {
    const alike = [...this.contexts].filter((context) => context.options === options);
    const [best] = alike
      .map((context) => ({ context, ...context.overlap(this.chunks) }))
      .filter(({ kept, lost }) => lost <= Math.max(kept, WORTH_KEEPING))
      .sort((a, b) => b.kept - a.kept);
    const [oldest] = this.contexts.size < MOST_CONTEXTS ? [] : this.contexts;
    const context = best?.context ?? (oldest && (alike.length > 1 ? alike[0] : oldest));
    if (context === undefined) return undefined;
    this.contexts.delete(context);
    if (context.options === options && context.hasStepsFor(budget)) return context;
    context.close();
    return undefined;
  }
}
