// Compiling the engine takes longer than most analyses, and Node keeps no compiled WebAssembly between runs. V8 can
// save and load it, but only through two functions meant for its own tests, which Node 20 to 24 have. So the saved
// code is never needed: where there is none for this Node, the engine is compiled as it is used.
import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { cachedDataVersionTag, setFlagsFromString } from "node:v8";

/** Of the engine's bytes. V8 does not check that saved code was made from them. */
declare const ENGINE_HASH: string;

export const engineBytes = () => readFileSync(new URL("engine.wasm", import.meta.url));

/** Node 20 optimises so many functions, so thoroughly, that those which matter wait, and then so does the exit. */
const SHORT_RUN_FLAGS = [
  "--no-wasm-loop-unrolling --no-wasm-loop-peeling --wasm-tiering-budget=6000000",
  "--interrupt-budget=1500000 --no-minor-gc-task",
].join(" ");

/** Sets V8's flags, and names the file for code that suits them, its version and this processor. */
function savedCodeFile(): URL {
  const major = Number.parseInt(process.versions.v8, 10);
  if (major <= 13) setFlagsFromString("--allow-natives-syntax --wasm-lazy-validation");
  if (major === 11) setFlagsFromString(SHORT_RUN_FLAGS);
  return new URL(`engine-${ENGINE_HASH}-${process.arch}-${cachedDataVersionTag()}.code`, import.meta.url);
}

export function compileEngine(): WebAssembly.Module {
  const [bytes, file] = [engineBytes(), savedCodeFile()];
  if (!existsSync(file)) return new WebAssembly.Module(bytes);
  const load = new Function("code", "bytes", "return %DeserializeWasmModule(code.buffer, bytes)");
  return load(readFileSync(file), bytes) ?? new WebAssembly.Module(bytes);
}

/** Saves optimised code for each function that `use` calls. Throws where this Node cannot. */
export async function saveMachineCode(use: (module: WebAssembly.Module) => Promise<void>): Promise<void> {
  const file = savedCodeFile();
  const save = new Function("module", "return %SerializeWasmModule(module)");
  setFlagsFromString("--no-liftoff");
  const module = new WebAssembly.Module(engineBytes());
  await use(module);
  setFlagsFromString("--liftoff --wasm-tier-up --wasm-dynamic-tiering");
  const partial = new URL(`${file}.${process.pid}.part`);
  writeFileSync(partial, new Uint8Array(save(module)));
  renameSync(partial, file);
}
