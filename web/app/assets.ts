// What the build puts into the page beside the code.
interface Assets {
  /** The scripts of the engine's worker, and of the one that splits large files. */
  worker: string;
  reader: string;
  /** Each example's CSV, by its id. */
  examples: Record<string, string>;
  notices: string;
}

const contentOf = (id: string) => document.getElementById(id)?.textContent ?? "";

export const assets: Assets = JSON.parse(contentOf("assets"));

// A page opened from disk may not load a worker from a file, but it may from a Blob.
const addressOf = (script: string) => URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
const [workerAddress, readerAddress] = [addressOf(assets.worker), addressOf(assets.reader)];

export const spawnReader = () => new Worker(readerAddress);

export function spawnWorker(): Worker {
  const worker = new Worker(workerAddress);
  worker.postMessage(contentOf("engine"));
  return worker;
}
