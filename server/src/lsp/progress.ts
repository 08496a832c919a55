// Shows the editor's progress indicator while verification takes long enough to be noticed.
import type { Connection, WorkDoneProgressServerReporter } from "vscode-languageserver/node";

const QUIET_MS = 500;

export class Progress {
  private state = { done: 0, total: 0 };
  /** Set from the start of some work until the indicator exists. */
  private opening: NodeJS.Timeout | undefined;
  private reporter: WorkDoneProgressServerReporter | undefined;
  /** It may not fall, although more work may be added. */
  private percentage = 0;

  constructor(private readonly connection: Connection) {}

  report(done: number, total: number): void {
    this.state = { done, total };
    if (this.reporter !== undefined) this.update(this.reporter);
    else if (done < total) this.opening ??= setTimeout(() => void this.open(), QUIET_MS);
  }

  private async open(): Promise<void> {
    if (this.state.done < this.state.total) {
      this.reporter = await this.connection.window.createWorkDoneProgress().catch(() => undefined);
    }
    this.opening = undefined;
    if (this.reporter === undefined) return;
    this.percentage = 0;
    this.reporter.begin("Portent", 0);
    this.update(this.reporter);
  }

  private update(reporter: WorkDoneProgressServerReporter): void {
    const { done, total } = this.state;
    if (done < total) {
      this.percentage = Math.max(this.percentage, Math.floor((100 * done) / total));
      reporter.report(this.percentage, `${done}/${total} functions`);
    } else {
      reporter.done();
      this.reporter = undefined;
    }
  }
}
