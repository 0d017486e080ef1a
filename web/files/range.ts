// The cells of a range that was copied from a spreadsheet.
import Papa from "papaparse";

/** A spreadsheet quotes a cell that has a line break in it. Any other quote, such as a ditto mark, joins no lines. */
export function rangeCells(copied: string): string[][] {
  const text = copied.replace(/\r\n?/g, "\n").replace(/\n$/, "");
  const plain = text.split("\n").map((line) => line.split("\t"));
  const isEven = (rows: string[][]) => rows.every(({ length }) => length === rows[0]?.length);
  const hasDitto = plain.some((row) => row.includes('"'));
  const { data, errors } = Papa.parse<string[]>(text, { delimiter: "\t", newline: "\n" });
  const isDoubtful = !isEven(data) || (isEven(plain) && (plain[0]?.length ?? 0) > 1);
  return errors.length || hasDitto || data.length === 0 || (data.length < plain.length && isDoubtful) ? plain : data;
}
