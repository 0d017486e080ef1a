import { Refusal } from "../../engine/engine.ts";
import { type PackedCells, packCells } from "../../files/cells.ts";
import { isWorkbook } from "../../files/signatures.ts";
import { spawnReader } from "./workers.ts";

/** Anything smaller is split sooner than a worker starts. */
const LARGE = 300_000;

/** Splits a large file in a worker, so that the page goes on answering. Only the worker can read a workbook. */
export const packAside: typeof packCells = async (source, answers, sheets) => {
  if (source.length < LARGE && !isWorkbook(source)) return packCells(source, answers);
  const worker = await spawnReader();
  return new Promise<PackedCells>((resolve, reject) => {
    worker.onmessage = ({ data }) => {
      if (data.packed) resolve(data.packed);
      else reject(data.refusal ? new Refusal(data.refusal) : new Error(data.crash));
    };
    worker.onerror = ({ message }) => reject(new Error(message));
    worker.postMessage({ source, answers, sheets });
  }).finally(() => worker.terminate());
};
