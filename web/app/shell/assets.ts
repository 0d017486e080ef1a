// What the build puts into the page beside the code. Each is read only when it is wanted.
import { unpacked } from "../../engine/unpack.ts";

interface Assets {
  /** The script of the engine's worker. */
  worker: string;
  /** The CSV of each example in the gallery, by its id. */
  examples: Record<string, string>;
}

export const contentOf = (id: string) => document.getElementById(id)?.textContent ?? "";

export const asset = <Name extends keyof Assets>(name: Name): Assets[Name] => JSON.parse(contentOf(name));

/** The script of the worker that splits files into cells, the licences, or the manual. */
export const packedText = (name: "reader" | "notices" | "manual") => unpacked(contentOf(name)).text();
