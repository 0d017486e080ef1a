import { type Engine, engineOver, type Reply, type Transport } from "./engine.ts";
import instantiate from "./generated/module.cjs";

type Wasm = Uint8Array | ArrayBuffer;

export async function localTransport(wasm: Wasm): Promise<Transport> {
  const compiled = await WebAssembly.compile(wasm as BufferSource);
  const module = await new Promise<Awaited<ReturnType<typeof instantiate>>>((resolve, reject) => {
    instantiate({
      instantiateWasm: (imports, receive) => WebAssembly.instantiate(compiled, imports).then(receive).catch(reject),
    }).then(resolve, reject);
  });
  return async (name, request) => module.answer(name, request) as Reply;
}

/** An engine in this thread, for the command and for tests. */
export async function localEngine(wasm: Wasm): Promise<Engine> {
  return engineOver(await localTransport(wasm));
}
