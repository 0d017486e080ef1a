import assert from "node:assert/strict";
import { test } from "node:test";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { runSheetAsWorkbook } from "../../../web/export/run-sheet.ts";
import { rangeCells } from "../../../web/files/range.ts";
import { type Project, projectOf } from "../../../web/project/project.ts";
import { resolve } from "../../../web/project/resolve.ts";
import { sourceProblems } from "../../../web/project/source.ts";
import { FIELD_TRIAL, WRONG_MARGINS } from "../made-up.ts";
import { edited, engine, jsonOf, pasted, reloaded } from "../support.ts";

const reread = (key: string, answer: string) => ({ type: "reread", key, answer }) as const;
const modelOf = async (project: Project) => (await resolve(engine, project)).model;

/** The trial on the sheet "2025", and its rows in reverse on "2026". */
async function twoSheets(): Promise<Uint8Array> {
  const { columns } = (await pasted(FIELD_TRIAL)).sheet;
  const reversed = columns.map(({ name, cells }) => ({ name, cells: cells.toReversed() }));
  const [first = {}, second = {}] = [columns, reversed].map((each) =>
    unzipSync(runSheetAsWorkbook(projectOf({ columns: each }))),
  );
  const names = strFromU8(first["xl/workbook.xml"] ?? new Uint8Array())
    .replace('"Runs"', '"2025"')
    .replace('"Design"', '"2026"');
  const other = second["xl/worksheets/sheet1.xml"] ?? new Uint8Array();
  return zipSync({ ...first, "xl/workbook.xml": strToU8(names), "xl/worksheets/sheet2.xml": other });
}

test("work on one sheet is there on coming back from another, even after a reload", async () => {
  const worked = await edited(
    await pasted(await twoSheets()),
    { type: "show", column: "Yield" },
    { type: "role", column: "Block", role: "label" },
    { type: "exclude", rows: [2] },
    { type: "note", topic: "anova", text: "Hail." },
    { type: "cells", row: 0, column: 3, cells: [["41"]] },
  );
  const other = await reloaded(await edited(worked, reread("sheet", "2026")));
  const { blocks, excluded, response } = await modelOf(other);
  assert.deepEqual([blocks, excluded, response, other.sheet.columns[0]?.cells[0]], ["", [], "Yield", "4"]);
  assert.deepEqual(
    other.analyses.flatMap(({ notes }) => Object.values(notes)),
    [],
  );
  const back = await edited(other, reread("sheet", "2025"));
  assert.deepEqual({ ...back, source: null }, { ...worked, source: null });
});

test("another encoding keeps the model, the settings, the edits and the runs set aside", async () => {
  const bytes = strToU8(FIELD_TRIAL.replace("Variety", "Variété").replaceAll("Bond", "Böhm"));
  const garbled = await edited(await pasted(bytes), reread("encoding", "windows-1252"));
  const worked = await edited(
    garbled,
    { type: "show", column: "Height" },
    { type: "model", model: { treatments: "Irrigation+`VariÃ©tÃ©`", blocks: "Block" } },
    { type: "setting", key: "compare", value: "dunnett" },
    { type: "setting", key: "term", value: "VariÃ©tÃ©" },
    { type: "setting", key: "control:VariÃ©tÃ©", value: "BÃ¶hm" },
    { type: "exclude", rows: [5] },
    { type: "cells", row: 1, column: 4, cells: [["99"]] },
    { type: "delete_rows", rows: [0] },
    { type: "add_column", name: "Remark", cells: ["wet"] },
    reread("encoding", "utf-8"),
  );
  const { treatments, excluded, response } = await modelOf(worked);
  assert.deepEqual([treatments.replaceAll("`", ""), excluded, response], ["Irrigation+Variété", [4], "Height"]);
  assert.deepEqual(
    worked.sheet.columns
      .slice(2)
      .map(({ name, cells }) => `${name} ${cells[0]}`)
      .filter((_, i) => i % 2 === 0),
    ["Variété Böhm", "Height 99", "Remark wet"],
  );
  assert.equal((await jsonOf(worked, "comparisons")).comparisons.control, "Böhm");
});

test("another layout keeps the notes, and a run that is set aside is still the same run", async () => {
  const worked = await edited(
    await pasted(WRONG_MARGINS),
    { type: "exclude", rows: [4] },
    { type: "note", topic: "anova", text: "Hail." },
  );
  const other = await edited(worked, reread("layout", "replicates"));
  const { excluded, blocks } = await modelOf(other);
  assert.deepEqual([blocks, excluded.map((row) => other.sheet.columns.at(-1)?.cells[row])], ["", ["29.7"]]);
  assert.equal(other.analyses[0]?.notes.anova, "Hail.");
});

test("a correction never moves to another run that has the same result", async () => {
  const table = await pasted("Block\tA\tB\tC\n1\t10\t12\t15\n2\t11\t14\t15\n3\t9\t12\t17\n4\t12\t13\t18\n");
  const corrected = await edited(
    table,
    { type: "cells", row: 1, column: 2, cells: [["12.5"]] },
    reread("layout", "replicates"),
  );
  assert.equal(corrected.sheet.columns.at(-1)?.cells[1], "12.5");
  const grouped = await edited(corrected, reread("layout", "groups"));
  assert.deepEqual(grouped.sheet.columns.at(-1)?.cells.slice(0, 4), ["10", "11", "9", "12"]);
});

test("a run stays aside in a workbook in which its own row was corrected", async () => {
  const trial = await edited(await pasted(FIELD_TRIAL), { type: "exclude", rows: [3] });
  const files = unzipSync(runSheetAsWorkbook(trial));
  const path = "xl/worksheets/sheet1.xml";
  const xml = strFromU8(files[path] ?? new Uint8Array()).replace(/(r="F5"[^>]*><v>)[^<]*/, "$112.34");
  const back = await pasted(zipSync({ ...files, [path]: strToU8(xml) }));
  assert.deepEqual([back.sheet.columns[5]?.cells[3], (await modelOf(back)).excluded], ["12.34", [3]]);
});

test("a warning about the margins lasts, through a reload too, until the cell is right", async () => {
  const problemsOf = async (project: Project) => sourceProblems(project, (await resolve(engine, project)).table);
  const wrong = await reloaded(await pasted(WRONG_MARGINS));
  assert.deepEqual(
    (await problemsOf(wrong)).map(({ rows }) => rows),
    [[4]],
  );
  const typing = (cell: string) => edited(wrong, { type: "cells", row: 4, column: 2, cells: [[cell]] });
  assert.equal((await problemsOf(await typing("28.9"))).length, 1);
  assert.deepEqual(await problemsOf(await typing("27,9")), []);
});

test("a quote in a pasted range swallows no rows, but a cell with a line break is one cell", () => {
  assert.deepEqual(rangeCells('a\t"\t5\nb\t"\t6\nc\t5" pot\t7\r\n'), [
    ["a", '"', "5"],
    ["b", '"', "6"],
    ["c", '5" pot', "7"],
  ]);
  assert.deepEqual(rangeCells('"x\t1\ny\t2'), [
    ['"x', "1"],
    ["y", "2"],
  ]);
  assert.deepEqual(rangeCells('a\t"two\nlines"\nb\tone'), [
    ["a", "two\nlines"],
    ["b", "one"],
  ]);
});
