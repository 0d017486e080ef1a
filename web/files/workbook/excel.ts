// Excel's workbooks, through SheetJS.
import type { CellObject, ParsingOptions, WorkBook } from "@e965/xlsx";
import { hasLoops } from "./compound.ts";
import { type Cell, lockedWorkbook, type Sheet } from "./sheet.ts";
import { read } from "./sheetjs.ts";
import { isoCell, serialCell, type TimeFormat, timeFormat } from "./times.ts";

/** Stored values with their formats. The library's own dates lose the days of a duration, and are not asked for. */
export const STORED: ParsingOptions = { dense: true, cellNF: true, cellText: false, cellHTML: false, sheetStubs: true };

/** The library hands on the text of a cell whose type it does not know. These stand for ISO dates and for errors. */
export const RAW_TYPES = { d: "iso", e: "error" } as const;

interface StoredCell extends Omit<CellObject, "t"> {
  t: CellObject["t"] | (typeof RAW_TYPES)[keyof typeof RAW_TYPES];
}

// Not prose: Excel's errors, by their codes in an xls file.
const ERRORS: Record<number, string> = {
  0: "#NULL!",
  7: "#DIV/0!",
  15: "#VALUE!",
  23: "#REF!",
  29: "#NAME?",
  36: "#NUM!",
};

function cellReader(book: WorkBook, holdsZeros: boolean): (cell: StoredCell) => Cell | undefined {
  const system = book.Workbook?.WBProps?.date1904 ? 1904 : 1900;
  const formats = new Map<unknown, TimeFormat | undefined>();
  return ({ t: type, v: value, z: code, f: formula }) => {
    if (formula && (type === "z" || holdsZeros)) return { kind: "formula", shown: `=${formula}` };
    if (type === "z" || value === undefined || value === "") return undefined;
    if (type === "e") return { kind: "error", shown: ERRORS[Number(value)] ?? "#N/A" };
    if (type === "error") return { kind: "error", shown: String(value) };
    if (!formats.has(code)) formats.set(code, timeFormat(String(code ?? "")));
    const format = formats.get(code);
    if (type === "iso") return isoCell(String(value), format);
    if (typeof value !== "number") return String(value);
    if (!Number.isFinite(value)) return { kind: "error", shown: "#NUM!" };
    return format ? serialCell(value, format, system) : value;
  };
}

/** `awaitsCalculation` is true of a workbook that asks for its formulas to be calculated when it is opened. */
export function sheetsIn(book: WorkBook, awaitsCalculation = false): Sheet[] {
  const storedIn = (name: string): StoredCell[][] => book.Sheets[name]?.["!data"] ?? [];
  const isCalculated = (name: string) => storedIn(name).some((row) => row?.some((cell) => cell?.f && cell.v !== 0));
  // Some programs that cannot calculate store 0 for every formula.
  const cellOf = cellReader(book, awaitsCalculation && !book.SheetNames.some(isCalculated));
  return book.SheetNames.flatMap((name, at) => {
    const stored = book.Sheets[name];
    if (!stored || stored["!type"] === "chart") return [];
    const rows: Sheet["rows"] = [];
    storedIn(name).forEach((line, row) => {
      const cells: Sheet["rows"][number] = [];
      line?.forEach((each, column) => {
        const cell = cellOf(each);
        if (cell !== undefined) cells[column] = cell;
      });
      if (cells.length) rows[row] = cells;
    });
    return {
      name,
      isHidden: Boolean(book.Workbook?.Sheets?.[at]?.Hidden),
      rows,
      merges: (stored["!merges"] ?? []).map(({ s, e }) => ({ top: s.r, left: s.c, bottom: e.r, right: e.c })),
      hiddenRows: (stored["!rows"] ?? []).flatMap((line, row) => (line?.hidden ? row : [])),
    };
  });
}

/** An xlsx workbook with a password is wrapped as an xls file is, so it comes here too. A damaged file may give no sheets. */
export function xlsSheets(bytes: Uint8Array): Sheet[] {
  if (hasLoops(bytes)) return [];
  try {
    return sheetsIn(read(bytes, { ...STORED, cellStyles: true }));
  } catch (fault) {
    throw /password|encrypt/i.test(String(fault)) ? lockedWorkbook() : fault;
  }
}
