// The solver as the workspace sees it: verdicts, counterexamples, the cache, and threads that fail.
import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { solverWorkerFile } from "../../../shared/src/assets";
import { must, nth } from "../../../shared/src/util";
import * as b from "../../src/logic/build";
import { BOOL, dataSort, floatSort, INT, mapSort, opaqueSort, seqSort, tupleSort } from "../../src/logic/sorts";
import type { DataSort, FnSymbol, Sort, Term } from "../../src/logic/term";
import { floatToBits, printValue } from "../../src/logic/value";
import { CACHE_VERSION, ENTRIES_PER_FOLDER, ProofCache } from "../../src/solver/search/cache";
import { loweringFor } from "../../src/solver/encode/lower";
import { Pool } from "../../src/solver/z3/pool";
import { STANDARD } from "../../src/solver/encode/profile";
import { digest, Script } from "../../src/solver/encode/script";
import { type Query, Solver, type SolverOptions } from "../../src/solver/solver";
import { Refusal, unsupported } from "../../src/syntax/diagnostic";
import { between, CONS, define, INTS, LIST, sum, U32 } from "../support/terms";

const query = (hypotheses: Term[], goal: Term, bitwise = false): Query => ({ hypotheses, goal, lemmas: [], bitwise });
const [m, n, i] = [b.variable("m", INT), b.variable("n", INT), b.variable("i", INT)];
const [s, t] = [b.variable("s", INTS), b.variable("t", INTS)];
const len = (seq: Term) => b.op("len", seq);
const at = (seq: Term, index: Term) => b.op("at", seq, index);
const every = (seq: Term, holds: (item: Term) => Term) =>
  b.forall([i], b.implies(between(b.ZERO, i, len(seq)), holds(at(seq, i))));
const unexpected = (warning: string) => assert.fail(warning);
const EASY = query([b.lt(m, n)], b.le(m, n));

function opaque(name: string, params: Sort[], result: Sort, axioms: (self: FnSymbol) => Term[] = () => []) {
  const symbol: FnSymbol = b.fnSymbol({ name, notation: "function", params, result }, () => ({
    axioms: axioms(symbol),
  }));
  return (...args: Term[]) => b.apply(symbol, args);
}

async function withSolver<T>(options: SolverOptions, use: (solver: Solver) => Promise<T>) {
  const solver = new Solver({ jobs: 1, ...options });
  try {
    return await use(solver);
  } finally {
    await solver.dispose();
  }
}

describe("the solver", () => {
  const solver = new Solver({ jobs: 1, timeoutMs: 2000 });
  after(() => solver.dispose());
  const status = async (asked: Query) => (await solver.prove(asked)).status;

  async function counterexample(asked: Query, ...terms: Term[]) {
    const verdict = await solver.prove(asked);
    assert.equal(verdict.status, "refuted");
    assert.equal(verdict.model.evaluate(asked.goal), false);
    return terms.map((term) => printValue(must(verdict.model.evaluate(term)), term.sort));
  }

  it("proves equality of sequences and maps by their contents, also inside data", async () => {
    const rejoined = b.op("concat", b.op("subsequence", s, b.ZERO, n), b.op("subsequence", s, n, len(s)));
    const pair = opaque("pair", [], tupleSort([INTS, INT]))();
    const ctor = nth((pair.sort as DataSort).constructors, 0);
    const facts = [between(b.ZERO, n, len(s)), b.eq(pair, b.construct(ctor, [s, n]))];
    assert.equal(await status(query(facts, b.eq(pair, b.construct(ctor, [rejoined, n])))), "proved");
    const map = b.variable("map", mapSort(INT, INT));
    assert.equal(await status(query([], b.eq(b.op("set", map, n, b.op("get", map, n)), map))), "proved");
    assert.equal(await status(query([], b.eq(b.lambda(i, b.add(i, n)), b.lambda(m, b.add(n, m))))), "proved");
    assert.notEqual(await status(query([], b.eq(b.op("set", map, n, m), map))), "proved");
  });

  it("knows that a swap is a permutation and a plain write is not", async () => {
    const facts = [between(b.ZERO, m, len(s)), between(b.ZERO, n, len(s))];
    const written = b.op("update", s, m, at(s, n));
    assert.equal(await status(query(facts, b.op("permutation", b.op("update", written, n, at(s, m)), s))), "proved");
    assert.equal(await status(query(facts, b.op("permutation", written, s))), "refuted");
    const positive = (seq: Term) => every(seq, (item) => b.lt(b.ZERO, item));
    assert.equal(await status(query([b.op("permutation", s, t), positive(s)], positive(t))), "proved");
  });

  it("uses a definition only under its guard", async () => {
    const liar = define(
      "liar",
      [INT],
      INT,
      (self, x) => b.ite(b.eq(x, b.ZERO), b.ZERO, b.add(b.ONE, b.apply(self, [x]))),
      (x) => b.eq(x, b.ZERO),
    );
    assert.equal(await status(query([], b.eq(liar(b.ZERO), b.ZERO))), "proved");
    assert.notEqual(await status(query([b.eq(n, liar(b.ONE))], b.FALSE)), "proved");
  });

  it("learns no range from a `wrap` on a path that is not taken", async () => {
    const [x, f] = [b.variable("x", U32), b.variable("f", mapSort(INT, INT))];
    const first = opaque("first", [U32, f.sort], U32, (self) => [b.forall([x, f], b.eq(b.apply(self, [x, f]), x))]);
    const taken = b.implies(b.inRange(U32, n), b.eq(m, b.unwrap(first(b.wrap(U32, n), b.lambda(i, i)))));
    assert.equal(await status(query([taken, b.inRange(U32, n)], b.eq(m, n))), "proved");
    assert.notEqual(await status(query([taken], b.inRange(U32, n))), "proved");
  });

  it("keeps a function that a trigger names", async () => {
    const even = define("even", [INT], BOOL, (_, x) => b.eq(b.op("emod", x, b.int(2)), b.ZERO));
    const marked = opaque("marked", [], BOOL)();
    const fact = b.forall([i], b.implies(even(i), marked), [[even(i)]]);
    assert.equal((await solver.prove(query([fact, even(n)], marked), { effort: "quick" })).status, "proved");
  });

  it("computes recursive functions on constants", async () => {
    const power = define("power", [INT], INT, (self, x) =>
      b.ite(b.le(x, b.ZERO), b.ONE, b.op("mul", b.int(2), b.apply(self, [b.sub(x, b.ONE)]))),
    );
    assert.equal(await status(query([], b.eq(power(b.int(64)), b.int(1n << 64n)))), "proved");
    assert.equal(await status(query([], b.eq(power(b.int(64)), b.int(1n << 63n)))), "refuted");
  });

  it("takes datatypes that recurse through sequences, that have no values, and that never end", async () => {
    const tree: DataSort = dataSort("Tree", "struct", () => [
      { name: "Tree", fields: [{ name: "0", sort: seqSort(tree) }] },
    ]);
    const loop: DataSort = dataSort("Loop", "struct", () => [{ name: "Loop", fields: [{ name: "0", sort: loop }] }]);
    const nested = (element: Sort): DataSort =>
      dataSort("Nested", "enum", () => [
        { name: "One", fields: [{ name: "0", sort: element }] },
        { name: "More", fields: [{ name: "0", sort: nested(tupleSort([element, element])) }] },
      ]);
    for (const sort of [tree, loop, dataSort("Void", "enum", () => []), nested(INT)]) {
      const [x, y] = [b.variable("x", sort), b.variable("y", sort)];
      assert.equal(await status(query([b.eq(x, y)], b.eq(y, x))), "proved", sort.name);
      assert.notEqual((await solver.prove(query([b.eq(x, y)], b.FALSE), { effort: "quick" })).status, "proved");
    }
  });

  it("stops following polymorphic recursion", async () => {
    const deeper = (sort: Sort): ((x: Term) => Term) =>
      define("deeper", [sort], INT, (_, x) => b.add(b.ONE, deeper(seqSort(sort))(b.op("singleton", x))));
    assert.equal(await status(query([b.eq(m, deeper(INT)(n))], b.lt(m, b.add(m, b.ONE)))), "proved");
  });

  it("does not take a proof for that of a query which only looks the same to the first pass", async () => {
    const x = b.variable("x", U32);
    const [isOne, isCached] = [b.eq(b.unwrap(x), b.ONE), { status: "proved", cached: true }];
    const turned = (way: "rotl" | "rotr") => query([isOne], b.eq(b.unwrap(b.op(way, x, b.ONE)), b.int(2)));
    assert.equal(solver.fingerprint(turned("rotl")), solver.fingerprint(turned("rotr")));
    assert.equal(await status(turned("rotl")), "proved");
    const again = await solver.prove(turned("rotl"));
    assert.deepEqual({ status: again.status, cached: "cached" in again && again.cached }, isCached);
    assert.equal(await status(turned("rotr")), "refuted");
  });

  it("does not keep a proof for a query whose definitions are too deep to tell apart", async () => {
    const guarded = (value: Term, depth: number): Term => {
      const definition = { params: [i], guard: b.le(b.ZERO, i), body: value };
      const header = { name: "link", notation: "function", params: [INT], result: INT } as const;
      const symbol = b.fnSymbol(header, () => ({ definition, axioms: [] }));
      return depth === 0 ? value : guarded(b.apply(symbol, [b.ZERO]), depth - 1);
    };
    const ending = (value: number) => query([], b.eq(guarded(b.int(value), 45), b.int(7)));
    assert.equal(await status(ending(7)), "proved");
    assert.notEqual(await status(ending(8)), "proved");
  });

  it("does not take a proof that used a fact on another topic for one that lacks it", async () => {
    const length = define("length", [LIST], INT, (self, list) =>
      b.ite(b.is(CONS, list), b.add(b.ONE, b.apply(self, [b.select(CONS, 1, list)])), b.ZERO),
    );
    const list = b.variable("list", LIST);
    const [isEmpty, goal] = [b.and(b.eq(length(list), b.int(-1)), b.not(b.is(CONS, list))), b.eq(sum(list), n)];
    const contradiction = b.implies(b.lt(m, n), isEmpty);
    assert.equal(await status(query([contradiction, b.lt(m, n)], goal)), "proved");
    const again = await solver.prove(query([contradiction, b.lt(m, n)], goal));
    assert.ok(again.status === "proved" && again.cached);
    const harmless = b.implies(b.lt(m, n), b.and(b.eq(length(list), b.ZERO), b.not(b.is(CONS, list))));
    assert.equal(await status(query([harmless, b.lt(m, n)], goal)), "refuted");
  });

  it("has NaN", async () => {
    const x = b.variable("x", floatSort(32));
    const one = b.floatOfBits(x.sort, floatToBits(1, 32));
    assert.deepEqual(await counterexample(query([], b.op("feq", x, x)), x), ["f32::NAN"]);
    assert.equal(await status(query([b.op("flt", x, one)], b.op("fle", x, one))), "proved");
  });

  it("turns to bit-vectors, when asked and by itself", async () => {
    const [x, y] = [b.wrap(U32, m), b.wrap(U32, n)];
    const facts = [b.inRange(U32, m), b.inRange(U32, n)];
    const carries = b.op("mul", b.int(2), b.unwrap(b.op("bitAnd", x, y)));
    const adds = b.eq(b.add(b.unwrap(b.op("bitXor", x, y)), carries), b.add(m, n));
    for (const bitwise of [true, false]) assert.equal(await status(query(facts, adds, bitwise)), "proved");
    const wrong = query(facts, b.eq(b.unwrap(b.op("bitOr", x, y)), b.add(m, n)), true);
    for (const value of await counterexample(wrong, m, n)) assert.ok(Number(value) <= 3);
  });

  it("finds small counterexamples, and large values only where they are needed", async () => {
    const facts = [every(s, (item) => b.le(b.ZERO, item)), b.lt(b.ZERO, len(s))];
    const [seq] = await counterexample(
      query(
        facts,
        every(s, (item) => b.lt(b.ZERO, item)),
      ),
      s,
    );
    assert.match(must(seq), /^\[[0-3](, [0-3])?\]$/);
    const ranges = [b.inRange(U32, m), b.inRange(U32, n)];
    const [small] = await counterexample(query(ranges, b.inRange(U32, b.add(m, n))), m, n);
    assert.ok(Number(small) <= 3);
    const list = b.variable("list", LIST);
    const [shown] = await counterexample(query([b.is(CONS, list)], b.eq(sum(list), b.select(CONS, 0, list))), list);
    assert.match(must(shown), /^Cons\(\d, Cons\(\d, Nil\)\)$/);
  });

  it("refutes no true goal that it fails to prove", async () => {
    const natural = define("natural", [LIST], BOOL, (self, list) =>
      b.implies(
        b.is(CONS, list),
        b.and(b.le(b.ZERO, b.select(CONS, 0, list)), b.apply(self, [b.select(CONS, 1, list)])),
      ),
    );
    const list = b.variable("list", LIST);
    const verdict = await solver.prove(query([natural(list)], b.le(b.ZERO, sum(list))));
    assert.deepEqual([verdict.status, "reason" in verdict && verdict.reason], ["unknown", "gave-up"]);
    const square = b.exists([i], b.eq(b.op("mul", i, i), b.int(1234 * 1234)));
    assert.notEqual(await status(query([], square)), "refuted");
  });

  it("says when a model rests on axioms that it could only sample", async () => {
    const key = opaqueSort("K");
    const [x, y] = [b.variable("x", key), b.variable("y", key)];
    const size = opaque("size", [key], INT, (self) => [b.forall([x], b.le(b.ZERO, b.apply(self, [x])))]);
    const verdict = await solver.prove(query([], b.lt(b.ZERO, size(y))));
    assert.ok(verdict.status === "refuted" && !verdict.model.exact && verdict.model.evaluate(size(y)) === 0n);
  });

  it("passes on the refusal of a meaning only when the goal may need it", async () => {
    const span = { anchor: { file: "a.rs", offset: 0, text: "" }, start: 0, end: 0 };
    const odd = opaque("odd", [INT], INT, () => unsupported(span, "this"));
    assert.equal(await status(query([b.lt(odd(n), m)], b.le(odd(n), m))), "proved");
    await assert.rejects(solver.prove(query([], b.le(odd(n), m))), Refusal);
  });

  it("cancels, and records nothing of a cancelled goal", async () => {
    const asked = query([b.lt(m, b.int(77))], b.lt(m, b.int(78)));
    const controller = new AbortController();
    const verdict = solver.prove(asked, { signal: controller.signal });
    controller.abort();
    assert.equal((await verdict).status, "cancelled");
    assert.deepEqual(
      { ...(await solver.prove(asked)), ms: 0 },
      { status: "proved", strategy: "first", cached: false, ms: 0 },
    );
  });

  it("asks nothing twice, whatever the variables are called", async () => {
    const ask = (name: string) => {
      const x = b.variable(name, INT);
      return Promise.all(
        [b.lt(x, b.int(6)), b.lt(x, b.int(4))].map((goal) => status(query([b.lt(x, b.int(5))], goal))),
      );
    };
    assert.deepEqual(await ask("one"), ["proved", "refuted"]);
    const { calls } = solver.statistics;
    assert.deepEqual(await ask("other"), ["proved", "refuted"]);
    assert.equal(solver.statistics.calls, calls);
  });

  it("keeps one goal's hypotheses from the next, in any order and with any number of threads", async () => {
    const facts = Array.from({ length: 6 }, (_, index) => b.lt(b.int(index), n));
    const cases = facts.flatMap((_, known) =>
      facts.map((goal, asked) => ({ asked: query(facts.slice(0, known), goal), proved: asked < known })),
    );
    for (const [jobs, order] of [[1, cases] as const, [2, cases.toReversed()] as const]) {
      const verdicts = await withSolver({ jobs }, (fresh) => Promise.all(order.map(({ asked }) => fresh.prove(asked))));
      assert.deepEqual(
        verdicts.map((verdict) => verdict.status),
        order.map(({ proved }) => (proved ? "proved" : "refuted")),
      );
    }
  });

  it("writes the same text whatever was encoded before", () => {
    const asked = query([every(s, (item) => b.lt(n, item))], b.lt(n, sum(b.variable("list", LIST))));
    const used = new Script(loweringFor(STANDARD));
    used.encode(query([...asked.hypotheses, b.op("permutation", s, t)], b.eq(s, t)));
    assert.equal(used.encode(asked).hash, new Script(loweringFor(STANDARD)).encode(asked).hash);
  });
});

describe("the solver's files and threads", () => {
  let folder: string;
  beforeEach(() => (folder = mkdtempSync(join(tmpdir(), "portent-solver-"))));
  afterEach(() => rmSync(folder, { recursive: true }));
  const filesIn = (root: string) =>
    readdirSync(root, { recursive: true, encoding: "utf8" })
      .map((name) => join(root, name))
      .filter((path) => statSync(path).isFile());

  it("keeps proofs on disk, needs no thread for them, and takes a damaged entry for a miss", async () => {
    const run = () => withSolver({ cacheDir: folder }, async (s) => [await s.prove(EASY), s.statistics] as const);
    await run();
    const [verdict, statistics] = await run();
    assert.ok(verdict.status === "proved" && verdict.cached && statistics.workersStarted === 0);
    const [file = ""] = filesIn(folder);
    writeFileSync(file, readFileSync(file).subarray(0, 20));
    const [again] = await run();
    assert.ok(again.status === "proved" && !again.cached);
  });

  it("does not take one key's entry for another's", async () => {
    const cache = new ProofCache(folder, unexpected);
    cache.set("one", "first");
    cache.set("two", "second");
    await cache.flush();
    const [one = "", two = ""] = filesIn(folder);
    writeFileSync(two, readFileSync(one));
    const reader = new ProofCache(folder, unexpected);
    assert.equal(["one", "two"].filter((key) => reader.get(key) === undefined).length, 1);
  });

  it("bounds the cache", async () => {
    const bucket = join(folder, "proofs", digest(`${CACHE_VERSION}\nkey`).slice(0, 2));
    mkdirSync(bucket, { recursive: true });
    for (let index = 0; index < 2 * ENTRIES_PER_FOLDER; index++)
      writeFileSync(join(bucket, digest(`${index}`).slice(2)), "");
    const cache = new ProofCache(folder, unexpected);
    cache.set("key", "first");
    await cache.flush();
    assert.ok(filesIn(folder).length <= ENTRIES_PER_FOLDER);
  });

  it("warns once about a cache that cannot be written", async () => {
    writeFileSync(join(folder, "file"), "");
    const warnings: string[] = [];
    const cache = new ProofCache(join(folder, "file", "cache"), (message) => warnings.push(message));
    for (const key of ["one", "two"]) {
      cache.set(key, "first");
      await cache.flush();
      assert.equal(cache.get(key), "first");
    }
    assert.equal(warnings.length, 1);
    assert.match(nth(warnings, 0), /cannot write to the proof cache/);
  });

  /** A worker that does `fault` at its first request, the first time that it starts, and is the real one after that. */
  function faultyWorker(fault: string) {
    const file = join(folder, "worker.js");
    const script = `
      const { existsSync, writeFileSync } = require("node:fs");
      const { parentPort, workerData } = require("node:worker_threads");
      if (existsSync(__filename + ".ran")) require(${JSON.stringify(solverWorkerFile())});
      else {
        writeFileSync(__filename + ".ran", "");
        parentPort.postMessage({ kind: "ready" });
        parentPort.on("message", ({ id }) => { workerData.signals[0] = id; ${fault} });
      }`;
    writeFileSync(file, script);
    return file;
  }

  it("retries a goal whose thread dies", async () => {
    const workerFile = faultyWorker("process.exit(1)");
    await withSolver({ workerFile }, async (solver) => {
      assert.equal((await solver.prove(EASY)).status, "proved");
      assert.equal(solver.statistics.workersStarted, 2);
    });
  });

  it("replaces a thread that hangs, and reports a command that Z3 refuses", async () => {
    const pool = new Pool(faultyWorker("for (;;);"), 1);
    const task = { options: "", budget: 1000, context: "shared" } as const;
    const run = (text: string, limitMs = 60_000) =>
      pool.run({ task, chunks: [{ text, hash: text }], rank: [], limitMs });
    const answers = await Promise.all([
      run("(assert false)", 10),
      run("(assert (f))(assert false)"),
      run("(assert false)"),
    ]);
    await pool.dispose();
    assert.deepEqual(
      answers.map(({ result }) => result),
      ["exhausted", "error", "unsat"],
    );
  });

  it("hands what waits behind a slow job to another thread", async () => {
    const pool = new Pool(faultyWorker("for (;;);"), 2);
    const task = { options: "", budget: 1000, context: "shared" } as const;
    const run = (text: string) => pool.run({ task, chunks: [{ text, hash: text }], rank: [], limitMs: 600_000 });
    const slow = run("(assert false)");
    const answers = await Promise.all(["(assert false)", "(assert true)", "(assert (= 1 2))"].map(run));
    await pool.dispose();
    assert.deepEqual(
      [await slow, ...answers].map(({ result }) => result),
      ["skipped", "unsat", "open", "unsat"],
    );
  });

  it("gives up on a goal whose thread works on without counting its steps", async () => {
    const workerFile = faultyWorker("for (;;);");
    await withSolver({ workerFile, timeoutMs: 1000 }, async (solver) => {
      const verdict = await solver.prove(EASY);
      assert.deepEqual([verdict.status, "reason" in verdict && verdict.reason], ["unknown", "timeout"]);
      assert.equal(solver.statistics.calls, 1);
    });
  });

  it("says so when Z3 cannot start", async () => {
    const workerFile = join(dirname(faultyWorker("")), "missing.js");
    const verdict = await withSolver({ workerFile }, (solver) => solver.prove(EASY));
    assert.ok(verdict.status === "unknown" && verdict.reason === "error");
    assert.match(verdict.detail ?? "", /Z3 does not start/);
  });
});
