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

function engineAt(address: string): Worker {
  const worker = new Worker(address);
  worker.postMessage(contentOf("engine"));
  return worker;
}

/** Where the loader leaves the first worker for the views, which are another script. */
const handover = window as { firstWorker?: Worker };

/** Lets the engine load while the views do. A worker cannot start while the page is busy, so this waits until it has. */
export function startEarly(): Promise<unknown> {
  const worker = engineAt(addressOf(`postMessage("started");${assets.worker}`));
  return new Promise((started) => {
    worker.onerror = started;
    worker.onmessage = () => {
      handover.firstWorker = worker;
      started(worker);
    };
  });
}

export function spawnWorker(): Worker {
  const worker = handover.firstWorker ?? engineAt(workerAddress);
  handover.firstWorker = undefined;
  return worker;
}
