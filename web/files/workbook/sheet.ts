// What every kind of workbook is read into.
import { Refusal } from "../../engine/engine.ts";
import { say } from "../../language/say.ts";
import { requireWithin } from "../limits.ts";

export type TimeUnit = "hours" | "minutes" | "seconds";

/** A time of day, or a duration when its format tells the unit to count it in. */
export interface Time {
  kind: "time";
  seconds: number;
  unit?: TimeUnit;
}

/** A cell that has no value: an error such as #REF!, or a formula that was never calculated. */
export interface Fault {
  kind: "error" | "formula";
  shown: string;
}

/** A date is text, as in 2024-05-01. */
export type Cell = string | number | Time | Fault;

/** Rows and columns count from 0, and the last ones are included. */
export interface Merge {
  top: number;
  left: number;
  bottom: number;
  right: number;
}

export interface Sheet {
  name: string;
  isHidden: boolean;
  /** Sparse: an empty row or cell is a hole, and none is at the end. */
  rows: (Cell | undefined)[][];
  merges: Merge[];
  hiddenRows: number[];
}

/** A grid fills the rectangle from A1, so one stray value far down and to the right would exhaust memory. */
export const requireCompact = (cells: number) =>
  requireWithin("table_cells", cells, say("Delete the stray cells below and to the right of the data."));

export const lockedWorkbook = () =>
  new Refusal(say("This workbook has a password. Save a copy without one, or paste its cells."));
