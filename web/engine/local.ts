import { type Engine, engineOver, type Reply, type Transport } from "./engine.ts";
import instantiate from "./generated/module.cjs";
import { fromTape, toTape } from "./tape.ts";

export async function localTransport(wasmBinary: Uint8Array | ArrayBuffer): Promise<Transport> {
  // Emscripten copies an array of bytes, but not a buffer.
  const isWhole = wasmBinary instanceof Uint8Array && wasmBinary.length === wasmBinary.buffer.byteLength;
  const module = await instantiate({ wasmBinary: isWhole ? (wasmBinary.buffer as ArrayBuffer) : wasmBinary });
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
export async function localEngine(wasmBinary: Uint8Array | ArrayBuffer): Promise<Engine> {
  return engineOver(await localTransport(wasmBinary));
}
