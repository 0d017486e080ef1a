// The worker's script. Its first message is the gzipped module in base 64; each later one is a request.
import type { Transport } from "./engine.ts";
import { localTransport } from "./local.ts";

async function unpacked(base64: string): Promise<ArrayBuffer> {
  const binary = atob(base64);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}

let transport: Promise<Transport> | undefined;

self.onmessage = async ({ data }: MessageEvent) => {
  if (!transport) {
    transport = unpacked(data).then(localTransport);
    return;
  }
  try {
    self.postMessage(await (await transport)(data.name, data.request));
  } catch (fault) {
    self.postMessage({ crash: String(fault) });
  }
};
