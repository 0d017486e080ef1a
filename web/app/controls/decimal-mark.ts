import type { DecimalMark } from "../../files/csv.ts";

/** The mark that a spreadsheet on this computer is likely to expect. */
export const usualMark = (): DecimalMark =>
  (1.5).toLocaleString(navigator.language).includes(",") ? "comma" : "point";
