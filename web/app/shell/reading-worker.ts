// The script of a worker that splits one workbook or large file into cells.
import { Refusal } from "../../engine/engine.ts";
import { packCells } from "../../files/cells.ts";

self.onmessage = ({ data: { source, answers, sheets } }: MessageEvent) =>
  packCells(source, answers, sheets).then(
    (packed) => self.postMessage({ packed }),
    (fault) => self.postMessage(fault instanceof Refusal ? { refusal: fault.text } : { crash: String(fault) }),
  );
