import type { DataSet } from "./example.ts";
import { gallery } from "./gallery.ts";
import { variants } from "./variants.ts";

/** Every data set of data/. */
export const examples: readonly DataSet[] = [...gallery, ...variants];
