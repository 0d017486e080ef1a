import { type CellOrigin, type Engine, Refusal, type Remarks, type Table } from "../engine/engine.ts";
import { decodeText } from "./encoding.ts";
import { type Answers, noRemarks, type Settle, settler } from "./guess.ts";
import { splitText } from "./text.ts";
import { workbookGrid } from "./workbook.ts";

/** A tidy table, with all that was assumed, repaired, asked or found wanting on the way to it. */
export interface Reading extends Remarks {
  table: Table;
}

const CELL_END = "\x1f";
const ROW_END = "\x1e";

const startsWith = (bytes: Uint8Array, mark: string) => [...mark].every((code, at) => bytes[at] === code.charCodeAt(0));

async function gridOf(source: string | Uint8Array, settle: Settle): Promise<{ grid: string[][]; origin: CellOrigin }> {
  if (typeof source !== "string") {
    if (startsWith(source, "PK\x03\x04")) return { grid: await workbookGrid(source, settle), origin: "numbers" };
    if (startsWith(source, "\xd0\xcf\x11\xe0")) {
      throw new Refusal(
        "This is an old xls workbook, or one with a password. Save it as xlsx or CSV, or paste its cells.",
      );
    }
    if (startsWith(source, "%PDF")) throw new Refusal("This is a PDF. Copy the table from it, and paste that.");
  }
  const text = typeof source === "string" ? source : decodeText(source, settle);
  if (text.slice(0, 4000).includes("\0")) {
    throw new Refusal("This file is not text or an xlsx workbook. Save the data as CSV or xlsx, or paste them.");
  }
  const { grid, separator } = splitText(text.replaceAll(CELL_END, " ").replaceAll(ROW_END, " "), settle);
  // An apostrophe before what looks like a formula is a spreadsheet's mark for text.
  const bare = text.includes("'")
    ? grid.map((row) => row.map((cell) => cell.replace(/^'(?='*\s*(=|[-+@].))/s, "")))
    : grid;
  return { grid: bare, origin: separator === "semicolon" ? "semicolons" : "text" };
}

/** Letters that look alike must be alike, or one level becomes two. */
const inPlainForms = (text: string) =>
  text.normalize("NFC").replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"));

const unpacked = (cells: string) => cells.split(CELL_END).slice(0, -1);

/** Reads pasted text, or the bytes of a file. To override a guess, call again with `answers[guess.key]` set. */
export async function readData(engine: Engine, source: string | Uint8Array, answers: Answers = {}): Promise<Reading> {
  const own = noRemarks();
  const settle = settler(answers, own);
  const { grid, origin } = await gridOf(source, settle);
  const typed = grid.map((row) => row.join(CELL_END)).join(ROW_END);
  const cells = inPlainForms(typed);
  if (cells !== typed)
    settle("repairs", {
      key: "",
      message: "Full-width characters and separate accents are written in their usual forms.",
      choices: [],
      chosen: "",
    });
  const { columns, remarks } = await engine.call("read", { cells, origin, answers });
  return {
    table: { columns: columns.map(({ name, cells }) => ({ name, cells: unpacked(cells) })) },
    assumptions: [...own.assumptions, ...remarks.assumptions],
    repairs: [...own.repairs, ...remarks.repairs],
    questions: [...own.questions, ...remarks.questions],
    problems: remarks.problems,
  };
}

/** Tidies cells as they were typed, moving no row or column. A table that needs nothing is returned itself. */
export async function tidyCells(engine: Engine, typed: Table, answers: Answers = {}): Promise<Reading> {
  const { columns, remarks } = await engine.call("tidy", { answers }, typed);
  const changed = new Map(columns.map(({ at, name, cells }) => [at, { name, cells: unpacked(cells) }]));
  const table = changed.size ? { columns: typed.columns.map((column, at) => changed.get(at) ?? column) } : typed;
  return { table, ...remarks };
}
