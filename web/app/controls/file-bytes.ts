import { Refusal } from "../../engine/engine.ts";
import { requireReadable } from "../../files/limits.ts";
import { say } from "../../language/say.ts";

/** What a file that was chosen or dropped holds. A folder can be dropped too, and passes for a file until it is read. */
export async function bytesOf(file: File): Promise<Uint8Array> {
  requireReadable(file.size);
  try {
    return new Uint8Array(await file.arrayBuffer());
  } catch {
    throw new Refusal(
      say(
        `“{name}” could not be read. It may be a folder, or have been moved, or be open in another program. Choose the file again.`,
        { name: file.name },
      ),
    );
  }
}
