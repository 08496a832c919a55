// The projects of a workspace, and which of them a file or a path belongs to.
import { basename } from "node:path";
import { memo, must } from "../../../shared/src/util";
import { InputError } from "../project/input-error";
import type { Options } from "./options";
import { candidatesFor, cargoTargets, looseTarget, MANIFEST, sourcesUnder, type Target } from "../project/discovery";
import { type FileStore, isLibraryFile, isWithin } from "../project/files";
import { libraryRoot } from "../project/library";
import { Project } from "./project";
import { Survey } from "../project/survey";
import type { Tally } from "./tally";

/** The part of a project that a path stands for. */
export interface Scope {
  readonly project: Project;
  covers(file: string): boolean;
}

export class Projects {
  private readonly byIdentity = new Map<string, Project>();
  /** What was read for each path that was asked for, even if that gave no project. */
  private readonly searches = new Map<string, Survey>();

  constructor(
    private readonly files: FileStore,
    private readonly tally: Tally,
    private readonly options: () => Pick<Options, "features" | "cargo" | "strict">,
  ) {}

  get all(): readonly Project[] {
    return [...this.byIdentity.values()];
  }

  remove(project: Project): void {
    this.byIdentity.delete(project.target.identity);
  }

  /** Every file and folder that was read or looked for. */
  inputs(): readonly string[] {
    const surveys = new Set([...this.searches.values(), ...this.all.map(({ target }) => target.survey)]);
    const sources = this.all.flatMap(({ build }) => [...build.loaded, ...build.consulted]);
    return [...new Set([...sources, ...[...surveys].flatMap(({ paths }) => paths)])];
  }

  /** Whether the manifests, settings and folders that describe the projects are as they were read. */
  areCurrent(): boolean {
    return [...new Set(this.all.map(({ target }) => target.survey))].every((survey) => survey.isCurrent());
  }

  /** The crates that have the file. One that has it as a module wins over the file taken by itself. */
  owners(file: string): readonly Project[] {
    const owners = this.all.filter((project) => project.owns(file));
    const real = owners.filter(({ target: { source } }) => !source.loose || source.root !== file);
    return real.length > 0 ? real : owners;
  }

  find(file: string): Project | undefined {
    return this.owners(file)[0];
  }

  /** The project of a file, which is loaded if need be. A file that no crate includes is a crate of its own. */
  load(file: string): Project {
    if (isLibraryFile(file)) return this.add(looseTarget(libraryRoot(), new Survey()));
    return this.find(file) ?? must(this.loadOwners(file).next().value);
  }

  /** Loads, one by one, the crates that have the file. There is at least one. */
  private *loadOwners(file: string): Generator<Project, undefined> {
    const survey = new Survey();
    let found = false;
    for (const target of candidatesFor(file, this.options().features, survey, this.options().cargo)) {
      const isNew = !this.byIdentity.has(target.identity);
      const project = this.add(target);
      if (project.owns(file)) {
        found = true;
        yield project;
      } else if (isNew) this.remove(project);
    }
    if (!found) yield this.find(file) ?? this.add(looseTarget(file, survey));
  }

  scopesOf(path: string): readonly Scope[] {
    const search = new Survey();
    this.searches.set(path, search);
    const kind = search.kind(path);
    if (!kind) throw new InputError(`there is no file or folder ${path}`);
    const covers = (file: string): boolean => isWithin(file, path);
    if (isLibraryFile(path)) return [{ project: this.load(path), covers }];
    if (kind === "file") return this.scopesOfFile(path);
    const sources = sourcesUnder(path, search);
    if (sources.length === 0) throw new InputError(`there is no Cargo.toml and no .rs file in ${path}`);
    const scopes = sources.flatMap((source) => this.scopesOfFile(source));
    // A file that was taken by itself may have turned out to be a module of a later one.
    const absorbed = scopes.filter(({ project }) => !this.owners(project.target.source.root).includes(project));
    const loose = new Set(absorbed.map(({ project }) => project).filter(({ target }) => target.source.loose));
    if (scopes.every(({ project }) => loose.has(project))) return scopes;
    for (const project of loose) this.remove(project);
    return scopes.filter(({ project }) => !loose.has(project));
  }

  private scopesOfFile(path: string): readonly Scope[] {
    if (basename(path) === MANIFEST) {
      const survey = new Survey();
      this.searches.set(path, survey);
      const targets = cargoTargets(path, this.options().features, survey, this.options().cargo);
      return targets.map((target) => ({ project: this.add(target), covers: () => true }));
    }
    if (!path.endsWith(".rs")) throw new InputError(`${path} is not a .rs file, a Cargo.toml or a folder`);
    return [...this.loadOwners(path)].map((project) => ({
      project,
      covers: (file) => file === path || path === project.target.source.root,
    }));
  }

  private add(target: Target): Project {
    const { strict } = this.options();
    return memo(this.byIdentity, target.identity, () => new Project(target, this.files, strict, this.tally));
  }
}
