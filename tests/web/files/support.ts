import assert from "node:assert/strict";
import { strToU8, zipSync } from "fflate";
import { Refusal } from "../../../web/engine/engine.ts";
import { tableAsCsv } from "../../../web/files/csv.ts";
import { type Answers, guessInWords } from "../../../web/files/guess.ts";
import { readData } from "../../../web/files/read.ts";
import { plainText } from "../../../web/language/plain.ts";
import { engine } from "../support.ts";

type Source = string | Uint8Array;

export const asCsv = async (source: Source, answers?: Answers) =>
  tableAsCsv((await readData(engine, source, answers)).table);

/** What the user is told of the reading. */
export async function remarksOn(source: Source, answers?: Answers): Promise<string> {
  const { repairs, questions } = await readData(engine, source, answers);
  return [...repairs, ...questions].map((guess) => plainText(guessInWords(guess))).join("\n");
}

export const assertRefused = (source: Source, message: RegExp) =>
  assert.rejects(readData(engine, source), (fault) => fault instanceof Refusal && message.test(fault.message));

export const zipped = (parts: Record<string, Source>) =>
  zipSync(
    Object.fromEntries(
      Object.entries(parts).map(([path, part]) => [path, typeof part === "string" ? strToU8(part) : part]),
    ),
  );

/** Text, a number, a number with its format (a code, or the id of a built-in one), or the XML after a cell's address. */
type Cell = string | number | null | [number, string | number] | { xml: string };

interface Sheet {
  rows: Cell[][];
  isHidden?: boolean;
  hiddenRows?: number[];
  merges?: string[];
}

const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const KIND = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml";

const relationships = (list: string[][]) =>
  `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${list
    .map(([kind, target], at) => `<Relationship Id="r${at}" Type="${KIND}/${kind}" Target="${target}"/>`)
    .join("")}</Relationships>`;

/** The parts of an xlsx file (ECMA-376), by their paths. `settings` is XML for the workbook's part. */
export function xlsxParts(given: Record<string, Sheet | Cell[][]>, settings = { first: "", last: "" }) {
  const sheets = Object.entries(given).map(([name, sheet]) => ({
    name,
    ...(Array.isArray(sheet) ? { rows: sheet } : sheet),
  }));
  const formats: (string | number)[] = [0];
  const content = (cell: NonNullable<Cell>) => {
    if (typeof cell === "string") return ` t="inlineStr"><is><t>${cell}</t></is>`;
    if (typeof cell === "number") return `><v>${cell}</v>`;
    return Array.isArray(cell) ? ` s="${formats.push(cell[1]) - 1}"><v>${cell[0]}</v>` : ` ${cell.xml}`;
  };
  const parts: Record<string, string> = {};
  for (const [at, { rows, hiddenRows, merges }] of sheets.entries()) {
    const lines = rows.map((row, r) => {
      const cells = row.map((cell, c) =>
        cell === null ? "" : `<c r="${"ABCDEFGHIJKL"[c]}${r + 1}"${content(cell)}</c>`,
      );
      return `<row r="${r + 1}"${hiddenRows?.includes(r + 1) ? ' hidden="1"' : ""}>${cells.join("")}</row>`;
    });
    const merged = merges
      ? `<mergeCells>${merges.map((ref) => `<mergeCell ref="${ref}"/>`).join("")}</mergeCells>`
      : "";
    parts[`xl/worksheets/sheet${at}.xml`] =
      `<worksheet ${MAIN}><sheetData>${lines.join("")}</sheetData>${merged}</worksheet>`;
  }
  const codes = formats.map((code, at) =>
    typeof code === "string" ? `<numFmt numFmtId="${164 + at}" formatCode="${code.replaceAll('"', "&quot;")}"/>` : "",
  );
  const styles = formats.map(
    (code, at) => `<xf numFmtId="${typeof code === "string" ? 164 + at : code}" applyNumberFormat="1"/>`,
  );
  const listed = sheets.map(
    ({ name, isHidden }, at) =>
      `<sheet name="${name}" sheetId="${at + 1}"${isHidden ? ' state="hidden"' : ""} r:id="r${at}"/>`,
  );
  return Object.assign(parts, {
    "[Content_Types].xml": `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"><Override PartName="/xl/workbook.xml" ContentType="${TYPE}.sheet.main+xml"/></Types>`,
    "_rels/.rels": relationships([["officeDocument", "xl/workbook.xml"]]),
    "xl/workbook.xml": `<workbook ${MAIN} xmlns:r="${KIND}">${settings.first}<sheets>${listed.join("")}</sheets>${settings.last}</workbook>`,
    "xl/_rels/workbook.xml.rels": relationships([
      ...sheets.map((_, at) => ["worksheet", `worksheets/sheet${at}.xml`]),
      ["styles", "styles.xml"],
    ]),
    "xl/styles.xml": `<styleSheet ${MAIN}><numFmts>${codes.join("")}</numFmts><cellXfs>${styles.join("")}</cellXfs></styleSheet>`,
  });
}

export const xlsx = (...given: Parameters<typeof xlsxParts>) => zipped(xlsxParts(...given));
