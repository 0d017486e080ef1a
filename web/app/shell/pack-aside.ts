import { Refusal } from "../../engine/engine.ts";
import { type PackedCells, packCells } from "../../files/cells.ts";
import { spawnReader } from "./workers.ts";

/** Anything smaller is split sooner than a worker starts. */
const LARGE = 300_000;

/** Splits a large file in a worker, so that the page goes on answering. */
export const packAside: typeof packCells = (source, answers) => {
  if (source.length < LARGE) return packCells(source, answers);
  const worker = spawnReader();
  return new Promise<PackedCells>((resolve, reject) => {
    worker.onmessage = ({ data }) => {
      if (data.packed) resolve(data.packed);
      else reject(data.refusal ? new Refusal(data.refusal) : new Error(data.crash));
    };
    worker.onerror = ({ message }) => reject(new Error(message));
    worker.postMessage({ source, answers });
  }).finally(() => worker.terminate());
};
