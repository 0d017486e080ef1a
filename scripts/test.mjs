// npm test [-- SUITE... --quick --sanitize]: builds and runs the suites, all of them by default.
// A suite is cpp, web, browser or install; cpp:ROOM narrows it to a room, and web:TEXT or the like to matching files.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { browserPath } from "./browsers.mjs";
import { buildNative, compileWasm } from "./build-engine.mjs";
import { attempt, fail, root, run } from "./run.mjs";
import { installPackages } from "./toolchain.mjs";

const SUITES = ["cpp", "web", "browser", "install"];

const flags = process.argv.slice(2).filter((arg) => arg.startsWith("--"));
const asked = process.argv.slice(2).filter((arg) => !arg.startsWith("--"));
const suites = (asked.length ? asked : SUITES).map((suite) => suite.split(":"));

/** @param {string} [room] */
function testCpp(room) {
  const preset = flags.includes("--sanitize") ? "sanitize" : "native";
  const folders = readdirSync(join(root, "tests", "cpp")).filter((name) => name !== "support" && !name.includes("."));
  const programs = (room ? [room] : folders).map((name) => `${name}_tests`);
  buildNative(preset, programs);
  return programs.map((program) => attempt(join(root, "build", preset, program), ["--gtest_brief=1"])).every(Boolean);
}

/** @param {string} folder @param {string} text */
function testNode(folder, text) {
  const files = readdirSync(join(root, "tests", folder), { recursive: true, encoding: "utf8" })
    .filter((file) => /\.test\.(ts|mjs)$/.test(file) && file.includes(text))
    .map((file) => join("tests", folder, file));
  if (files.length === 0) fail(`No test file in tests/${folder} matches "${text}".`);
  const env =
    folder === "browser"
      ? { RUNSHEET_CHROMIUM: browserPath("Chromium"), RUNSHEET_FIREFOX: browserPath("Firefox") }
      : {};
  return attempt(process.execPath, ["--import", "tsx", "--test", "--test-reporter=spec", ...files.sort()], env);
}

const unknown = suites.find(([name = ""]) => !SUITES.includes(name));
if (unknown) fail(`There is no suite "${unknown[0]}". Choose from ${SUITES.join(", ")}.`);
installPackages();
if (suites.some(([name]) => name !== "cpp")) run(process.execPath, ["scripts/build.mjs", ...flags]);
if (suites.some(([name]) => name === "web")) compileWasm("stand_in_engine");
const failed = suites.filter(([name = "", part]) => !(name === "cpp" ? testCpp(part) : testNode(name, part ?? "")));
if (failed.length) fail(`Tests failed in: ${failed.map((suite) => suite.join(":")).join(", ")}`);
console.log("All tests passed.");
