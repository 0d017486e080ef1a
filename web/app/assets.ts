// What the build puts into the page beside the code.
interface Assets {
  /** The worker's script. */
  worker: string;
  /** Each example's CSV, by its id. */
  examples: Record<string, string>;
  notices: string;
}

const contentOf = (id: string) => document.getElementById(id)?.textContent ?? "";

export const assets: Assets = JSON.parse(contentOf("assets"));

// A page opened from disk may not load a worker from a file, but it may from a Blob.
const workerAddress = URL.createObjectURL(new Blob([assets.worker], { type: "text/javascript" }));

export function spawnWorker(): Worker {
  const worker = new Worker(workerAddress);
  worker.postMessage(contentOf("engine"));
  return worker;
}
