// Verifies one function on a text that the user has not written, to see whether an edit would help.
import { setImmediate as yieldToEvents } from "node:timers/promises";
import type { Edit } from "../explain/fixes";
import type { Files } from "../names/source";
import type { ProveOptions } from "../solver/solver";
import { Document } from "../syntax/document";
import { Check } from "./check";
import { Project } from "./project";
import { PRIORITY } from "./scheduler";
import type { Session } from "./session";
import { Tally } from "./tally";

/** The offsets of the edits are those of `text`. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  const backwards = edits.toSorted((a, b) => a.start - b.start).reverse();
  return backwards.reduce(
    (result, { start, end, newText }) => result.slice(0, start) + newText + result.slice(end),
    text,
  );
}

/** With `infer`, the function may still lack some of its clauses. */
type TrialOptions = ProveOptions & { readonly infer?: boolean };

/** A copy of the project in which one file differs. It follows each attempt incrementally, as the real one does. */
export class Trial {
  private readonly project: Project;
  private readonly original: string;
  private document: Document | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly session: Session,
    real: Project,
    readonly file: string,
  ) {
    this.original = session.files.text(file) ?? "";
    const files: Files = { document: (name) => (name === file ? this.document : session.files.document(name)) };
    this.project = new Project(real.target, files, session.options.strict, new Tally());
  }

  /**
   * Runs the check with that key on the edited text and gives it to `read`, whose offsets are those of the edited text.
   * With the option `counterexample`, the check also looks for bugs. `read` gets `undefined` when the function is gone, or the run was cancelled.
   */
  run<T>(
    key: string,
    edits: readonly Edit[],
    options: TrialOptions,
    read: (check: Check | undefined) => T,
  ): Promise<T> {
    const result = this.queue.then(async () => read(await this.check(key, edits, options)));
    this.queue = result.catch(() => undefined);
    return result;
  }

  private async check(
    key: string,
    edits: readonly Edit[],
    { signal, infer, ...options }: TrialOptions,
  ): Promise<Check | undefined> {
    await yieldToEvents();
    if (signal?.aborted) return undefined;
    const text = applyEdits(this.original, edits);
    if (!this.document) this.document = new Document(this.file, text);
    else this.document.update(text);
    const listed = this.project.build.checkWith(key);
    if (!listed) return undefined;
    const check = new Check(listed.def, listed.analyser);
    const cancel = (): void => check.reset();
    signal?.addEventListener("abort", cancel);
    const solver = this.session.solver();
    // The function has to do without inference, but the logic that it rests on is judged as it is in the real project.
    const infers = this.session.options.infer && !listed.analyser.strict;
    const hintsForOthers = infers ? solver : undefined;
    await check.run({
      solver,
      hints: infer ? {} : undefined,
      hintsForOthers,
      options: { priority: PRIORITY.idle, ...options },
    });
    if (options.counterexample) await check.searchForBugs({ solver: this.session.solver() });
    signal?.removeEventListener("abort", cancel);
    return check.phase === "done" ? check : undefined;
  }
}
