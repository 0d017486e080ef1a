// From text or the bytes of a file to its cells, in the one string that the engine reads.

import { CELL_END, type CellOrigin, Refusal, type Remarks } from "../engine/engine.ts";
import { say } from "../language/say.ts";
import { decodeText, withEncodingNamed } from "./encoding.ts";
import { type Answers, noRemarks, type Settle, settler, statement } from "./guess.ts";
import { LIMITS, requireWithin } from "./limits.ts";
import { isPdf, isWorkbook } from "./signatures.ts";
import { delimiterOf, findSeparator, isPlain, splitCells } from "./text.ts";

const ROW_END = "\x1e";

const OTHER_FORMS = /[\u0300-\uffff]/;
/** These become a quote, a comma and semicolons, so text that has them must be split first. */
const MARKS_IN_OTHER_FORMS = /[\uff02\uff0c\uff1b\u037e]/;

interface Cells {
  cells: string;
  /** The character between cells, and the one between rows. */
  marks: string;
  /** Cells may stand in quotes. */
  is_quoted?: boolean;
  origin: CellOrigin;
  /** The cells of the sheets that were asked for by name, if the source is a workbook that has them all. */
  named?: ReadonlyMap<string, string[][]>;
}

const packed = (grid: string[][], origin: CellOrigin): Cells => ({
  cells: grid.map((row) => row.join(CELL_END)).join(ROW_END),
  marks: CELL_END + ROW_END,
  origin,
});

/** Refuses a text with far too many lines or cells before it is split. The engine makes the exact count. */
function requireRoom(text: string, delimiter: string): void {
  if (text.length < 2 * LIMITS.rows.most) return;
  const count = (mark: string) => {
    let found = 0;
    for (let at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, at + 1)) found++;
    return found;
  };
  const lines = count("\n");
  if (lines > 2 * LIMITS.rows.most) requireWithin("rows", lines, say("Analyse the means of the plots instead."));
  requireWithin("table_cells", lines + count(delimiter), say("Delete the columns that are not used."));
}

async function cellsOf(source: string | Uint8Array, settle: Settle, sheets: readonly string[]): Promise<Cells> {
  if (isWorkbook(source)) {
    const { readWorkbook } = await import("./workbook/read.ts");
    const { grid, named } = readWorkbook(source, settle, sheets);
    return { ...packed(grid, "numbers"), named };
  }
  if (typeof source !== "string" && isPdf(source))
    throw new Refusal(say("This is a PDF. Copy the table from it, and paste that."));
  const text = typeof source === "string" ? source : decodeText(source, settle);
  if (text.slice(0, 4000).includes("\0")) {
    throw new Refusal(
      say("This file is not text or a workbook. Save the data as CSV in UTF-8, xlsx, xls or ods, or paste them."),
    );
  }
  const separated = findSeparator(text.replaceAll(CELL_END, " ").replaceAll(ROW_END, " "), settle);
  const origin = separated.separator === "semicolon" ? "semicolons" : "text";
  requireRoom(separated.text, delimiterOf(separated.separator));
  if (isPlain(separated) && !MARKS_IN_OTHER_FORMS.test(text))
    return { cells: separated.text, marks: `${delimiterOf(separated.separator)}\n`, is_quoted: true, origin };
  return packed(splitCells(separated, settle), origin);
}

/** Letters that look alike must be alike, or one level becomes two. */
const inPlainForms = (text: string) =>
  OTHER_FORMS.test(text) ? text.normalize("NFC").replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC")) : text;

export interface PackedCells extends Cells {
  remarks: Remarks;
}

/** It takes and gives plain values, so that the page can have it done in a worker. */
export async function packCells(
  source: string | Uint8Array,
  answers: Answers,
  sheets: readonly string[] = [],
): Promise<PackedCells> {
  const own = noRemarks();
  const settle = settler(withEncodingNamed(answers), own);
  const { cells: typed, ...rest } = await cellsOf(source, settle, sheets);
  const cells = inPlainForms(typed);
  if (cells !== typed)
    settle("repairs", statement(say("Full-width characters and separate accents are written in their usual forms.")));
  return { cells, ...rest, remarks: own };
}
