import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { exampleFile, pathOf, runsheet } from "../support.ts";

const SAVED = /\.(byte)?code$/;

test("the build saves the engine's machine code wherever Node can", () => {
  const saved = readdirSync(pathOf("lib")).filter((name) => name.endsWith(".code"));
  assert.equal(saved.length, Number.parseInt(process.versions.v8, 10) <= 13 ? 1 : 0);
});

test("the command prints the same with no saved code", (context) => {
  const folder = mkdtempSync(join(tmpdir(), "runsheet-"));
  context.after(() => rmSync(folder, { recursive: true }));
  cpSync(pathOf("lib"), folder, { recursive: true, filter: (path) => !SAVED.test(path) });
  const args = ["analyze", exampleFile("yates-oats-split-plot"), "--method", "reml", "--show", "all", "--json"];
  const printed = execFileSync(process.execPath, [join(folder, "cli.cjs"), ...args], {
    encoding: "utf8",
    stdio: "pipe",
  });
  assert.equal(printed, runsheet(args).out);
  assert.doesNotMatch(printed, /"0": [^,]*,\s*"1":/, "A typed array was printed as an object.");
});
