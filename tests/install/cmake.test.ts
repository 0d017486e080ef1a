// A CMake project of someone else's uses the native engine, in both of the usual ways.
import assert from "node:assert/strict";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { buildNative } from "../../scripts/build-engine.mjs";
import { root } from "../../scripts/run.mjs";
import { cmake, nativeCompiler } from "../../scripts/toolchain.mjs";
import { emptyFolder, output } from "./support.ts";

const { bin, args } = cmake();
const CMAKE = join(bin, "cmake");

function assertWorks(folder: string, ...settings: string[]) {
  const source = join(root, "tests/install/consumer");
  output(folder, [CMAKE, "-G", "Ninja", "-S", source, "-B", "build", ...args, ...nativeCompiler(), ...settings]);
  output(folder, [CMAKE, "--build", "build", "--parallel", String(availableParallelism())]);
  const lines = output(folder, [join(folder, "build/consumer")])
    .trimEnd()
    .split("\n");
  // Montgomery, tables 4.24 and 4.26.
  assert.deepEqual(lines.slice(0, 6), ["catalyst in batch", "F 11.6667", "71.375b", "71.625b", "72b", "75a"]);
  const sheet = output(root, [process.execPath, "lib/cli.cjs", "plan", "latin", "--treatments", "5", "--seed", "7"]);
  assert.equal(
    lines[6],
    sheet
      .trimEnd()
      .split(/\r?\n/)
      .slice(1)
      .map((line) => line.split(",").at(-1))
      .join(""),
  );
  assert.equal(lines[7], 'No column is called "tiem". Choose from batch, catalyst and time.');
}

test("find_package finds an installed engine", (context) => {
  const folder = emptyFolder(context);
  buildNative("native", ["runsheet"]);
  output(root, [CMAKE, "--install", "build/native", "--prefix", join(folder, "prefix")]);
  assertWorks(folder, `-Drunsheet_ROOT=${join(folder, "prefix")}`);
});

test("add_subdirectory builds the engine inside another project", (context) =>
  assertWorks(
    emptyFolder(context),
    `-DRUNSHEET_SOURCE=${root}`,
    "-DCMAKE_UNITY_BUILD=ON",
    "-DCMAKE_UNITY_BUILD_BATCH_SIZE=0",
  ));
