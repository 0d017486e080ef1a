import { type Engine, engineOver, type Reply, type Transport } from "./engine.ts";
import instantiate from "./generated/module.cjs";
import { fromTape, toTape } from "./tape.ts";

type Wasm = Uint8Array | ArrayBuffer;

export async function localTransport(wasm: Wasm): Promise<Transport> {
  const compiled = await WebAssembly.compile(wasm as BufferSource);
  const module = await new Promise<Awaited<ReturnType<typeof instantiate>>>((resolve, reject) => {
    instantiate({
      instantiateWasm: (imports, receive) => WebAssembly.instantiate(compiled, imports).then(receive).catch(reject),
    }).then(resolve, reject);
  });
  const encoder = new TextEncoder();
  // Any call may grow the memory and so replace HEAPU8, which is therefore read only after the call.
  return async (name, request) => {
    const { tape, texts } = toTape([name, request]);
    try {
      for (const text of texts) {
        const bytes = encoder.encode(text);
        const address = module.addText(bytes.length);
        module.HEAPU8.set(bytes, address);
      }
      const start = module.startTape(tape.length);
      new Float64Array(module.HEAPU8.buffer, start).set(tape);
      const reply = module.answer();
      return fromTape(module.HEAPU8, reply) as Reply;
    } finally {
      module.release();
    }
  };
}

/** An engine in this thread, for the command and for tests. */
export async function localEngine(wasm: Wasm): Promise<Engine> {
  return engineOver(await localTransport(wasm));
}
