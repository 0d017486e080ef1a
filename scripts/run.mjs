// Running programs from the build scripts.
import { spawn, spawnSync } from "node:child_process";
import { accessSync, constants } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = join(dirname(fileURLToPath(import.meta.url)), "..");

/** @param {string} message @returns {never} */
export function fail(message) {
  console.error(message);
  process.exit(1);
}

/** The full path of the first of these programs that is on PATH. @param {...string} names */
export function onPath(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(isExecutable);
}

/** @param {string} path */
export function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** Runs a program in the project's root and says whether it succeeded.
 * @param {string} program @param {string[]} args @param {NodeJS.ProcessEnv} [env] */
export function attempt(program, args, env = {}) {
  return spawnSync(program, args, { cwd: root, stdio: "inherit", env: { ...process.env, ...env } }).status === 0;
}

/** Like `attempt`, but a failure ends the script.
 * @param {string} program @param {string[]} args @param {NodeJS.ProcessEnv} [env] */
export function run(program, args, env = {}) {
  if (!attempt(program, args, env)) fail(`Failed: ${[program, ...args].join(" ").slice(0, 300)}`);
}

/** What a program prints, or "" when it fails. @param {string} program @param {string[]} args */
export function output(program, args) {
  const result = spawnSync(program, args, { cwd: root, encoding: "utf8" });
  return result.status === 0 ? result.stdout : "";
}

/** Runs a program in the background, and prints its output in one piece if it fails.
 * @param {string} program @param {string[]} args @returns {Promise<boolean>} */
export function attemptQuietly(program, args) {
  return new Promise((done) => {
    const child = spawn(program, args, { cwd: root });
    let text = "";
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (text += chunk));
    child.on("close", (status) => {
      if (status !== 0) console.error(text);
      done(status === 0);
    });
  });
}
