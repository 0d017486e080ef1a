// Builds the C++ engine with CMake's presets.
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { root, run } from "./run.mjs";
import { cmake, compilerCache, emscripten, nativeCompiler } from "./toolchain.mjs";

const JOBS = process.env.CMAKE_BUILD_PARALLEL_LEVEL ?? String(availableParallelism());

/** Runs the command unless it is the one that last configured this preset.
 * @param {string} preset @param {string[]} command @param {NodeJS.ProcessEnv} env */
function configure(preset, [program = "", ...args], env) {
  const stamp = join(root, "build", preset, "configured.txt");
  const line = [program, ...args].join(" ");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === line) return;
  run(program, [...args, "--preset", preset, "--log-level=WARNING"], env);
  writeFileSync(stamp, line);
}

/** Gives the path of cmake. @param {"native" | "sanitize" | "lint"} preset */
export function configureNative(preset) {
  const { bin, args } = cmake();
  configure(preset, [join(bin, "cmake"), ...args, ...nativeCompiler()], {});
  return join(bin, "cmake");
}

/** @param {string} preset @param {string[]} targets */
const building = (preset, targets) => [
  "--build",
  join("build", preset),
  "--parallel",
  JOBS,
  "--target",
  ...targets,
  "--",
  "--quiet",
];

/** @param {"native" | "sanitize"} preset @param {string[]} targets */
export function buildNative(preset, targets) {
  run(configureNative(preset), building(preset, targets));
}

/** Leaves it in build/wasm. @param {"engine" | "stand_in_engine"} target */
export function compileWasm(target) {
  const { bin, args } = cmake();
  const { emcmake, env: tools } = emscripten();
  const env = { ...tools, ...compilerCache() };
  configure("wasm", [emcmake, join(bin, "cmake"), ...args], env);
  run(join(bin, "cmake"), building("wasm", [target]), env);
}

/** Builds the WebAssembly module into web/engine/generated, with the types of its calls. */
export async function buildWasm() {
  compileWasm("engine");
  const generated = join(root, "web", "engine", "generated");
  mkdirSync(generated, { recursive: true });
  copyFileSync(join(root, "build", "wasm", "engine.js"), join(generated, "module.cjs"));
  copyFileSync(join(root, "build", "wasm", "engine.wasm"), join(generated, "engine.wasm"));
  const instantiate = createRequire(import.meta.url)(join(generated, "module.cjs"));
  const compiled = new WebAssembly.Module(readFileSync(join(generated, "engine.wasm")));
  /** @param {WebAssembly.Imports} imports @param {(instance: WebAssembly.Instance) => void} receive */
  const instantiateWasm = (imports, receive) => receive(new WebAssembly.Instance(compiled, imports));
  const engine = await instantiate({ instantiateWasm });
  writeFileSync(join(generated, "types.ts"), engine.declarations());
  writeFileSync(
    join(generated, "module.d.cts"),
    `export default function instantiate(options: {
  instantiateWasm(imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void): void;
}): Promise<{ answer(name: string, request: unknown): unknown }>;\n`,
  );
}
