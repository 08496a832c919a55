// The `portent` command.
import { version } from "../../../package.json";
import { unreachable } from "../../../shared/src/util";
import { InputError } from "../project/input-error";
import { faultReport } from "../verify/faults";
import { HELP, parseCommand } from "./arguments";
import { check } from "./check";
import { matchesAny } from "./selection";

const COULD_NOT_RUN = 2;

/** The exit status, or nothing for a server, which ends when its client does. */
async function run(args: readonly string[]): Promise<number | undefined> {
  const command = parseCommand(args);
  switch (command.kind) {
    case "help":
      process.stdout.write(HELP);
      return 0;
    case "version":
      process.stdout.write(`portent ${version}\n`);
      return 0;
    case "lsp":
      (await import("../lsp/main")).startServer();
      return undefined;
    case "dump": {
      const { dump } = await import("../verify/dump/dump");
      const { text, complete } = dump(command.path, command.stage, matchesAny(command.functions), command.options);
      process.stdout.write(text);
      return complete ? 0 : 1;
    }
    case "check":
      // Ctrl-C needs no handler, which could only run between two items: the workers are threads, and end with us.
      return check(command);
    default:
      return unreachable(command);
  }
}

/** Writes to a pipe are asynchronous, and `process.exit` would cut them short. */
function exitWhenFlushed(status: number): void {
  process.stdout.write("", () => process.stderr.write("", () => process.exit(status)));
}

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader that closes the pipe, as `head` does, has seen all that it wants.
  if (error.code !== "EPIPE") process.stderr.write(`error: cannot write the output: ${error.message}\n`);
  process.exit(COULD_NOT_RUN);
});

run(process.argv.slice(2)).then(
  (status) => {
    if (status !== undefined) exitWhenFlushed(status);
  },
  (error: unknown) => {
    process.stderr.write(`error: ${error instanceof InputError ? error.message : faultReport(error).join("\n")}\n`);
    exitWhenFlushed(COULD_NOT_RUN);
  },
);
