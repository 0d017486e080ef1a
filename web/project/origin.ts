// The file or paste that a sheet came from. It is remembered beside the project, not in it: saved work holds the
// cells, and the guesses can be changed only for as long as the page that read them stays open.
import type { Answers } from "../files/guess.ts";
import type { Reading } from "../files/read.ts";
import type { Sheet } from "./sheet.ts";

export interface Origin {
  input: Uint8Array | string;
  answers: Answers;
  reading: Reading;
  /** As it was read, before any edit. */
  sheet: Sheet;
}

// A sheet's list of runs is shared by all its edits, until rows come or go.
const origins = new WeakMap<Sheet["runs"], Origin>();

export const rememberOrigin = (origin: Origin) => origins.set(origin.sheet.runs, origin);
export const originOf = (sheet: Sheet) => origins.get(sheet.runs);
