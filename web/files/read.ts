import { type Engine, type Remarks, type Table, unpackedColumn } from "../engine/engine.ts";
import { packCells } from "./cells.ts";
import type { Answers } from "./guess.ts";

/** A tidy table, with all that was assumed, repaired, asked or found wanting on the way to it. */
export interface Reading extends Remarks {
  table: Table;
  /** A column that the layout shows to be blocks. */
  blocks?: string;
}

/** Reads pasted text, or the bytes of a file. To override a guess, call again with `answers[guess.key]` set. */
export async function readData(
  engine: Engine,
  source: string | Uint8Array,
  answers: Answers = {},
  pack = packCells,
): Promise<Reading> {
  const { remarks: own, cells, marks, is_quoted, origin } = await pack(source, answers);
  const { columns, remarks, blocks } = await engine.call("read", { cells, marks, is_quoted, origin, answers });
  return {
    table: { columns: columns.map(({ name, cells }) => unpackedColumn(name, cells)) },
    assumptions: [...own.assumptions, ...remarks.assumptions],
    repairs: [...own.repairs, ...remarks.repairs],
    questions: [...own.questions, ...remarks.questions],
    problems: remarks.problems,
    ...(blocks && { blocks }),
  };
}

/** Tidies cells as they were typed, moving no row or column. A table that needs nothing is returned itself. */
export async function tidyCells(engine: Engine, typed: Table, answers: Answers = {}): Promise<Reading> {
  const { columns, remarks } = await engine.call("tidy", { answers }, typed);
  const changed = new Map(columns.map(({ at, name, cells }) => [at, unpackedColumn(name, cells)]));
  const table = changed.size ? { columns: typed.columns.map((column, at) => changed.get(at) ?? column) } : typed;
  return { table, ...remarks };
}
