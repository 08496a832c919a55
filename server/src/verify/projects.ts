// The projects of a workspace, and which of them a file or a path belongs to.
import { basename } from "node:path";
import { memo } from "../../../shared/src/util";
import { InputError } from "../project/input-error";
import type { Options } from "./options";
import { candidatesFor, cargoTargets, looseTarget, MANIFEST, sourcesUnder, type Target } from "../project/discovery";
import { type FileStore, isLibraryFile, isWithin, statOf } from "../project/files";
import { libraryRoot } from "../project/library";
import { Project } from "./project";
import type { Tally } from "./tally";

/** The part of a project that a path stands for. */
export interface Scope {
  readonly project: Project;
  covers(file: string): boolean;
}

export class Projects {
  private readonly byRoot = new Map<string, Project>();

  constructor(
    private readonly files: FileStore,
    private readonly tally: Tally,
    private readonly options: () => Pick<Options, "features" | "strict">,
  ) {}

  get all(): readonly Project[] {
    return [...this.byRoot.values()];
  }

  remove(project: Project): void {
    this.byRoot.delete(project.target.source.root);
  }

  /** A crate that has the file as a module wins over the file taken by itself. */
  find(file: string): Project | undefined {
    const owners = this.all.filter((project) => project.owns(file));
    return owners.find(({ target }) => target.source.root !== file) ?? owners[0];
  }

  /** The project of a file, which is loaded if need be. A file that no crate includes is a crate of its own. */
  load(file: string): Project {
    if (isLibraryFile(file)) return this.add(looseTarget(libraryRoot()));
    const known = this.find(file);
    if (known) return known;
    for (const target of candidatesFor(file, this.options().features)) {
      if (this.byRoot.has(target.source.root)) continue;
      const project = this.add(target);
      if (project.owns(file)) return project;
      this.remove(project);
    }
    return this.add(looseTarget(file));
  }

  scopesOf(path: string): readonly Scope[] {
    const stats = statOf(path);
    if (!stats) throw new InputError(`there is no file or folder ${path}`);
    const covers = (file: string): boolean => isWithin(file, path);
    if (isLibraryFile(path)) return [{ project: this.load(path), covers }];
    if (!stats.isDirectory()) return this.scopesOfFile(path);
    const sources = sourcesUnder(path);
    if (sources.length === 0) throw new InputError(`there is no Cargo.toml and no .rs file in ${path}`);
    const scopes = sources.flatMap((source) => this.scopesOfFile(source));
    // A file that was taken by itself may have turned out to be a module of a later one.
    const absorbed = scopes.filter(({ project }) => this.find(project.target.source.root) !== project);
    const loose = new Set(absorbed.map(({ project }) => project).filter(({ target }) => target.manifests.length === 0));
    if (scopes.every(({ project }) => loose.has(project))) return scopes;
    for (const project of loose) this.remove(project);
    return scopes.filter(({ project }) => !loose.has(project));
  }

  private scopesOfFile(path: string): readonly Scope[] {
    if (basename(path) === MANIFEST) {
      const targets = cargoTargets(path, this.options().features);
      return targets.map((target) => ({ project: this.add(target), covers: () => true }));
    }
    if (!path.endsWith(".rs")) throw new InputError(`${path} is not a .rs file, a Cargo.toml or a folder`);
    const project = this.load(path);
    return [{ project, covers: (file) => file === path || path === project.target.source.root }];
  }

  private add(target: Target): Project {
    const { strict } = this.options();
    return memo(this.byRoot, target.source.root, () => new Project(target, this.files, strict, this.tally));
  }
}
