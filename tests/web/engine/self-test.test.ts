import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { engineOver, Refusal } from "../../../web/engine/engine.ts";
import { localTransport } from "../../../web/engine/local.ts";
import { selfTested } from "../../../web/engine/self-test.ts";
import { pathOf } from "../support.ts";

const wasm = readFileSync(pathOf("web/engine/generated/engine.wasm"));

const callIn = async (bytes: Uint8Array) => engineOver(await selfTested(localTransport(bytes))).call("families", {});
const refusal = (words: RegExp) => (fault: unknown) => fault instanceof Refusal && words.test(fault.message);

test("a sound engine passes, and is given no data to do so", async () => {
  const asked: string[] = [];
  const transport = await localTransport(wasm);
  const tested = await selfTested(
    Promise.resolve((name, request) => {
      asked.push(name);
      return transport(name, request);
    }),
  );
  assert.deepEqual(asked, ["tail_area", "plan"]);
  assert.ok((await engineOver(tested).call("families", {})).length > 10);
});

for (const [fault, opcode, replacement] of [
  ["adds where it should multiply", "\xfd\xf2\x01", "\xfd\xf0\x01"],
  ["subtracts where it should add", "\xfd\xf0\x01", "\xfd\xf1\x01"],
]) {
  test(`an engine that ${fault}, in its vector instructions alone, refuses every call`, async () => {
    const faulty = Buffer.from(wasm.toString("latin1").replaceAll(opcode, replacement), "latin1");
    await assert.rejects(callIn(faulty), refusal(/wrong answer.*Update the browser/));
  });
}

test("an engine that cannot start says so, and does not blame the model", () =>
  assert.rejects(
    callIn(wasm.subarray(0, 1000)),
    refusal(/could not start the calculations\. Your data are safe.*reload/),
  ));
