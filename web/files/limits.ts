import { Refusal } from "../engine/engine.ts";
import { LIMITS } from "../engine/generated/types.ts";

export { LIMITS };

/** Refuses, as the engine does, when `count` is past one of its limits. */
export function requireWithin(limit: keyof typeof LIMITS, count: number, cure: string): void {
  const { most, what } = LIMITS[limit];
  if (count <= most) return;
  const [needed, allowed] = [count, most].map((number) => number.toLocaleString("en"));
  throw new Refusal(`This needs ${needed} ${what}, and the limit is ${allowed}. ${cure}`);
}

/** Call it with a file's size before reading the file. */
export const requireReadable = (bytes: number) =>
  requireWithin("file_bytes", bytes, "Delete the columns that are not used, or analyse the means of the plots.");
