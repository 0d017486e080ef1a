import type { Table } from "../../engine/engine.ts";
import { commaList, say } from "../../language/say.ts";

/** A run by its level in each of these columns: "batch 2, pressure 8500". */
export const runLabel = (columns: Table["columns"], row: number) =>
  commaList(columns.map(({ name, cells }) => say("{factor} {level}", { factor: name, level: cells[row] ?? "" })));
