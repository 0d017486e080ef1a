import { strFromU8, unzipSync } from "fflate";
import readWorkbook from "read-excel-file/universal";
import { Refusal } from "../engine/engine.ts";
import { say } from "../language/say.ts";
import type { Settle } from "./guess.ts";
import { requireWithin } from "./limits.ts";

function dateText(date: Date): string {
  if (Number.isNaN(date.getTime())) return "#VALUE!";
  const [day = "", time = ""] = new Date(Math.round(date.getTime() / 1000) * 1000).toISOString().split(/T|\.000Z/);
  const clock = time.replace(/:00$/, "");
  // A time of day alone is stored as a moment on the workbook's day 0.
  if (day < "1900-01-01") return clock;
  return clock === "00:00" ? day : `${day} ${clock}`;
}

function cellText(value: unknown): string {
  if (value instanceof Date) return dateText(value);
  // Spreadsheets show 15 digits; the rest are the dust of binary arithmetic.
  if (typeof value === "number") return String(Number(value.toPrecision(15)));
  return String(value ?? "");
}

/** The archive lists the sizes of its parts, so nothing need be unpacked to refuse it. */
function requireUnpackable(bytes: Uint8Array): void {
  let total = 0;
  const count = ({ name, originalSize }: { name: string; originalSize: number }) => {
    if (/\.(xml|rels)$/.test(name)) total += originalSize;
    return false;
  };
  unzipSync(bytes, { filter: count });
  requireWithin("unpacked_bytes", total, say("Save the sheet that holds the data as CSV."));
}

/** The reader fills the whole rectangle from A1, so one stray value far down and to the right would exhaust memory. */
function requireCompact(sheet: Uint8Array): void {
  let [rows, columns] = [0, 0];
  for (const [, letters = "", row] of strFromU8(sheet).matchAll(/<(?:\w+:)?c r="([A-Z]+)(\d+)"[^>/]*>/g)) {
    let column = 0;
    for (const letter of letters) column = 26 * column + letter.charCodeAt(0) - 64;
    [rows, columns] = [Math.max(rows, Number(row)), Math.max(columns, column)];
  }
  requireWithin("table_cells", rows * columns, say("Delete the stray cells below and to the right of the data."));
}

async function sheetsOf(bytes: Uint8Array) {
  requireUnpackable(bytes);
  Object.values(unzipSync(bytes, { filter: ({ name }) => /worksheets\/[^/]+\.xml$/.test(name) })).forEach(
    requireCompact,
  );
  return readWorkbook(new Uint8Array(bytes).buffer);
}

/** The cells of every sheet, by its name; or none, unless the bytes are a workbook with all the `needed` sheets. */
export async function workbookGrids(bytes: Uint8Array, needed: readonly string[]): Promise<Map<string, string[][]>> {
  try {
    requireUnpackable(bytes);
    const [contents] = Object.values(unzipSync(bytes, { filter: ({ name }) => name === "xl/workbook.xml" }));
    if (!contents || !needed.every((name) => strFromU8(contents).includes(`name="${name}"`))) return new Map();
    const sheets = await sheetsOf(bytes);
    return new Map(sheets.map(({ sheet, data }) => [sheet, data.map((row) => row.map(cellText))]));
  } catch {
    return new Map();
  }
}

/** The cells of one sheet of an xlsx file: the user's choice, or else the first with a table of numbers. */
export async function workbookGrid(bytes: Uint8Array, settle: Settle): Promise<string[][]> {
  const all = await sheetsOf(bytes).catch((fault) => {
    if (fault instanceof Refusal) throw fault;
    throw new Refusal(
      say("This file is not an xlsx workbook, or it is damaged. Save it as xlsx or CSV, or paste its cells."),
    );
  });
  const sheets = all.filter(({ data }) => data.some((row) => row.some((cell) => cell !== null)));
  const numbers = sheets.map(
    ({ data }) =>
      data
        .slice(0, 200)
        .flat()
        .filter((cell) => typeof cell === "number").length,
  );
  const most = Math.max(0, ...numbers);
  const likely = sheets[numbers.findIndex((count) => 4 * count >= most)];
  if (!likely) throw new Refusal(say("Every sheet of this workbook is empty. Open a file that holds the data."));
  const chosen = settle(sheets.length > 1 ? "questions" : "assumptions", {
    key: "sheet",
    message:
      sheets.length > 1
        ? say("The workbook has {count, plural, one {# sheet} other {# sheets}}. Which holds the data?", {
            count: sheets.length,
          })
        : say("The workbook has one sheet."),
    choices: sheets.map(({ sheet }) => ({ answer: sheet, label: say("Read “{sheet}”", { sheet }) })),
    chosen: likely.sheet,
  });
  return (sheets.find(({ sheet }) => sheet === chosen) ?? likely).data.map((row) => row.map(cellText));
}
