// The script of a worker that splits one large file into cells.
import { Refusal } from "../../engine/engine.ts";
import { packCells } from "../../files/cells.ts";

self.onmessage = ({ data: { source, answers } }: MessageEvent) =>
  packCells(source, answers).then(
    (packed) => self.postMessage({ packed }),
    (fault) => self.postMessage(fault instanceof Refusal ? { refusal: fault.text } : { crash: String(fault) }),
  );
