import assert from "node:assert/strict";
import { test } from "node:test";
import { strToU8, zipSync } from "fflate";
import { Refusal } from "../../../web/engine/engine.ts";
import { tableAsCsv } from "../../../web/files/csv.ts";
import type { Answers } from "../../../web/files/guess.ts";
import { readData, tidyCells } from "../../../web/files/read.ts";
import { engine, runsheet } from "../support.ts";

const asCsv = async (source: string | Uint8Array, answers?: Answers) =>
  tableAsCsv((await readData(engine, source, answers)).table);

const TIDY = "Block,Variety,Yield\n1,Golden Rain,5.5\n1,Señor,-6.25\n2,Golden Rain,\n2,Señor,7.5\n";
const ROWS = TIDY.trim()
  .split("\n")
  .map((line) => line.split(","));
const joined = (between: string, end = "\n") => ROWS.map((row) => row.join(between)).join(end);

test("every separator and line end gives the same table", async () => {
  const sources = [
    joined("\t", "\r\n"),
    joined(",", "\r"),
    joined(", "),
    ["```csv", joined(","), "```"].join("\n"),
    joined(",").replace("ñ", "n\u0303").replace("5.5", "５．５"),
    joined(";").replaceAll(".", ","),
    `sep=:\n${joined(":")}`,
    ROWS.map((row) => row.map((cell) => `"${cell}"`).join(",")).join("\n"),
    ROWS.map((row, at) => `| ${row.join(" | ")} |${at ? "" : "\n|--:|:--|---|"}`).join("\n"),
    ROWS.map(([a = "", b = "", c = ""]) => `${a.padStart(5)}   ${b.padEnd(12)} ${c.padStart(6)}`).join("\n"),
    joined(" ").replace("Rain \n", "Rain NA\n"),
  ];
  for (const source of sources) assert.equal(await asCsv(source), TIDY, source);
});

test("every encoding gives the same table", async () => {
  const text = joined("\t").replace("-", "–");
  const sources = [
    Buffer.from(text),
    Buffer.from(`\ufeff${text}`),
    Buffer.from(`\ufeff${text}`, "utf16le"),
    Buffer.from(text, "utf16le"),
    Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
    Buffer.from(text.replace("–", "\x96"), "latin1"),
  ];
  for (const source of sources) assert.equal(await asCsv(source), TIDY);
});

test("a comma between digits is not taken for a separator", async () => {
  assert.equal(await asCsv("Yield\n90,3\n82,5\n85,25"), "Yield\n90.3\n82.5\n85.25\n");
  assert.equal(await asCsv("Sorte Ertrag\nA 45,2\nB 47,9\nA 44,1"), "Sorte,Ertrag\nA,45.2\nB,47.9\nA,44.1\n");
  assert.equal(await asCsv("Dose,Yield\n1,25\n1,31\n2,40\n2,44"), "Dose,Yield\n1,25\n1,31\n2,40\n2,44\n");
  const { questions } = await readData(engine, "1,25\n1,31\n2,40");
  assert.equal(questions[0]?.key, "separator");
});

test("R's printed data frame keeps its headings over their columns", async () => {
  const printed = "  weight group\n1   4.17  ctrl\n2   5.58  ctrl\n3   4.81  trt1\n4   4.17  trt1";
  assert.match(await asCsv(printed), /^C1,weight,group\n1,4.17,ctrl\n/);
});

/** A workbook whose first style is a date. A cell is text, a number, or [a day's number]. */
function workbook(sheets: Record<string, (string | number | [number])[][]>): Uint8Array {
  const cell = (value: string | number | [number], place: string) =>
    typeof value === "string"
      ? `<c r="${place}" t="inlineStr"><is><t>${value}</t></is></c>`
      : `<c r="${place}"${Array.isArray(value) ? ' s="1"' : ""}><v>${value}</v></c>`;
  const names = Object.keys(sheets);
  const kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const files: Record<string, string> = {
    "xl/workbook.xml": `<workbook xmlns:r="${kind}"><sheets>${names.map((name, i) => `<sheet name="${name}" sheetId="${i + 1}" r:id="s${i}"/>`).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="st" Type="${kind}/styles" Target="styles.xml"/>${names.map((_, i) => `<Relationship Id="s${i}" Type="${kind}/worksheet" Target="worksheets/sheet${i}.xml"/>`).join("")}</Relationships>`,
    "xl/styles.xml": '<styleSheet><cellXfs count="2"><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>',
  };
  for (const [i, rows] of Object.values(sheets).entries()) {
    const lines = rows.map(
      (row, r) => `<row r="${r + 1}">${row.map((value, c) => cell(value, `${"ABCD"[c]}${r + 1}`)).join("")}</row>`,
    );
    files[`xl/worksheets/sheet${i}.xml`] = `<worksheet><sheetData>${lines.join("")}</sheetData></worksheet>`;
  }
  return zipSync(Object.fromEntries(Object.entries(files).map(([path, xml]) => [path, strToU8(xml)])));
}

test("a workbook gives its first sheet of numbers, or the one that is asked for", async () => {
  const bytes = workbook({
    About: [["Notes on the trial"]],
    Spring: [
      ["Sown", "Yield"],
      [[45413], 0.1 + 0.2],
      [[45420], 1.234],
    ],
    Autumn: [
      ["Variety", "Yield"],
      ["a", 7],
      ["b", 8],
    ],
  });
  assert.equal(await asCsv(bytes), "Sown,Yield\n2024-05-01,0.3\n2024-05-08,1.234\n");
  assert.equal((await readData(engine, bytes)).questions[0]?.choices.length, 3);
  assert.equal(await asCsv(bytes, { sheet: "Autumn" }), "Variety,Yield\na,7\nb,8\n");
});

test("what is not a table is refused with its cure", async () => {
  const cases = {
    "PK\x03\x04broken": /xlsx/,
    "\xd0\xcf\x11\xe0": /old xls/,
    "%PDF-1.7": /Copy the table/,
    "\x89PNG\0\0\0\r": /not text/,
    "": /no data/,
  };
  for (const [bytes, message] of Object.entries(cases)) {
    const refuses = (fault: unknown) => fault instanceof Refusal && message.test(fault.message);
    await assert.rejects(readData(engine, Buffer.from(bytes, "latin1")), refuses);
  }
});

test("typed cells are tidied where they stand, and a tidy table is left alone", async () => {
  const typed = { columns: [{ name: "y", cells: ["1,5", "", " 2.25", "NA"] }] };
  const { table } = await tidyCells(engine, typed);
  assert.deepEqual(table.columns[0]?.cells, ["1.5", "", "2.25", ""]);
  assert.equal((await tidyCells(engine, table)).table, table);
});

test("the command names the flag for a guess, takes it, and refuses one that fits nothing", () => {
  const grid = "5.1\t6.2\t7.3\n5.5\t6.9\t7.1\n5.2\t6.0\t7.7\n";
  assert.match(runsheet(["read", "-"], grid).err, /--answer layout=groups/);
  assert.match(runsheet(["read", "-", "--answer", "layout=groups"], grid).out, /^Treatment,Response\n1,5.1\n1,5.5\n/);
  const refused = runsheet(["analyze", "-", "--answer", "layout=group"], grid);
  assert.equal(refused.status, 2);
  assert.match(refused.err, /cannot be "group"/);
});

test("a plan's run sheet comes back with its design, and a role can be overruled", () => {
  const lines = runsheet(["plan", "split-plot", "--seed", "3"]).out.trim().split("\n");
  const sheet = lines.map((line, at) => `${line},${at ? 50 + 9 * Math.sin(at * at) : "gloss"}`).join("\n");
  const { model, design } = JSON.parse(runsheet(["analyze", "-", "--json"], sheet).out);
  assert.deepEqual([model.treatments, model.blocks, design.kind], ["A*B", "block/whole_plot", "split_plot"]);
  const other = JSON.parse(runsheet(["analyze", "-", "--json", "--answer", "role:B=label"], sheet).out);
  assert.equal(other.model.treatments, "A");
});
