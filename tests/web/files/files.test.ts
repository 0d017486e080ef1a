import assert from "node:assert/strict";
import { test } from "node:test";
import { splitDelimited } from "../../../web/files/delimited.ts";
import { readData, tidyCells } from "../../../web/files/read.ts";
import { engine, runsheet } from "../support.ts";
import { asCsv, assertRefused, remarksOn } from "./support.ts";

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
    Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
    Buffer.from(text.replace("–", "\x96"), "latin1"),
  ];
  for (const source of sources) assert.equal(await asCsv(source), TIDY);
  assert.equal(await asCsv(Buffer.from(text, "utf16le"), { encoding: "utf-16le" }), TIDY);
});

test("any encoding can be named, by any of its names", async () => {
  // The bytes are from Python's codecs.
  const words = {
    "windows-1251": ["d1eef0f2", "Сорт"],
    CP1250: ["4f6472f96461", "Odrůda"],
    sjis: ["95698eed", "品種"],
  };
  for (const [encoding, [hex = "", word]] of Object.entries(words)) {
    const bytes = Buffer.concat([Buffer.from(hex, "hex"), Buffer.from(",y\na,1.5\nb,2.5\n")]);
    assert.equal(await asCsv(bytes, { encoding }), `${word},y\na,1.5\nb,2.5\n`);
    assert.match(await remarksOn(bytes), /not in UTF-8/);
  }
  assert.match(runsheet(["read", "-", "--answer", "encoding=?"], TIDY).err, /Choose from utf-8, .*koi8-r/);
});

test("quoted cells read the same whether or not another line has doubtful quotes", async () => {
  const text = 'Plot,Note,Yield\n1,"a, b",5\n2,"5"" pot",6\n3,"",7\n"4","""é""","8"\n5,"c",\n';
  const tidy = 'Plot,Note,Yield\n1,"a, b",5\n2,"5"" pot",6\n3,,7\n4,"""é""",8\n5,c,\n';
  assert.equal(await asCsv(text), tidy);
  assert.equal(await asCsv(`${text}6,7" pot,9\n`), `${tidy}6,"7"" pot",9\n`);
});

test("a stray quote spoils no other cell", async () => {
  const table = (first: string, second: string) =>
    `Block,Treatment,Notes,Yield\n1,"N, low",${first},10.2\n1,"N, high",${second},12.5\n2,"N, low","wet\nedge",10.9\n2,K,"5"" pot",13.1\n`;
  for (const notes of [
    ['"dry" edge', "fine"],
    ['"dry edge', "fine"],
    ['"', '"'],
    ["fine", '12" pot'],
  ] as const) {
    const rows = splitDelimited(table(...notes), ",");
    assert.deepEqual(rows.slice(1, 5), [
      ["1", "N, low", notes[0], "10.2"],
      ["1", "N, high", notes[1], "12.5"],
      ["2", "N, low", "wet\nedge", "10.9"],
      ["2", "K", '5" pot', "13.1"],
    ]);
  }
  assert.match(await asCsv(table('"dry" edge', "fine")), /\n1,"N, high",fine,12.5\n/);
});

test("two stray quotes do not join the lines between them", () => {
  for (const text of [
    'n\tnote\ty\n1\t"\t5\n2\tx\t6\n3\t"\t7',
    'n\tnote\ty\n1\t"dry\t5\n2\t12"\t6',
    'n\ta\tb\n1\t"\t"\n2\tx\ty',
  ])
    assert.deepEqual(
      splitDelimited(text, "\t"),
      text.split("\n").map((line) => line.split("\t")),
    );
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

test("what is not a table is refused with its cure", async () => {
  const cases = {
    "PK\x03\x04broken": /xlsx/,
    "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1": /xls or ods workbook, or it is damaged/,
    "%PDF-1.7": /Copy the table/,
    "\x89PNG\0\0\0\r": /not text/,
    "": /no data/,
  };
  for (const [bytes, message] of Object.entries(cases)) await assertRefused(Buffer.from(bytes, "latin1"), message);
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

test("a number that a bare comma split in two is refused, on any line", async () => {
  const good = "a,1.5\nb,2.5\n".repeat(3000);
  const refused: [string, RegExp][] = [
    ["Variety,Yield\na,1.5\na,2.5\nb,3,5\nb,4.5", /Line 4 has/],
    [`Variety,Yield\n${good}b,3,5\n${good}`, /Line 6002 has/],
    [`Variety,Yield\n"a",1\n${good}"b, late",1,250\n`, /Line 6003 has/],
    ['Variety,Yield,Note\na,1,"wet\nedge"\na,2,\nb,3,5,\nb,4,dry', /Line 5 has/],
    ["Variety,Yield,Height\na,1.5,80\na,2.5,82\nb,3,5,\nb,4.5,85", /Line 4 has/],
    ["Variety,Yield\na,1,5\na,2,5\nb,3,5\nb,4,5", /Lines 2, 3, 4 and 5 have/],
    ["Pressure,1,2\n85,90.3,89.2\n87,92,5,89.5\n89,85.5,90.8", /Line 3 has/],
  ];
  for (const [text, lines] of refused) await assert.rejects(asCsv(text), lines);
  for (const text of [
    "Block,Dose,Yield\n1,0,5\n1,2,6,wet\n2,0,4,\n2,2,7",
    "Variety,Yield\na,3,5,4\nb,4,6,5",
    "variety,I,II,III\nA,31,32,33,96\nB,41,43,45,129\nC,21,22,27,70",
    '"dose","y"\n"1",0,5\n"2",0,6\n"3",1,8\n"4",1,9',
  ])
    await assert.doesNotReject(asCsv(text));
  assert.equal(await remarksOn('Variety,Yield\na,1.5\na,2.5\n"b, late",3.5\n"b, late",4.5'), "");
  assert.doesNotMatch(await remarksOn("Variety,Yield\na,1.5\na,2.5,lodged\nb,3.5\nb,4.5"), /more cells/);
  assert.doesNotMatch(await remarksOn("Variety,Yield\n1,a,1.5\n2,a,2.5\n3,b,3.5\n4,b,4.5"), /more cells/);
});
