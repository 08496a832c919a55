// Counts the work that a workspace does, for tests and benchmarks.

export class Tally {
  programs = 0;
  generated = 0;
  goals = 0;
  readonly stageMs: Record<string, number> = {};

  add(stage: string, ms: number): void {
    this.stageMs[stage] = (this.stageMs[stage] ?? 0) + ms;
  }

  time<T>(stage: string, work: () => T): T {
    const start = performance.now();
    try {
      return work();
    } finally {
      this.add(stage, performance.now() - start);
    }
  }
}
