// What is built where, and that nothing is published untested.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { parse } from "yaml";
import { pathOf } from "../support.ts";

type Job = { needs?: string; if?: string; steps: { run?: string; uses?: string }[] };
const workflow: { on: object; jobs: Record<string, Job> } = parse(
  readFileSync(pathOf(".github/workflows/pages.yml"), "utf8"),
);

test("the workflow uploads nothing before all tests have passed, and every other job waits for that", () => {
  const { test: testing, ...others } = workflow.jobs;
  const steps = testing.steps.map(({ run, uses }) => run ?? uses ?? "");
  assert.ok(steps.includes("npm test"));
  assert.ok(steps.indexOf("npm test") < steps.findIndex((step) => step.includes("upload")));
  assert.deepEqual(
    Object.values(others).map(({ needs }) => needs),
    ["test", "test"],
  );
});

test("a release gets the single file", () => {
  assert.ok("release" in workflow.on);
  const job = Object.values(workflow.jobs).find((each) => each.if === "github.event_name == 'release'");
  assert.match(job?.steps.at(-1)?.run ?? "", /^gh release upload .* runsheet\.html/);
});

test("on Windows the build stops at once, and names the way round", () => {
  const asWindows = 'data:text/javascript,Object.defineProperty(process, "platform", { value: "win32" })';
  const args = ["--import", asWindows, pathOf("scripts/toolchain.mjs")];
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
  assert.equal(status, 1);
  assert.match(stderr, /Windows.*WSL/);
});
