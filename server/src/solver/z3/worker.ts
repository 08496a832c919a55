// A solver thread. It answers requests in order. If Z3 itself fails, the thread ends and the pool replaces it.
import { parentPort, receiveMessageOnPort, workerData } from "node:worker_threads";
import { must } from "../../../../shared/src/util";
import { ownClock, readClock, workBetween } from "./clock";
import { optionsText } from "./options";
import { type Answer, cancelSlot, type Reply, type Request, RUNNING, type WorkerSetup } from "./protocol";
import { Session } from "./session";
import { compileZ3, Z3 } from "./z3";

const WORN_AT_MEGABYTES = 250;
const WORN_AT_REQUESTS = 20_000;

async function serve({ module = compileZ3(), signals }: WorkerSetup): Promise<void> {
  const port = must(parentPort ?? undefined, "a parent thread");
  const reply = (message: Reply): void => port.postMessage(message);
  const session = new Session(await Z3.start(module));
  const clock = ownClock();
  const timed = (request: Request): Answer => {
    const start = readClock(clock);
    return { ...session.answer(request), work: workBetween(start, readClock(clock)) };
  };
  let served = 0;
  const handle = (request: Request): void => {
    const { id } = request;
    session.accept(request);
    Atomics.store(signals, RUNNING, id);
    const cancelled = Atomics.load(signals, cancelSlot(id)) === id;
    const answer = cancelled ? ({ result: "skipped", ms: 0, spent: 0 } as const) : timed(request);
    Atomics.store(signals, RUNNING, 0);
    reply({ kind: "answer", id, answer, worn: session.peakMemory > WORN_AT_MEGABYTES || ++served > WORN_AT_REQUESTS });
  };
  reply({ kind: "ready", module, clock });
  // Z3's functions are compiled on their first call, which had better come while the front end is still loading.
  const first = receiveMessageOnPort(port)?.message as Request | undefined;
  if (first === undefined) session.warmUp(optionsText());
  else handle(first);
  port.on("message", handle);
}

serve(workerData as WorkerSetup).catch((error: unknown) => {
  // Thrown outside the promise, it reaches the pool as the thread's error.
  setImmediate(() => {
    throw error;
  });
});
