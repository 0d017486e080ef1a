// An OpenDocument spreadsheet. SheetJS would lose its hidden sheets and rows, fractions of a second, and cells that
// store a value but no text, so its XML is read here.
import { type Attributes, type Parts, textOf, walk } from "./archive.ts";
import { odsStyles } from "./ods-styles.ts";
import { type Cell, lockedWorkbook, requireCompact, type Sheet } from "./sheet.ts";
import { isoCell, type TimeFormat } from "./times.ts";

const countOf = (given?: string) => Math.max(1, Math.floor(Number(given)) || 1);

function cellOf(cell: Attributes, paragraphs: string[], format: () => TimeFormat | undefined): Cell | undefined {
  const [type, formula] = [cell["office:value-type"], cell["table:formula"]];
  const text = paragraphs.join("\n");
  if (type === "error" || cell["calcext:value-type"] === "error") return { kind: "error", shown: text };
  const iso = cell["office:date-value"] ?? cell["office:time-value"];
  if (iso) return isoCell(iso, format());
  if (type === "boolean") return cell["office:boolean-value"];
  const number = Number.parseFloat(cell["office:value"] ?? "");
  if (type !== "string" && Number.isFinite(number)) return number;
  const value = cell["office:string-value"];
  if (formula && value === undefined && paragraphs.length === 0)
    return { kind: "formula", shown: formula.replace(/^\w+:/, "") };
  return value || text || undefined;
}

const WIDEST = 16_384;
const LONGEST_GAP = 100;
const SPACES: Attributes = { "text:s": " ", "text:tab": "\t", "text:line-break": "\n" };

const isCell = (name?: string) => name === "table:table-cell" || name === "table:covered-table-cell";

export function odsSheets(parts: Parts): Sheet[] {
  if (textOf(parts.get("meta-inf/manifest.xml")).includes("encryption-data")) throw lockedWorkbook();
  const styles = odsStyles();
  walk(parts.get("styles.xml"), styles);

  const sheets: Sheet[] = [];
  const path: { name: string; attributes: Attributes }[] = [];
  let sheet: Sheet | undefined;
  let columnStyles: (string | undefined)[] = [];
  let cells: Sheet["rows"][number] = [];
  let paragraphs: string[] = [];
  /** The depth of the open paragraph of a cell. Those of comments and drawings lie deeper, and are not the cell's. */
  let paragraphDepth = 0;
  let [row, column, filled] = [0, 0, 0];

  const write = (text: string) => paragraphDepth && paragraphs.push(paragraphs.pop() + text);

  function open(name: string, attributes: Attributes) {
    const parent = path.at(-1)?.name;
    path.push({ name, attributes });
    if (name === "table:table" && parent === "office:spreadsheet") {
      const isHidden = styles.hides(attributes["table:style-name"]);
      sheet = { name: attributes["table:name"] ?? "", isHidden, rows: [], merges: [], hiddenRows: [] };
      sheets.push(sheet);
      [row, columnStyles] = [0, []];
    } else if (!sheet) {
      styles.open(name, attributes);
    } else if (name === "table:table-column") {
      const count = Math.min(countOf(attributes["table:number-columns-repeated"]), WIDEST - columnStyles.length);
      columnStyles.push(...Array(count).fill(attributes["table:default-cell-style-name"]));
    } else if (name === "table:table-row") {
      [column, cells] = [0, []];
    } else if (isCell(name)) {
      paragraphs = [];
    } else if (name === "text:p" && isCell(parent)) {
      paragraphs.push("");
      paragraphDepth = path.length;
    } else {
      write(SPACES[name]?.repeat(Math.min(countOf(attributes["text:c"]), LONGEST_GAP)) ?? "");
    }
  }

  function endCell({ merges }: Sheet, attributes: Attributes) {
    const style = attributes["table:style-name"] ?? path.at(-1)?.attributes["table:default-cell-style-name"];
    const cell = cellOf(attributes, paragraphs, () => styles.formatOf(style ?? columnStyles[column]));
    const bottom = row + countOf(attributes["table:number-rows-spanned"]) - 1;
    const right = column + countOf(attributes["table:number-columns-spanned"]) - 1;
    if (bottom > row || right > column) merges.push({ top: row, left: column, bottom, right });
    const end = column + countOf(attributes["table:number-columns-repeated"]);
    if (cell !== undefined) {
      requireCompact(end);
      for (let at = column; at < end; at++) cells[at] = cell;
    }
    column = end;
  }

  function endRow({ rows, hiddenRows }: Sheet, attributes: Attributes) {
    const end = row + countOf(attributes["table:number-rows-repeated"]);
    if (cells.length) {
      filled += (end - row) * cells.length;
      requireCompact(Math.max(filled, end * cells.length));
      const isHidden = (attributes["table:visibility"] ?? "visible") !== "visible";
      for (let at = row; at < end; at++) {
        rows[at] = cells.slice();
        if (isHidden) hiddenRows.push(at);
      }
    }
    row = end;
  }

  function close(name: string) {
    if (path.length === paragraphDepth) paragraphDepth = 0;
    const attributes = path.pop()?.attributes ?? {};
    if (!sheet) return;
    if (isCell(name)) endCell(sheet, attributes);
    else if (name === "table:table-row") endRow(sheet, attributes);
    else if (path.at(-1)?.name === "office:spreadsheet") sheet = undefined;
  }

  walk(parts.get("content.xml"), { open, close, text: write });
  return sheets;
}
