// The workspace's API over a session: requests to verify, and questions about a position.
import { resolve } from "node:path";
import type { FileResults, Location, Position, ProofState, Range, Summary } from "../../../shared/src/results";
import type { Solver } from "../solver/solver";
import { parseCounts } from "../syntax/document";
import type { Completion, Counters, Fix, Fixed, Gap, Hover, InlayHint, SignatureHelp, Workspace } from "./api";
import { Author } from "./authoring/author";
import { Gaps } from "../verify/results/gaps";
import type { Listener, Options } from "../verify/options";
import { fixedText } from "./inferred";
import { Inspector } from "./inspect";
import { createSolver, DEFAULT_OPTIONS, type Prover } from "../verify/prover";
import { Repairs } from "./repairs";
import { Session } from "../verify/session";

/** Several workspaces can share a `prover`, which then stays the caller's to configure and dispose. */
export function createWorkspace(
  options: Partial<Options> = {},
  listener: Listener = {},
  prover?: Prover,
): Promise<Workspace> {
  return Promise.resolve(new LiveWorkspace(withOptions(DEFAULT_OPTIONS, options), listener, prover));
}

function withOptions(base: Options, changes: Partial<Options>): Options {
  const given = Object.entries<unknown>(changes).filter(([key, value]) => value !== undefined || key === "cache");
  return { ...base, ...Object.fromEntries(given) };
}

class LiveWorkspace implements Workspace {
  private readonly session: Session;
  private readonly inspector: Inspector;
  private readonly repairs: Repairs;
  private readonly author: Author;
  private own: Solver | undefined;

  constructor(
    options: Options,
    private readonly listener: Listener,
    private readonly shared: Prover | undefined,
  ) {
    this.session = new Session(options, listener, () => this.solver());
    this.inspector = new Inspector(this.session);
    this.repairs = new Repairs(this.session);
    this.author = new Author(this.session);
  }

  configure(changes: Partial<Options>): void {
    const old = this.session.options;
    const options = (this.session.options = withOptions(old, changes));
    const differs = (...keys: (keyof Options)[]): boolean =>
      keys.some((key) => JSON.stringify(old[key]) !== JSON.stringify(options[key]));
    if (differs("jobs", "cache", "features", "strict", "infer", "timeoutSeconds", "vacuity")) {
      const retired = differs("jobs", "cache") ? this.own : undefined;
      if (retired) this.own = undefined;
      this.session.restart();
      void retired?.dispose();
    } else if (differs("trigger")) this.session.refresh(options.trigger !== "request");
  }

  setDocument(file: string, text: string, version: number): void {
    this.session.setDocument(file, text, version);
  }

  saveDocument(): void {
    this.session.refresh(this.session.options.trigger !== "request");
  }

  closeDocument(file: string): void {
    this.session.closeDocument(file);
  }

  filesChanged(files: readonly string[]): boolean {
    return this.session.filesChanged(files);
  }

  focus(file: string, position: Position): void {
    this.session.focus(file, this.session.files.lines(file).offset(position));
  }

  async verify(file: string, position?: Position): Promise<void> {
    const { session } = this;
    const project = session.projects.load(file);
    const { build } = project;
    let checks = build.byFile.get(file) ?? [];
    if (position) {
      const offset = session.files.lines(file).offset(position);
      const check = build.checkAt(file, offset);
      checks = check ? [check] : [];
      if (check) project.askedChecks.add(check.key);
      session.focus(file, offset);
    } else project.askedFiles.add(file);
    // Asking again is how to retry a goal that a fault of the solver left open.
    session.scheduler.cancel(checks.filter((check) => check.phase === "done" && check.status === "unknown"));
    session.announce([file], 0);
    await session.request(checks);
  }

  async verifyPath(path: string, select?: (name: string) => boolean): Promise<void> {
    const { session } = this;
    // Z3 starts on its own thread while the front end loads.
    this.solver().warmUp();
    const checks = session.projects.scopesOf(resolve(path)).flatMap((scope) => {
      const { project } = scope;
      project.pinned = true;
      // The crate itself has the empty name, so its errors fall to exactly one shard, and to no single function.
      project.whole = select?.("") ?? true;
      const covered = [...project.build.checks.values()].filter(({ def }) => scope.covers(def.span.anchor.file));
      return select ? covered.filter((check) => select(check.name())) : covered;
    });
    await session.request(checks);
  }

  async idle(): Promise<void> {
    // A refresh passes through an idle state between two projects.
    do await this.session.scheduler.until(() => this.session.isIdle);
    while (!this.session.isIdle);
    this.session.flush();
  }

  results(file: string): FileResults {
    return this.session.results(file);
  }

  files(): readonly string[] {
    return this.session.shownFiles();
  }

  summary(): Summary {
    const { session } = this;
    return session.presenter.summary(
      this.files().map((file) => session.shownProjects(file).map(({ build }) => build.byFile.get(file) ?? [])),
    );
  }

  text(file: string): string | undefined {
    return this.session.files.text(file);
  }

  inputs(): readonly string[] {
    return this.session.projects.inputs();
  }

  gaps(file: string): readonly Gap[] {
    const { session } = this;
    const gaps = new Gaps(session.projects.all);
    const checks = session.shownProjects(file).flatMap(({ build }) => build.byFile.get(file) ?? []);
    return checks.flatMap((check) => {
      const restsOn = gaps.under(check);
      return restsOn.length > 0
        ? { name: check.name(), nameRange: session.presenter.range(check.def.span), restsOn }
        : [];
    });
  }

  hover(file: string, position: Position): Hover | undefined {
    return this.session.guarded(() => this.inspector.hover(file, position));
  }

  definition(file: string, position: Position): Location | undefined {
    return this.session.guarded(() => this.inspector.definition(file, position));
  }

  completions(file: string, position: Position): readonly Completion[] {
    return this.session.guarded(() => this.author.completions(file, position)) ?? [];
  }

  signatureHelp(file: string, position: Position): SignatureHelp | undefined {
    return this.session.guarded(() => this.author.signatureHelp(file, position));
  }

  references(file: string, position: Position, withDeclaration: boolean): readonly Location[] {
    return this.session.guarded(() => this.author.references(file, position, withDeclaration)) ?? [];
  }

  inlayHints(file: string, range?: Range): readonly InlayHint[] {
    return this.session.guarded(() => this.inspector.inlayHints(file, range)) ?? [];
  }

  proofState(file: string, position: Position): ProofState | undefined {
    return this.session.guarded(() => this.inspector.proofState(file, position));
  }

  fixes(file: string, range: Range, signal?: AbortSignal): Promise<readonly Fix[]> {
    return this.repairs.fixes(file, range, signal);
  }

  unneeded(file: string, signal?: AbortSignal): Promise<readonly Range[]> {
    return this.repairs.unneeded(file, signal);
  }

  async fixed(file: string): Promise<Fixed | undefined> {
    const project = this.session.shownProject(file);
    return project && (await fixedText(this.session, project, file));
  }

  counters(): Counters {
    const { programs, generated, goals, stageMs } = this.session.tally;
    const { calls = 0, solverMs = 0, encodingMs = 0 } = (this.shared ?? this.own)?.statistics ?? {};
    const parsed = parseCounts.items + parseCounts.bodies;
    return {
      parsed,
      programs,
      generated,
      goals,
      solverCalls: calls,
      stageMs: { ...stageMs, encoding: encodingMs, z3: solverMs },
    };
  }

  async dispose(): Promise<void> {
    this.session.stop();
    await this.own?.dispose();
  }

  /** Made on first use, so that a workspace without contracts never starts Z3. */
  private solver(): Prover {
    return this.shared ?? (this.own ??= createSolver(this.session.options, this.listener));
  }
}
