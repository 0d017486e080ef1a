// The page's workers, started from the scripts among its assets.
import { asset, contentOf, packedText } from "./assets.ts";

// A page opened from disk may not load a worker from a file, but it may from a Blob.
const addressOf = (script: string) => URL.createObjectURL(new Blob([script], { type: "text/javascript" }));

const addresses: { worker?: string; reader?: string } = {};

export async function spawnReader(): Promise<Worker> {
  addresses.reader ??= addressOf(await packedText("reader"));
  return new Worker(addresses.reader);
}

function withEngine(worker: Worker): Worker {
  worker.postMessage({ engine: contentOf("engine"), decoder: contentOf("decoder") });
  return worker;
}

/** Where the loader leaves the first worker for the views, which are another script. */
const handover = window as { firstWorker?: Worker };

// Not prose: JavaScript.
const SAY_STARTED = 'addEventListener("message", () => postMessage("started"), { once: true });';

/** Lets the engine load while the views do. A new worker gets no message while the page is busy, so this waits until it
 * has its first. */
export function startEarly(): Promise<unknown> {
  const worker = withEngine(new Worker(addressOf(SAY_STARTED + asset("worker"))));
  return new Promise((started) => {
    worker.onerror = started;
    worker.onmessage = () => {
      handover.firstWorker = worker;
      started(worker);
    };
  });
}

export function spawnWorker(): Worker {
  addresses.worker ??= addressOf(asset("worker"));
  const worker = handover.firstWorker ?? withEngine(new Worker(addresses.worker));
  handover.firstWorker = undefined;
  return worker;
}
