// The worker's script. Its first message is the gzipped module in base 64; each later one is a request.
import type { Transport } from "./engine.ts";
import { localTransport } from "./local.ts";
import { unpacked } from "./unpack.ts";

let transport: Promise<Transport> | undefined;

self.onmessage = async ({ data }: MessageEvent) => {
  if (!transport) {
    transport = unpacked(data).arrayBuffer().then(localTransport);
    return;
  }
  try {
    self.postMessage(await (await transport)(data.name, data.request));
  } catch (fault) {
    self.postMessage({ crash: String(fault) });
  }
};
