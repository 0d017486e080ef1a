import { type Engine, engineOver, type Transport } from "./engine.ts";
import instantiate from "./generated/module.cjs";

export async function localTransport(wasmBinary: Uint8Array | ArrayBuffer): Promise<Transport> {
  const module = await instantiate({ wasmBinary });
  return async (name, request) => module.call(name, request);
}

/** An engine in this thread, for the command and for tests. */
export async function localEngine(wasmBinary: Uint8Array | ArrayBuffer): Promise<Engine> {
  return engineOver(await localTransport(wasmBinary));
}
