import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { packCells } from "../../../web/files/cells.ts";
import type { Answers } from "../../../web/files/guess.ts";
import { readData } from "../../../web/files/read.ts";
import { xmlParts } from "../../../web/files/workbook/archive.ts";
import { engine, pathOf } from "../support.ts";
import { asCsv, assertRefused, remarksOn, xlsx, xlsxParts, zipped } from "./support.ts";

const sample = (name: string) => readFileSync(pathOf(`tests/web/files/samples/${name}`));

/** The cells before the engine tidies them. */
async function gridOf(bytes: Uint8Array, answers: Answers = {}): Promise<string[]> {
  const { cells } = await packCells(bytes, answers);
  return cells.replaceAll("\x1f", ",").split("\x1e");
}

const PLAIN = [
  ["Variety", "Yield"],
  ["a", 7],
  ["b", 8],
];
const PLAIN_CSV = "Variety,Yield\na,7\nb,8\n";

test("a workbook gives its first sheet of numbers, or the one that is asked for", async () => {
  const bytes = xlsx({
    About: [["Notes on the trial"]],
    Spring: [
      ["Sown", "Yield"],
      [[45413, 14], 0.1 + 0.2],
      [[45420, 14], 1.234],
    ],
    Autumn: PLAIN,
  });
  assert.equal(await asCsv(bytes), "Sown,Yield\n2024-05-01,0.3\n2024-05-08,1.234\n");
  assert.equal((await readData(engine, bytes)).questions[0]?.choices.length, 3);
  assert.equal(await asCsv(bytes, { sheet: "Autumn" }), PLAIN_CSV);
});

// LibreOffice 7.4 saved one workbook in each format. It counts days from 1904, and has a hidden first sheet, a hidden
// row, grouped rows, a row of print titles, a comment, merged labels and a coloured empty column. The locked
// copies have the password "secret"; the xlsx one was written by hucre.
for (const ending of ["xlsx", "xls", "ods"]) {
  test(`an ${ending} file from LibreOffice gives the cells that were typed`, async () => {
    const bytes = sample(`libreoffice.${ending}`);
    assert.deepEqual(await gridOf(bytes), [
      "Variety,Sown,Start,Drying,Yield",
      "Señor,2024-06-01,08:30,27.1,20.5",
      "Señor,2024-06-02,09:00,3.25,#DIV/0!",
      "Ωmega & co,2024-06-01,08:30,49,22.25",
      "Ωmega & co,2024-06-02,09:00,1450.5,23",
    ]);
    const remarks = await remarksOn(bytes);
    assert.match(remarks, /Row 4 of the sheet is hidden/);
    assert.match(remarks, /column "Yield", cell E3 holds the error #DIV\/0!/);
    assert.match(remarks, /"Drying" holds durations. Guess: Count them in hours/);
    assert.equal(await asCsv(bytes, { sheet: "Laps" }), "Runner,Lap\na,70.1\na,72.33\nb,59.9\nb,61\n");
    assert.match(await remarksOn(bytes, { sheet: "Old" }), /the hidden sheet “Old”/);
  });

  test(`an ${ending} file with a password, or cut short, is refused with its cause`, async () => {
    await assertRefused(sample(`locked.${ending}`), /has a password/);
    await assertRefused(sample(`libreoffice.${ending}`).subarray(0, 3000), /damaged/);
  });
}

test("a number is a date or a time only where its format says so", async () => {
  const cells: [number, string | number, string][] = [
    [45444, "yyyymmdd", "2024-06-01"],
    [45444.75, "[$-409]d-mmm-yy h:mm AM/PM;@", "2024-06-01 18:00"],
    [45444, "mmm", "2024-06-01"],
    [45444, 31, "2024-06-01"],
    [45444.5, "h:mm", "2024-06-01 12:00"],
    [1, 14, "1900-01-01"],
    [0, "h:mm", "00:00"],
    [36010 / 86400, 21, "10:00:10"],
    [1.5, "h:mm", "36"],
    [-0.25, "[h]:mm", "-6"],
    [70.1 / 86400, 47, "70.1"],
    [0.125, "[mm]", "180"],
    [12, '0 "days"', "12"],
    [12, "[Red]0.0\\h", "12"],
    [12, "0.00E+00", "12"],
  ];
  for (const [value, format, text] of cells)
    assert.deepEqual(await gridOf(xlsx({ S: [[[value, format]]] })), [text], String(format));
});

test("times can be counted in another unit", async () => {
  const bytes = xlsx({
    S: [
      ["Wait", "Run"],
      [
        [1 / 16, "[h]:mm"],
        [90 / 86400, "h:mm:ss"],
      ],
    ],
  });
  assert.deepEqual(await gridOf(bytes), ["Wait,Run", "1.5,00:01:30"]);
  assert.deepEqual(await gridOf(bytes, { durations: "minutes", times: "seconds" }), ["Wait,Run", "90,90"]);
});

test("dates in ISO form stay as written, in any time zone", async (context) => {
  const zone = process.env.TZ;
  context.after(() => (zone ? Object.assign(process.env, { TZ: zone }) : delete process.env.TZ));
  process.env.TZ = "Pacific/Auckland";
  const written = [
    "2024-06-01",
    "2024-06-01T00:00:00",
    "2024-06-01T23:30:00Z",
    "2024-06-01T01:00:00+02:00",
    "08:30:00",
  ];
  const bytes = xlsx({ S: [[...written, "PT27H6M"].map((text) => ({ xml: `t="d"><v>${text}</v>` }))] });
  assert.deepEqual(await gridOf(bytes), ["2024-06-01,2024-06-01,2024-06-01 23:30,2024-06-01 01:00,08:30,27.1"]);
});

test("a merged range holds what its first cell shows, and only labels are repeated", async () => {
  const rows = [
    ["Trial of 2024", "old title"],
    ["Block", "Variety", "Yield", "Total"],
    [1, "a", 5, 11],
    [9, "b", 6, 99],
  ];
  assert.deepEqual(await gridOf(xlsx({ S: { rows, merges: ["A1:D1", "A3:A4", "D3:D4"] } })), [
    "Trial of 2024,",
    "Block,Variety,Yield,Total",
    "1,a,5,11",
    "1,b,6,",
  ]);
});

test("a visible sheet comes before a hidden one, and hidden rows can be left out", async () => {
  const old = { rows: [...PLAIN, ...Array(20).fill(["z", 1])], isHidden: true };
  const bytes = xlsx({ Old: old, New: { rows: PLAIN.toSpliced(2, 0, ["c", 9]), hiddenRows: [3] } });
  assert.equal(await asCsv(bytes), "Variety,Yield\na,7\nc,9\nb,8\n");
  assert.equal(await asCsv(bytes, { hidden: "skip" }), PLAIN_CSV);
});

test("an error of any kind is missing, and is named", async () => {
  const errors = ["#REF!", "#SPILL!"].map((code) => ["c", { xml: `t="e"><f>X1</f><v>${code}</v>` }]);
  const bytes = xlsx({ S: [...PLAIN, ...errors] });
  assert.equal(await asCsv(bytes), `${PLAIN_CSV}c,\nc,\n`);
  assert.match(await remarksOn(bytes), /"Yield", cells B4 and B5 hold errors \(#REF! and #SPILL!\)/);
});

test("a formula that was never calculated is named with its column", async () => {
  const calculate = { first: "", last: '<calcPr fullCalcOnLoad="1"/>' };
  const withFormula = (value: string, settings?: typeof calculate) =>
    xlsx({ S: [...PLAIN, ["c", { xml: `><f>B2-7</f>${value}` }]] }, settings);
  for (const bytes of [withFormula(""), withFormula("<v/>"), withFormula("<v>0</v>", calculate)]) {
    assert.equal(await asCsv(bytes), `${PLAIN_CSV}c,\n`);
    assert.match(await remarksOn(bytes), /"Yield", the formula in B4 was never calculated/);
  }
  assert.equal(await asCsv(withFormula("<v>0</v>")), `${PLAIN_CSV}c,0\n`);
});

const edited = (parts: Record<string, string>, edit: (text: string) => string) =>
  zipped(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [edit(path), edit(xml)])));

test("parts are where the relationships say, and cells need no addresses", async () => {
  const parts = xlsxParts({ S: PLAIN });
  const edits = [
    (text: string) => text.replace("xl/", ""),
    (text: string) => text.replace('Target="worksheets', 'Target="../data').replace("xl/worksheets", "data"),
    (text: string) => text.replace('Target="worksheets', 'Target="/Data').replace("xl/worksheets", "data"),
    (text: string) => text.replace(/ r="\w+"/g, ""),
    (text: string) => (text.startsWith("<works") ? text.replace(/<\/?/g, "$&x:").replace("xmlns", "xmlns:x") : text),
  ];
  for (const edit of edits) assert.equal(await asCsv(edited(parts, edit)), PLAIN_CSV, String(edit));
});

test("a chart sheet is passed over, and a damaged sheet is named", async () => {
  const parts = xlsxParts({ First: PLAIN, Data: PLAIN });
  const chart = { ...parts, "xl/worksheets/sheet0.xml": "<chartsheet/>" };
  assert.equal(await asCsv(edited(chart, (text) => text.replace('/worksheet"', '/chartsheet"'))), PLAIN_CSV);
  for (const xml of [
    "<worksheet><sheetData><row>",
    '<worksheet><sheetData><row><c t="s"><v>4</v></c></row></sheetData></worksheet>',
  ])
    await assertRefused(
      zipped({ ...parts, "xl/worksheets/sheet0.xml": xml }),
      /sheet "First" of this workbook is damaged/,
    );
});

test("only XML is unpacked, and no further than its listed size", async () => {
  const large = new Uint8Array(1e6);
  const bytes = Buffer.from(zipped({ ...xlsxParts({ S: PLAIN }), "xl/embeddings/a.bin": large, "extra.xml": large }));
  bytes.writeUInt32LE(10, bytes.lastIndexOf("PK\x01\x02") + 24);
  assert.ok([...xmlParts(bytes).values()].every(({ length }) => length < 1000));
  assert.equal(await asCsv(bytes), PLAIN_CSV);
});

const ods = (rows: string) =>
  zipped({
    "content.xml": `<office:document-content><office:spreadsheet><table:table table:name="S">${rows}</table:table></office:spreadsheet></office:document-content>`,
  });

test("an ods file's repeated cells are written out, within the limit", async () => {
  const repeated = (rows: number, columns: number, value = "") =>
    `<table:table-row table:number-rows-repeated="${rows}"><table:table-cell table:number-columns-repeated="${columns}" ${value}/></table:table-row>`;
  const five = 'office:value-type="float" office:value="5"';
  assert.deepEqual(await gridOf(ods(repeated(2, 3, five) + repeated(1e6, 16384))), ["5,5,5", "5,5,5"]);
  await assertRefused(ods(repeated(1e6, 1000, five)), /cells in a table/);
  const formula = repeated(1, 1, 'table:formula="of:=1+1"');
  assert.match(await remarksOn(ods(repeated(3, 3, five) + formula)), /formula in A4 was never calculated/);
});

test("an xls file whose sectors or streams run in a circle is refused as damaged", async () => {
  const whole = readFileSync(pathOf("tests/web/files/samples/libreoffice.xls"));
  const [table, directory] = [whole.readInt32LE(76), whole.readInt32LE(48)];
  const loops: [at: number, to: number][] = [
    [512 * (table + 1) + 4 * directory, directory],
    [512 * (directory + 1) + 128 + 68, 1],
  ];
  for (const [at, to] of loops) {
    const damaged = Buffer.from(whole);
    damaged.writeInt32LE(to, at);
    await assert.rejects(asCsv(damaged), /or it is damaged/);
  }
});
