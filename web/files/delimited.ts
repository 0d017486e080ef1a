// Cells between delimiters, where a quote may be part of the text: an inch, a ditto mark, or one that was never closed.
import Papa from "papaparse";

const markOf = (delimiter: string) => `\\u${delimiter.charCodeAt(0).toString(16).padStart(4, "0")}`;

const strictly = (text: string, delimiter: string) => Papa.parse<string[]>(text, { delimiter, newline: "\n" });

/** Reads the row that starts at an offset. Quotes enclose a cell only when they are at both of its ends. */
function rowReader(delimiter: string) {
  const mark = markOf(delimiter);
  const field = new RegExp(`(?: *"([^"]*(?:""[^"]*)*)" *|([^${mark}\\n]*))(${mark}|\\n|$)`, "y");
  return (text: string, start = 0) => {
    const cells: string[] = [];
    field.lastIndex = start;
    for (let after: string | undefined = delimiter; after === delimiter; ) {
      const [, quoted, bare = "", next] = field.exec(text) ?? [];
      cells.push(quoted?.replaceAll('""', '"') ?? bare);
      after = next;
    }
    return { cells, end: field.lastIndex };
  };
}

function usualWidth(rows: string[][]): number {
  const tally = new Map<number, number>();
  for (const { length } of rows) if (length > 1) tally.set(length, (tally.get(length) ?? 0) + 1);
  return [...tally].reduce((best, each) => (each[1] > best[1] ? each : best), [1, 0])[0];
}

export const isNumber = (cell = "") => /^\s*-?[\d.,]*\d\s*$/.test(cell);

/** Where quotes can be taken in several ways, the one that gives a row as wide as the others is right. */
function leniently(text: string, lines: string[], delimiter: string): string[][] {
  const readRow = rowReader(delimiter);
  const alone = lines.map((line) => readRow(line).cells);
  const width = usualWidth(alone);
  const areTwoRuns = (first: string[], last: string[] = []) =>
    first.length === width && last.length === width && first.some((cell, at) => isNumber(cell) && isNumber(last[at]));
  const fitted = (cells: string[], line: string) => {
    if (cells.length === width || !line.includes('"')) return cells;
    const plain = line.split(delimiter);
    const others = [plain.includes('"') ? plain : [], ...strictly(line, delimiter).data];
    return others.find(({ length }) => length === width) ?? cells;
  };
  const rows: string[][] = [];
  for (let at = 0, start = 0; at < lines.length; at++) {
    const line = lines[at] ?? "";
    const { cells, end } = readRow(text, start);
    const breaks = cells.reduce((count, cell) => count + cell.split("\n").length - 1, 0);
    const own = fitted(alone[at] ?? [], line);
    if (breaks && !areTwoRuns(own, fitted(alone[at + breaks] ?? [], lines[at + breaks] ?? ""))) {
      rows.push(cells);
      [at, start] = [at + breaks, end];
    } else {
      rows.push(own);
      start += line.length + 1;
    }
  }
  return rows;
}

export function splitDelimited(text: string, delimiter: string): string[][] {
  const lines = text.split("\n");
  if (!text.includes('"')) return lines.map((line) => line.split(delimiter));
  const { data, errors } = strictly(text, delimiter);
  const isEven = data.every((row) => row.length === data[0]?.length || (row.length === 1 && row[0] === ""));
  return errors.length === 0 && data.length === lines.length && isEven ? data : leniently(text, lines, delimiter);
}

/** True when every quote is beyond doubt: it encloses a cell, on one line, in a row as wide as those of the `sample`. */
export function isPlainlyQuoted(text: string, delimiter: string, sample: string[][]): boolean {
  const mark = markOf(delimiter);
  const cell = `(?:"[^"\\n]*(?:""[^"\\n]*)*"|[^"${mark}\\n]*)`;
  const row = new RegExp(`${cell}(?:${mark}${cell}){${usualWidth(sample) - 1}}(?:\\n|$)`, "y");
  for (let at = text.indexOf('"'); at >= 0; at = text.indexOf('"', row.lastIndex)) {
    row.lastIndex = text.lastIndexOf("\n", at) + 1;
    if (!row.test(text)) return false;
  }
  return true;
}
