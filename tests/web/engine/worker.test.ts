import assert from "node:assert/strict";
import { test } from "node:test";
import { Refusal } from "../../../web/engine/engine.ts";
import { remoteEngine, type WorkerLike } from "../../../web/engine/remote.ts";

const table = { columns: [{ name: "y", cells: ["1"] }] };

/** An engine whose workers answer as told; with no answer they hang. The log has each request and each ending. */
function scripted(answer: (name: string, worker: number) => object | undefined) {
  const log: string[] = [];
  let count = 0;
  const engine = remoteEngine(() => {
    const number = ++count;
    const worker: WorkerLike = {
      onmessage: null,
      onerror: null,
      terminate: () => log.push(`${number} ended`),
      postMessage({ name }) {
        log.push(`${number} ${name}`);
        const data = answer(name, number);
        if (data) queueMicrotask(() => worker.onmessage?.call(worker as Worker, { data } as MessageEvent));
      },
    };
    return worker;
  });
  return { engine, log };
}

test("a crashed worker is replaced, given the table again, and asked again", async () => {
  const { engine, log } = scripted((name, worker) =>
    name === "columns" && worker === 1 ? { crash: "trap" } : { result: worker },
  );
  assert.equal(await engine.call("columns", {}, table), 2);
  assert.deepEqual(log, ["1 use_table", "1 columns", "1 ended", "2 use_table", "2 columns"]);
});

test("a call that always crashes is refused, and the calls behind it are answered", async () => {
  const { engine } = scripted((name) => (name === "columns" ? { crash: "trap" } : { result: "fine" }));
  const [first, second] = [engine.call("columns", {}, table), engine.call("families", {})];
  await assert.rejects(first, (fault) => fault instanceof Refusal && !fault.message.includes("trap"));
  assert.equal(await second, "fine");
});

test("work that is given up ends its worker, and what was queued with it is never sent", async () => {
  const { engine, log } = scripted((name) => (name === "plan" ? undefined : { result: "fine" }));
  const work = new AbortController();
  const calls = [engine.until(work.signal).call("plan", {}), engine.until(work.signal).call("search_plan", {})];
  await new Promise(setImmediate);
  work.abort();
  await Promise.all(calls.map((call) => assert.rejects(call, { name: "AbortError" })));
  assert.equal(await engine.call("families", {}), "fine");
  assert.deepEqual(log, ["1 plan", "1 ended", "2 families"]);
});

test("a result is remembered for its table alone", async () => {
  const { engine, log } = scripted(() => ({ result: "fine" }));
  await Promise.all([table, table, { ...table }].map((given) => engine.call("columns", {}, given)));
  assert.equal(log.filter((line) => line === "1 columns").length, 2);
});
