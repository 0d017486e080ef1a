// From the bytes of an xlsx, xls or ods workbook to the cells of the sheet that holds the data.
import { Refusal } from "../../engine/engine.ts";
import { say } from "../../language/say.ts";
import type { Settle } from "../guess.ts";
import { isZip } from "../signatures.ts";
import { xmlParts } from "./archive.ts";
import { xlsSheets } from "./excel.ts";
import { gridAsShown, gridOf } from "./grid.ts";
import { odsSheets } from "./ods.ts";
import type { Sheet } from "./sheet.ts";
import { xlsxSheets } from "./xlsx.ts";

function zippedSheets(bytes: Uint8Array): Sheet[] {
  const parts = xmlParts(bytes);
  return parts.has("content.xml") || parts.has("meta-inf/manifest.xml") ? odsSheets(parts) : xlsxSheets(parts);
}

function sheetsOf(bytes: Uint8Array): Sheet[] {
  // SheetJS prints notes of its own on records that it does not know, and has no option to stop that.
  const { log, warn, error } = console;
  Object.assign(console, { log() {}, warn() {}, error() {} });
  try {
    const sheets = isZip(bytes) ? zippedSheets(bytes) : xlsSheets(bytes);
    if (sheets.length) return sheets;
  } catch (fault) {
    if (fault instanceof Refusal) throw fault;
  } finally {
    Object.assign(console, { log, warn, error });
  }
  throw new Refusal(
    say("This file is not an xlsx, xls or ods workbook, or it is damaged. Save it as xlsx or CSV, or paste its cells."),
  );
}

const numbersIn = ({ rows }: Sheet) =>
  rows
    .slice(0, 200)
    .flat()
    .filter((cell) => typeof cell !== "string").length;

/** The user's choice, or else the first with a table of numbers. A hidden one is taken only when no other has any. */
function chosenSheet(all: Sheet[], settle: Settle): Sheet {
  const sheets = all.filter(({ rows }) => rows.length);
  const visible = sheets.filter(({ isHidden }) => !isHidden);
  const candidates = visible.some(numbersIn) ? visible : sheets;
  const numbers = candidates.map(numbersIn);
  const most = Math.max(0, ...numbers);
  const likely = candidates[numbers.findIndex((count) => 4 * count >= most)];
  if (!likely) throw new Refusal(say("Every sheet of this workbook is empty. Open a file that holds the data."));
  const chosen = settle(
    candidates.length > 1 ? "questions" : visible.length < sheets.length ? "repairs" : "assumptions",
    {
      key: "sheet",
      message:
        sheets.length > 1
          ? say("The workbook has {count, plural, one {# sheet} other {# sheets}}. Which holds the data?", {
              count: sheets.length,
            })
          : say("The workbook has one sheet."),
      choices: sheets.map(({ name: sheet, isHidden }) => ({
        answer: sheet,
        label: isHidden ? say("Read the hidden sheet “{sheet}”", { sheet }) : say("Read “{sheet}”", { sheet }),
      })),
      chosen: likely.name,
    },
  );
  return sheets.find(({ name }) => name === chosen) ?? likely;
}

/** `named` has the cells of the `wanted` sheets, if the workbook has them all. */
export function readWorkbook(bytes: Uint8Array, settle: Settle, wanted: readonly string[]) {
  const sheets = sheetsOf(bytes);
  const found = sheets.filter(({ name }) => wanted.includes(name));
  const named = new Map(found.length < wanted.length ? [] : found.map((sheet) => [sheet.name, gridAsShown(sheet)]));
  return { grid: gridOf(chosenSheet(sheets, settle), settle), named };
}
