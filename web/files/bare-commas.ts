// Between commas, a number such as 3,5 that has no quotes becomes two cells, and pushes the rest of its line along.
import { Refusal } from "../engine/engine.ts";
import { listed, say } from "../language/say.ts";
import { isNumber } from "./delimited.ts";

type Row = readonly string[];

const hasNumber = (row: Row) => row.some((cell) => isNumber(cell));

/** How many cells a line should have. `isSure` is false where no line of words says so. */
function headingsOf(rows: readonly Row[]): { width: number; isSure: boolean } {
  const lines = rows.slice(0, 200).filter(({ length }) => length > 1);
  const runs = lines.filter(hasNumber);
  const worded = lines.filter((row) => !hasNumber(row));
  const fitting = worded.filter((row) => runs.some(({ length }) => length === row.length));
  const above = lines[lines.findIndex(hasNumber) - 1];
  const width = Math.max(0, ...fitting.map(({ length }) => length)) || above?.length;
  return { width: width ?? lines[0]?.length ?? 0, isSure: width !== undefined };
}

/** The cells that may be the first half of a number. */
function firstHalves(row: Row): number[] {
  const isSplit = (at: number) =>
    /^ *[-+−]?\d+$/.test(row[at] ?? "") && /^\d+ *$|^\d{3}\.\d+ *$/.test(row[at + 1] ?? "");
  return [...row.keys()].filter(isSplit);
}

/** Whether joining halves could bring the row back to the width. */
const canBeJoined = (row: Row, width: number) =>
  row.length < 2 * width && firstHalves(row).length >= Math.max(1, row.findLastIndex(Boolean) + 1 - width);

/** A last cell that adds up two or more before it is a total with no heading. */
function endsInTotal(row: Row = []): boolean {
  let sum = 0;
  return row
    .slice(0, -1)
    .toReversed()
    .some((cell, at) => {
      sum += Number(cell);
      return at > 0 && Math.abs(sum - Number(row.at(-1))) < 1e-9;
    });
}

/** The places of the rows that a split number has made too long. */
function splitRows(rows: readonly Row[], hasRowNames: boolean): number[] {
  const { width, isSure } = headingsOf(rows);
  const long = [...rows.keys()].filter((at) => (rows[at]?.length ?? 0) > width && hasNumber(rows[at] ?? []));
  const usual = rows.filter((row) => row.length === width && hasNumber(row)).slice(0, 200);
  if (usual.length === 0) {
    const endsInHalves = (row: Row = []) => firstHalves(row).includes(row.length - 2) && canBeJoined(row, width);
    const areTotals = 2 * long.filter((at) => endsInTotal(rows[at])).length > long.length;
    return !hasRowNames && !areTotals && long.every((at) => endsInHalves(rows[at])) ? long : [];
  }
  const lacksDigits = (half: string, at: number) => {
    const others = usual.flatMap((row) => (isNumber(row[at]) ? (row[at] ?? []) : []));
    const isThousands =
      others.length > 1 && others.every((other) => Math.abs(Number(other)) > 100 * Math.abs(Number(half)));
    return isThousands || others.some((other) => other.includes("."));
  };
  const holdsNumbers = usual.some((row) => isNumber(row[width - 1]));
  const isPushed = (row: Row) => isNumber(row[width]) || (isNumber(row[width - 1]) && !holdsNumbers);
  const isSplit = (row: Row = []) =>
    canBeJoined(row, width) &&
    ((isSure && isPushed(row)) || firstHalves(row).some((at) => lacksDigits(row[at] ?? "", at)));
  return long.filter((at) => isSplit(rows[at]));
}

/** False when no line of the text can have more cells than the headings in its first rows. */
export function mayHaveLongLines(text: string, first: readonly Row[]): boolean {
  const { width } = headingsOf(first);
  return first.some(({ length }) => length > width) || new RegExp(`\\n(?:[^,\\n"]*,){${width}}`).test(text);
}

/** `hasRowNames` says that the first column may rightly lack a heading, as R writes it. */
export function requireWholeNumbers(rows: readonly Row[], hasRowNames: boolean): void {
  const split = splitRows(rows, hasRowNames);
  if (split.length === 0) return;
  let line = 1;
  const starts = rows.map((row) => {
    const start = line;
    line += row.join("").split("\n").length;
    return String(start);
  });
  throw new Refusal(
    say(
      `{count, plural, one {Line {lines} has} other {Lines {lines} have}} more cells than there are headings. A comma
      within a number, as in <code>3,5</code> or <code>1,250</code>, splits it in two.
      Put such a number in quotes, or give every column a heading.`,
      {
        count: split.length,
        lines: listed(
          split.map((at) => starts[at] ?? ""),
          6,
        ),
      },
    ),
  );
}
