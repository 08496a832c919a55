// The state of a workspace: documents, projects and their checks, kept current as the text changes.
import { GoalOrder } from "./goal-order";
import type { FileResults } from "../../../shared/src/results";
import { sameItems } from "../db/queries";
import { findVacuity } from "../explain/vacuity";
import type { Listener, Options } from "./options";
import type { Def } from "../names/defs";
import { keyOf, type Shape } from "./build";
import type { Check } from "./check";
import { faultReport, isError } from "./faults";
import { type Edit, FileStore, isLibraryFile } from "../project/files";
import { offsetMap } from "../project/edits";
import { History, isSuspended } from "./results/outcome";
import { Presenter } from "./results/present";
import { type Project, usesContracts } from "./project";
import { Projects } from "./projects";
import type { Prover } from "./prover";
import { otherFilesWithObstacles } from "./rustc/obstacles";
import { PRIORITY, Scheduler } from "./scheduler";
import type { Notice } from "../project/settings";
import { SLICE_MS } from "./slices";
import { Tally } from "./tally";

/** Verdicts that arrive within this time of each other are announced together, but for those that the user is waiting for. */
const ANNOUNCE_MS = 30;

export class Session {
  readonly files = new FileStore();
  readonly tally = new Tally();
  readonly projects = new Projects(this.files, this.tally, () => this.options);
  private readonly history = new History();
  private readonly order = new GoalOrder();
  readonly presenter = new Presenter(this.files, this.history);
  readonly scheduler = new Scheduler({
    focused: () => this.focused(),
    isOpen: ({ def }) => this.files.open.has(def.span.anchor.file),
    run: (check, priority, waiting) => this.run(check, priority, waiting),
    review: (check) => this.review(check),
    progress: (done, total) => this.listener.progress?.(done, total),
  });
  private cursor: { readonly file: string; readonly offset: number; check?: Check } | undefined;
  private lastFault: string | undefined;
  private edits: AbortController | undefined;
  private debounce: NodeJS.Timeout | undefined;
  private readonly unannounced = new Set<string>();
  private announcement: NodeJS.Timeout | undefined;
  /** The projects that are verified without being asked, as they use contracts and have an open file. */
  private readonly active = new Set<Project>();
  private readonly shapes = new WeakMap<Project, Shape>();

  constructor(
    public options: Options,
    private readonly listener: Listener,
    readonly solver: () => Prover,
  ) {}

  get isIdle(): boolean {
    return this.debounce === undefined && this.scheduler.isIdle;
  }

  /** Aborted by the next edit. */
  get unchanged(): AbortSignal {
    return (this.edits ??= new AbortController()).signal;
  }

  setDocument(file: string, text: string, version: number): void {
    const opened = !this.files.open.has(file);
    // Z3 starts on its own thread while the front end loads.
    if (opened && this.options.trigger !== "request" && usesContracts(text)) this.solver().warmUp();
    const edit = this.tally.time("syntax", () => this.files.set(file, text, version));
    // Typing in ordinary Rust costs no more than this: its crate is only read again when there is a reason to.
    const isIgnored = !opened && this.isSilent && !usesContracts(text);
    // The wait for the next key starts first, so that finding the outdated results is a part of it.
    if (!opened && !isIgnored) this.refreshSoon();
    if (edit) this.apply([edit]);
    if (isIgnored) return;
    if (edit && !opened) this.focus(file, offsetMap(edit.before, edit.after).at);
    if (opened) this.refresh(this.options.trigger !== "request");
    // The old ticks and squiggles go at once, but there is no need to say so twice when the debounce is short.
    this.announce([file], opened ? 0 : ANNOUNCE_MS);
  }

  closeDocument(file: string): void {
    const edit = this.files.close(file);
    if (edit) this.apply([edit]);
    this.announce([file], 0);
    this.refresh(this.options.trigger !== "request");
  }

  /** Says whether anything differs from what was read. */
  filesChanged(files: readonly string[]): boolean {
    const edits = files.flatMap((file) => this.files.reload(file) ?? []);
    if (edits.length > 0) this.apply(edits);
    const areCurrent = this.projects.areCurrent();
    if (!areCurrent) this.restart();
    else if (edits.length > 0) this.refresh(this.options.trigger !== "request");
    return edits.length > 0 || !areCurrent;
  }

  /** Loads every project afresh, as something that they all depend on has changed. */
  restart(): void {
    for (const project of this.projects.all) this.drop(project);
    this.refresh(this.options.trigger !== "request");
  }

  stop(): void {
    clearTimeout(this.debounce);
    this.debounce = undefined;
    for (const project of this.projects.all) this.drop(project);
    clearTimeout(this.announcement);
  }

  focus(file: string, offset: number): void {
    this.cursor = { file, offset };
  }

  /** Brings the set of projects up to date with the open files. With `verify`, starts what is wanted and unchecked. */
  refresh(verify: boolean): void {
    clearTimeout(this.debounce);
    this.debounce = undefined;
    this.guarded(() => {
      const open = [...this.files.open.keys()].filter((file) => !isLibraryFile(file));
      for (const file of open) this.projects.load(file);
      const inUse = new Set(open.map((file) => this.projects.find(file)));
      for (const project of this.projects.all) {
        const { root } = project.target.source;
        const isKept =
          project.pinned &&
          (isLibraryFile(root) || (this.files.document(root) ?? this.files.error(root)) !== undefined);
        if (!inUse.has(project) && !isKept) this.drop(project);
        else this.activate(project, inUse.has(project) && project.usesContracts(), verify);
      }
      this.files.retain((file) =>
        this.projects.all.some(({ build }) => build.loaded.has(file) || build.consulted.has(file)),
      );
    });
    this.scheduler.wake();
  }

  /** Resolves when the checks are done, or an edit has overtaken them. */
  request(checks: readonly Check[]): Promise<void> {
    this.enqueue(checks);
    return this.scheduler.finished(checks);
  }

  searchForBugs(check: Check): Promise<void> {
    const solver: Pick<Prover, "prove"> = { prove: (query, options) => this.solver().prove(query, options) };
    const pause = this.files.open.size > 0 ? (): Promise<void> => this.scheduler.pause(PRIORITY.idle) : undefined;
    return check.searchForBugs({ solver, pause }, () => this.announce(fileSet([check]), ANNOUNCE_MS));
  }

  /** The project whose results are shown in a file. */
  shownProject(file: string): Project | undefined {
    return this.shownProjects(file)[0];
  }

  /** All of them, as a file may be a module of several crates. */
  shownProjects(file: string): readonly Project[] {
    return this.isSilent ? [] : this.projects.owners(file).filter((project) => this.isShown(project));
  }

  shownFiles(): readonly string[] {
    const shown = this.projects.all.filter((project) => this.isShown(project));
    const files = shown.flatMap(({ build, whole }) => [
      ...build.byFile.keys(),
      ...(whole ? otherFilesWithObstacles(this.files, build) : []),
      ...build.crate.diagnostics.map(({ span }) => span.anchor.file),
    ]);
    return [...new Set([...files, ...this.notices().map(({ file }) => file)])];
  }

  results(file: string): FileResults {
    return this.tally.time("results", () => this.presenter.file(file, this.shownProjects(file), this.notices()));
  }

  announce(files: Iterable<string>, withinMs: number): void {
    for (const file of files) this.unannounced.add(file);
    if (this.unannounced.size === 0 || !this.listener.results || (this.announcement && withinMs > 0)) return;
    clearTimeout(this.announcement);
    this.announcement = setTimeout(() => this.flush(SLICE_MS), withinMs);
  }

  /** Makes the announcements that are waiting, or as many as there is time for. */
  flush(withinMs: number = Infinity): void {
    const deadline = performance.now() + withinMs;
    clearTimeout(this.announcement);
    this.announcement = undefined;
    for (const file of [...this.unannounced]) {
      this.unannounced.delete(file);
      this.guarded(() => this.listener.results?.(file));
      if (performance.now() > deadline) break;
    }
    this.announce([], 0);
  }

  /** A fault outside any one function is reported, and the session goes on. */
  guarded<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      const report = faultReport(error);
      // The same fault is apt to recur at every keystroke.
      if (report[0] !== this.lastFault) this.listener.warning?.(report.join("\n"));
      this.lastFault = report[0];
      return undefined;
    }
  }

  private get isSilent(): boolean {
    return !this.projects.all.some((project) => this.isShown(project));
  }

  private isShown(project: Project): boolean {
    return project.pinned || this.active.has(project) || project.askedFiles.size + project.askedChecks.size > 0;
  }

  private notices(): readonly Notice[] {
    return this.projects.all.flatMap((project) => {
      if (!this.isShown(project)) return [];
      const unreadable = [...project.build.loaded].flatMap((file) => {
        const message = this.files.error(file);
        return message === undefined ? [] : [{ file, line: 1, code: "unreadable", message }];
      });
      return [...project.target.notices, ...project.settings.notices, ...unreadable];
    });
  }

  private refreshSoon(): void {
    clearTimeout(this.debounce);
    this.debounce = setTimeout(() => this.refresh(this.options.trigger === "type"), this.options.debounceMs);
  }

  private activate(project: Project, active: boolean, verify: boolean): void {
    if (active !== this.active.has(project)) {
      if (active) this.active.add(project);
      else this.active.delete(project);
      this.announce([...project.build.byFile.keys(), ...this.shownFiles()], 0);
    }
    const { askedFiles, askedChecks, build } = project;
    if (this.isShown(project)) this.announce(this.reshaped(project), ANNOUNCE_MS);
    const wanted: Check[] = [];
    for (const check of build.checks) {
      if (check.phase === "done" && !check.reviewed) this.scheduler.reviewLater(check);
      if (check.phase !== "unchecked" || !verify) continue;
      if (active || askedFiles.has(check.def.span.anchor.file) || askedChecks.has(check.key)) wanted.push(check);
    }
    this.enqueue(wanted);
  }

  private enqueue(checks: readonly Check[]): void {
    this.scheduler.enqueue(checks);
    this.announce(fileSet(checks), ANNOUNCE_MS);
  }

  private endTrials(): void {
    this.edits?.abort();
    this.edits = undefined;
  }

  /** Withdraws the results that the edits have outdated. */
  private apply(edits: readonly Edit[]): void {
    if (edits.length === 0) return;
    this.endTrials();
    if (this.cursor) this.cursor.check = undefined;
    for (const project of this.projects.all) {
      const { build } = project;
      const { begun } = build;
      const checks = this.guarded(() => build.outdated()) ?? begun;
      for (const check of checks) this.history.remember(check);
      this.scheduler.cancel(checks);
      if (!this.isShown(project)) continue;
      this.guarded(() => this.history.prune(build.checks));
      this.announce([...edits.map(({ file }) => file), ...fileSet(checks), ...this.reshaped(project)], ANNOUNCE_MS);
    }
    for (const edit of edits) this.history.follow(edit);
  }

  /** The files whose items, or whose errors outside any item, may differ from when this was last asked. */
  private reshaped(project: Project): readonly string[] {
    const before = this.shapes.get(project);
    const now = this.guarded(() => project.build.shape);
    if (!now || now === before) return [];
    this.shapes.set(project, now);
    const files = new Set([...(before?.keys() ?? []), ...now.keys()]);
    return [...files].filter((file) => !sameItems(before?.get(file) ?? [], now.get(file) ?? []));
  }

  private drop(project: Project): void {
    const { build, target, settings } = project;
    const checks = build.begun;
    this.endTrials();
    this.scheduler.cancel(checks);
    const files = [...(this.shapes.get(project)?.keys() ?? []), ...fileSet(checks)];
    this.history.forgetFiles(new Set(files));
    this.projects.remove(project);
    this.active.delete(project);
    const notices = [...target.notices, ...settings.notices].map(({ file }) => file);
    this.announce([...files, ...notices], 0);
  }

  private focused(): Check | undefined {
    const { cursor } = this;
    if (!cursor) return undefined;
    const build = this.projects.find(cursor.file)?.build;
    if (cursor.check?.analyser !== build?.analyser) cursor.check = build?.checkAt(cursor.file, cursor.offset);
    return cursor.check;
  }

  private async run(check: Check, priority: number, waiting: (change: number) => void): Promise<void> {
    const files = [check.def.span.anchor.file];
    const isEditing = this.files.open.size > 0;
    const pause = isEditing ? (): Promise<void> => this.scheduler.pause(priority) : undefined;
    const suspects = this.history.suspects(check);
    await check.run({
      solver: { prove: (query, options) => (this.tally.goals++, this.solver().prove(query, options)) },
      options: {
        priority,
        pause,
        urgent: priority === PRIORITY.focused,
        timeoutMs: this.options.timeoutSeconds * 1000,
      },
      hints: this.options.infer && !check.analyser.strict ? this.solver() : undefined,
      suspects,
      order: priority === PRIORITY.focused ? (goals) => this.order.of(check, goals, suspects) : undefined,
      pause,
      showsErrorsOf: isEditing ? (def) => this.showsErrorsOf(def) : undefined,
      changed: (change, failed) => {
        waiting(change);
        this.announce(files, failed && priority === PRIORITY.focused ? 0 : ANNOUNCE_MS);
      },
    });
    if (check.phase === "done" && isEditing) this.order.learn(check);
    if (check.phase === "done" && !isSuspended(check)) this.history.forget(check.key);
    this.announce(files, priority === PRIORITY.focused ? 0 : ANNOUNCE_MS);
  }

  private showsErrorsOf(def: Def): boolean {
    const isChecked = ({ build }: Project): boolean =>
      (build.checkWith(keyOf(def))?.phase ?? "unchecked") !== "unchecked";
    return this.shownProjects(def.span.anchor.file).some(isChecked);
  }

  private async review(check: Check): Promise<void> {
    const { signal } = check;
    check.reviewed = true;
    if (this.files.open.size > 0) check.prepareForEdits();
    await this.searchForBugs(check);
    if (!signal.aborted && this.options.vacuity) await this.warnOfVacuity(check);
  }

  private async warnOfVacuity(check: Check): Promise<void> {
    const { signal, def, analyser } = check;
    if (check.waits || check.findings.some(isError)) return;
    try {
      const { obligations } = analyser.analyse(def);
      const warnings = obligations ? await findVacuity(obligations, this.solver(), signal) : [];
      if (signal.aborted || warnings.length === 0) return;
      check.advise(warnings);
      this.announce(fileSet([check]), ANNOUNCE_MS);
    } catch {
      // Whatever keeps the solver from reading these facts has been reported with the goals that use them.
    }
  }
}

function fileSet(checks: readonly Check[]): ReadonlySet<string> {
  return new Set(checks.map(({ def }) => def.span.anchor.file));
}
