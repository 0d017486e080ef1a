// The sheet of runs as a workbook, or as a page to print.

import { type Column, Refusal } from "../engine/engine.ts";
import { PLAIN_NUMBER } from "../files/csv.ts";
import { fieldBookPage } from "../files/field-book.ts";
import { escaped } from "../files/markup.ts";
import { inWords, plainText } from "../language/plain.ts";
import { say } from "../language/say.ts";
import type { Text } from "../language/text.ts";
import { shownHeading } from "../project/headings.ts";
import { packProject } from "../project/packing.ts";
import type { Project } from "../project/project.ts";
import { headingOf } from "../project/project.ts";
import { DESIGN_SHEET, PACKED_ROW, RUNS_SHEET } from "../project/returned-sheet.ts";
import { type OfficePart, officeFile, RELATIONS, relationId, SCHEMAS } from "./office.ts";

const SHEETS = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;

/** A cell holds at most 32,767 characters. */
const CHUNK = /.{1,30000}/g;

const MOST_CHARACTERS = 32_767;
/** Under the row of headings. */
const MOST_RUNS = 1_048_575;
const MOST_COLUMNS = 16_384;

/** After `number` come the looks that show 1, 2, 3, ... decimals. */
const LOOKS = { heading: 1, text: 2, number: 3 };
const DECIMALS = Array.from({ length: 15 }, (_, i) => ({ id: 164 + i, code: `0.${"0".repeat(i + 1)}` }));
const format = (number: number, font: number) =>
  `<xf numFmtId="${number}" fontId="${font}" fillId="0" borderId="${font}" xfId="0" applyNumberFormat="1"` +
  ` applyFont="1" applyBorder="1" applyAlignment="1"><alignment horizontal="left"/></xf>`;
const font = (look: string) => `<font>${look}<sz val="11"/><name val="Calibri"/></font>`;
const STYLES = [
  `<styleSheet ${SHEETS}><numFmts count="${DECIMALS.length}">`,
  ...DECIMALS.map(({ id, code }) => `<numFmt numFmtId="${id}" formatCode="${code}"/>`),
  `</numFmts><fonts count="2">${font("")}${font("<b/>")}</fonts>`,
  '<fills count="2"><fill><patternFill patternType="none"/></fill>',
  '<fill><patternFill patternType="gray125"/></fill></fills>',
  '<borders count="2"><border/><border><left/><right/><top/><bottom style="thin"/></border></borders>',
  '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>',
  `<cellXfs count="${4 + DECIMALS.length}">${format(0, 0)}${format(49, 1)}${format(49, 0)}${format(0, 0)}`,
  `${DECIMALS.map(({ id }) => format(id, 0)).join("")}</cellXfs></styleSheet>`,
].join("");

const columnLetters = (at: number): string =>
  (at < 26 ? "" : columnLetters(Math.floor(at / 26) - 1)) + String.fromCharCode(65 + (at % 26));

/** A spreadsheet keeps 15 digits, so a longer number stays text. */
const isNumber = (cell: string) => PLAIN_NUMBER.test(cell) && cell.replace(/\D/g, "").length <= 15;
const endsInZero = (cell: string) => /\.\d*0$/.test(cell);

/** No cell is ever a formula. In a column of labels 2.10 is text, and elsewhere a number that shows its last zero. */
function cellXml(cell: string, row: number, column: number, isLabel: boolean): string {
  if (!cell) return "";
  const place = `r="${columnLetters(column)}${row + 1}"`;
  if (row > 0 && isNumber(cell) && !isLabel) {
    const decimals = endsInZero(cell) ? cell.length - cell.indexOf(".") - 1 : 0;
    return `<c ${place} s="${LOOKS.number + decimals}"><v>${cell}</v></c>`;
  }
  if (cell.length > MOST_CHARACTERS) {
    throw new Refusal(
      say(
        `Row {row}, column {column} has {count, number} characters, and a workbook's cell holds {most, number}.
        Shorten it, or save the sheet as CSV.`,
        { row, column: column + 1, count: cell.length, most: MOST_CHARACTERS },
      ),
    );
  }
  // To a spreadsheet, _x0041_ is a way to write A.
  const text = escaped(cell).replace(/_(?=x[\da-f]{4}_)/gi, "_x005F_");
  const look = row ? LOOKS.text : LOOKS.heading;
  return `<c ${place} s="${look}" t="inlineStr"><is><t xml:space="preserve">${text}</t></is></c>`;
}

function worksheet(rows: readonly (readonly string[])[], number: number, labels: readonly boolean[]): OfficePart {
  const columns = (rows[0] ?? []).map((_, at) => {
    const longest = rows.slice(0, 200).reduce((most, row) => Math.max(most, row[at]?.length ?? 0), 7);
    return `<col min="${at + 1}" max="${at + 1}" width="${Math.min(60, longest + 3)}" customWidth="1"/>`;
  });
  const data = rows.map(
    (cells, row) =>
      `<row r="${row + 1}">${cells.map((cell, at) => cellXml(cell, row, at, labels[at] ?? false)).join("")}</row>`,
  );
  const frozen = '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>';
  const content =
    `<worksheet ${SHEETS}><sheetViews><sheetView workbookViewId="0">${frozen}</sheetView></sheetViews>` +
    `<cols>${columns.join("")}</cols><sheetData>${data.join("")}</sheetData></worksheet>`;
  return { path: `worksheets/sheet${number}.xml`, relation: "worksheet", content };
}

const headed = (project: Project, heading = headingOf) =>
  project.sheet.columns.map(({ name, cells }) => ({ name: heading(project.stages, name), cells }));

/** Whether a column's numbers are names, which a spreadsheet would change: 2.10 is not 2.1. */
function holdsLabels({ stages }: Project, { name, cells }: Column): boolean {
  const changed = cells.filter((cell) => isNumber(cell) && endsInZero(cell));
  if (changed.length === 0) return false;
  const all = new Set(cells);
  const isPlanned = stages.some(({ plan }) => plan.factors.some((factor) => factor.name === name));
  return isPlanned || changed.some((cell) => all.has(String(Number(cell))));
}

function designRows(project: Project, withNotes: boolean): string[][] {
  const planned = project.stages.flatMap(({ plan: { name, seed, model, factors, facts } }): Text[][] => [
    [say("Plan"), name],
    [say("Seed"), String(seed)],
    [say("Treatments"), model.treatments],
    [say("Blocks"), model.blocks || say("none")],
    ...factors.map((factor) => [
      say("Levels of {factor}", { factor: headingOf(project.stages, factor.name) }),
      factor.levels.join("; "),
    ]),
    ...facts.map(({ label, text }) => [label, text]),
  ]);
  const described = [
    [say("Experiment"), project.title || say("Untitled")],
    [
      say("To use"),
      say('Fill in the sheet "{sheet}", keep its headings, and open this file in Runsheet.', { sheet: RUNS_SHEET }),
    ],
    ...planned,
  ];
  return [
    ...described.map((row) => row.map((cell) => plainText(cell).slice(0, MOST_CHARACTERS))),
    ["", ""],
    [inWords("Do not edit"), inWords("Runsheet reads the design from what follows.")],
    // The colon keeps a chunk from looking like a formula, and the space keeps it from spilling over its neighbours.
    ...(packProject(project, withNotes).match(CHUNK) ?? []).map((chunk) => [PACKED_ROW, `:${chunk}`, " "]),
  ];
}

function requireRoom({ sheet: { runs, columns } }: Project): void {
  if (runs.length <= MOST_RUNS && columns.length <= MOST_COLUMNS) return;
  throw new Refusal(
    runs.length > MOST_RUNS
      ? say("The sheet has {count, number} runs, and a workbook holds {most, number}. Save it as CSV.", {
          count: runs.length,
          most: MOST_RUNS,
        })
      : say("The sheet has {count, number} columns, and a workbook holds {most, number}. Save it as CSV.", {
          count: columns.length,
          most: MOST_COLUMNS,
        }),
  );
}

/** One sheet of runs, and one that records the design. */
export function runSheetAsWorkbook(project: Project, withNotes = false) {
  requireRoom(project);
  const columns = headed(project);
  const runs = project.sheet.runs.map((_, row) => columns.map(({ cells }) => cells[row] ?? ""));
  const sheets = [RUNS_SHEET, DESIGN_SHEET].map(
    (name, i) => `<sheet name="${name}" sheetId="${i + 1}" r:id="${relationId(i)}"/>`,
  );
  return officeFile(
    "workbook",
    `<workbook ${SHEETS} xmlns:r="${RELATIONS}"><bookViews><workbookView/></bookViews>` +
      `<sheets>${sheets.join("")}</sheets></workbook>`,
    [
      worksheet(
        [columns.map(({ name }) => name), ...runs],
        1,
        project.sheet.columns.map((column) => holdsLabels(project, column)),
      ),
      worksheet(designRows(project, withNotes), 2, [false, true]),
      { path: "styles.xml", relation: "styles", content: STYLES },
    ],
  );
}

export function runSheetPage(project: Project): string {
  const about = project.stages
    .map(({ plan }) => inWords("Plan: {name}, seed {seed}.", { name: plan.name, seed: String(plan.seed) }))
    .join(" ");
  return fieldBookPage(project.title || inWords("Run sheet"), about, { columns: headed(project, shownHeading) });
}
