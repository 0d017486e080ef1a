// From a sheet's cells to text, with a remark on whatever is not simply what a cell stores.
import { listed, say } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import { type Settle, statement } from "../guess.ts";
import { type Cell, type Fault, requireCompact, type Sheet, type Time, type TimeUnit } from "./sheet.ts";
import { clockText, durationText, numberText } from "./times.ts";

type Rows = Sheet["rows"];
type Writer = (cell: Time | Fault, column: number) => string;

const MOST_NAMED = 6;

/** The errors that the engine takes as missing by their look. */
const KNOWN_ERROR = /^#[A-Z/0]{2,10}[!?]$/;

const lettersOf = (column: number): string =>
  (column < 26 ? "" : lettersOf(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));

const requireRoom = (rows: Rows) =>
  requireCompact(rows.length * rows.reduce((most, { length }) => Math.max(most, length), 0));

function written(rows: Rows, write: Writer): string[][] {
  const textOf = (cell: Cell | undefined, column: number) =>
    typeof cell === "object" ? write(cell, column) : typeof cell === "number" ? numberText(cell) : (cell ?? "");
  return Array.from(rows, (row = []) => Array.from(row, textOf));
}

/** The first row that is more than half as full as any near it. The engine decides what the headings are; this is
 * enough to name a column, and to tell a merged heading from a merged label. */
function headingRow(rows: Rows): number {
  const first = rows.findIndex(Boolean);
  const counts = Array.from(rows.slice(first, first + 50), (row = []) => row.filter(() => true).length);
  const most = Math.max(...counts);
  return first + counts.findIndex((count) => 2 * count > most);
}

/** Whatever lies under a merged range goes, and a label is written on each row that it spans. A title, a heading, or a
 * total at the end of several rows, stands once. */
function resolveMerges({ rows, merges }: Sheet, heading: number): void {
  for (const { top, left, bottom, right } of merges) {
    for (const [down, cells] of rows.slice(top, bottom + 1).entries())
      cells?.fill(undefined, down ? left : left + 1, right + 1);
  }
  for (const { top, left, bottom } of merges.toSorted((one, other) => one.left - other.left)) {
    const first = rows[top]?.[left];
    if (top <= heading && bottom <= heading + 1) continue;
    for (const cells of rows.slice(top + 1, bottom + 1)) {
      const leads = (cell: Cell | undefined, column: number) =>
        cell !== undefined && (column > left || typeof first === "string");
      if (cells?.some(leads)) cells[left] = first;
    }
  }
}

function settleHiddenRows({ rows, hiddenRows }: Sheet, settle: Settle): void {
  const hidden = hiddenRows.filter((row) => rows[row]);
  if (hidden.length === 0) return;
  const answer = settle("questions", {
    key: "hidden",
    message: say("{count, plural, one {Row {rows} of the sheet is} other {Rows {rows} of the sheet are}} hidden.", {
      count: hidden.length,
      rows: listed(
        hidden.map((row) => String(row + 1)),
        MOST_NAMED,
      ),
    }),
    choices: [
      { answer: "keep", label: say("Read hidden rows like the others") },
      { answer: "skip", label: say("Leave hidden rows out") },
    ],
    chosen: "keep",
  });
  if (answer === "skip") for (const row of hidden) rows[row] = [];
}

interface Survey {
  /** For each column that holds times, the unit of its first duration. */
  times: Map<number, TimeUnit | undefined>;
  /** For each column that has any, the places and the kinds of its errors, and the places of its empty formulas. */
  errors: Map<number, { places: string[]; kinds: Set<string> }>;
  formulas: Map<number, { places: string[]; kinds: Set<string> }>;
}

function surveyOf(rows: Rows): Survey {
  const survey: Survey = { times: new Map(), errors: new Map(), formulas: new Map() };
  rows.forEach((cells, row) => {
    cells.forEach((cell, column) => {
      if (typeof cell !== "object") return;
      if (cell.kind === "time") {
        survey.times.set(column, survey.times.get(column) ?? cell.unit);
        return;
      }
      const faults = cell.kind === "error" ? survey.errors : survey.formulas;
      const { places, kinds } = faults.get(column) ?? { places: [], kinds: new Set() };
      places.push(lettersOf(column) + (row + 1));
      faults.set(column, { places, kinds: kinds.add(cell.shown) });
    });
  });
  return survey;
}

function reportFaults({ errors, formulas }: Survey, nameOf: (column: number) => Text, settle: Settle): void {
  const about = (column: number, places: string[]) => ({
    column: nameOf(column),
    count: places.length,
    cells: listed(places, MOST_NAMED),
  });
  for (const [column, { places, kinds }] of errors) {
    const message = say(
      `In column {column}, {count, plural, one {cell {cells} holds the error {errors}, and is}
      other {cells {cells} hold errors ({errors}), and are}} read as missing. If there should be a value, correct the
      formula in the spreadsheet.`,
      { ...about(column, places), errors: listed([...kinds], MOST_NAMED) },
    );
    settle("repairs", statement(message));
  }
  for (const [column, { places }] of formulas) {
    const message = say(
      `In column {column}, {count, plural, one {the formula in {cells} was never calculated, and is}
      other {the formulas in {cells} were never calculated, and are}} read as missing. Open the workbook in a
      spreadsheet, recalculate it and save it.`,
      about(column, places),
    );
    settle("questions", statement(message));
  }
}

const UNITS = [
  { answer: "hours", label: say("Count them in hours") },
  { answer: "minutes", label: say("Count them in minutes") },
  { answer: "seconds", label: say("Count them in seconds") },
];

/** All durations share one unit, since the columns of a table may be about to become one response. */
function settleTimes({ times }: Survey, nameOf: (column: number) => Text, settle: Settle) {
  const columnsOf = (isDuration: boolean) => {
    const names = [...times].flatMap(([column, unit]) => (Boolean(unit) === isDuration ? [nameOf(column)] : []));
    return { count: names.length, columns: listed(names, MOST_NAMED) };
  };
  const likely = [...times.values()].find(Boolean);
  const durations =
    likely &&
    settle("repairs", {
      key: "durations",
      message: say(
        "{count, plural, one {Column {columns} holds} other {Columns {columns} hold}} durations.",
        columnsOf(true),
      ),
      choices: UNITS,
      chosen: likely,
    });
  const clocks =
    columnsOf(false).count > 0 &&
    settle("repairs", {
      key: "times",
      message: say(
        "{count, plural, one {Column {columns} holds} other {Columns {columns} hold}} times.",
        columnsOf(false),
      ),
      choices: [{ answer: "clock", label: say("Read them as times of day") }, ...UNITS],
      chosen: "clock",
    });
  return (cell: Time, column: number) => {
    const unit = times.get(column) ? durations : clocks;
    return unit === "clock" ? clockText(cell.seconds) : durationText(cell, unit as TimeUnit);
  };
}

/** The sheet is used up. */
export function gridOf(sheet: Sheet, settle: Settle): string[][] {
  const { rows } = sheet;
  requireRoom(rows);
  const heading = headingRow(rows);
  const nameOf = (column: number) => {
    const name = rows[heading]?.[column];
    return typeof name === "string" ? say('"{name}"', { name }) : lettersOf(column);
  };
  resolveMerges(sheet, heading);
  settleHiddenRows(sheet, settle);
  const survey = surveyOf(rows);
  reportFaults(survey, nameOf, settle);
  const timeText = settleTimes(survey, nameOf, settle);
  return written(rows, (cell, column) => {
    if (cell.kind === "time") return timeText(cell, column);
    // An error among labels must not be filled from the label above, as an empty cell would be.
    if (cell.kind !== "error") return "";
    return KNOWN_ERROR.test(cell.shown) ? cell.shown : "#N/A";
  });
}

/** For cells that go into the grid with no remarks, where a fault must speak for itself. */
export function gridAsShown({ rows }: Sheet): string[][] {
  requireRoom(rows);
  const { times } = surveyOf(rows);
  const unit = [...times.values()].find(Boolean);
  return written(rows, (cell, column) => {
    if (cell.kind !== "time") return cell.shown;
    return unit && times.get(column) ? durationText(cell, unit) : clockText(cell.seconds);
  });
}
