// The worker's script. Its first message is the module in Brotli, with its decoder; each later one is a request.
import { decompress, initSync } from "brotli-dec-wasm/web";
import { denseBytes } from "./dense-text.ts";
import type { Transport } from "./engine.ts";
import { localTransport } from "./local.ts";
import { selfTested } from "./self-test.ts";
import { unpacked } from "./unpack.ts";

async function engineIn(packed: { engine: string; decoder: string }): Promise<Uint8Array> {
  const decoder = unpacked(packed.decoder).arrayBuffer();
  const engine = denseBytes(packed.engine);
  initSync({ module: await WebAssembly.compile(await decoder) });
  return decompress(engine);
}

let transport: Promise<Transport> | undefined;

self.onmessage = async ({ data }: MessageEvent) => {
  if (!transport) {
    transport = selfTested(engineIn(data).then(localTransport));
    return;
  }
  try {
    self.postMessage(await (await transport)(data.name, data.request));
  } catch (fault) {
    self.postMessage({ crash: String(fault) });
  }
};
