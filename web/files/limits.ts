import { Refusal } from "../engine/engine.ts";
import { LIMITS } from "../engine/generated/types.ts";
import { say, sentences } from "../language/say.ts";
import type { Text } from "../language/text.ts";

export { LIMITS };

/** Refuses, as the engine does, when `count` is past one of its limits. */
export function requireWithin(limit: keyof typeof LIMITS, count: number, cure: Text): void {
  const { most, what } = LIMITS[limit];
  if (count <= most) return;
  const over = say("This needs {count, number} {things}, and the limit is {most, number}.", {
    count,
    things: what,
    most,
  });
  throw new Refusal(sentences(over, cure));
}

/** Call it with a file's size before reading the file. */
export const requireReadable = (bytes: number) =>
  requireWithin("file_bytes", bytes, say("Delete the columns that are not used, or analyse the means of the plots."));
