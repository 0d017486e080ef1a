import assert from "node:assert/strict";
import { test } from "node:test";
import { strFromU8, unzipSync } from "fflate";
import { fileStem } from "../../../web/app/controls/download.ts";
import { Refusal } from "../../../web/engine/engine.ts";
import { tableForClipboard } from "../../../web/export/html.ts";
import { runSheetAsWorkbook } from "../../../web/export/run-sheet.ts";
import { guardedInFile, tableForSpreadsheet, unguarded } from "../../../web/files/csv.ts";
import { plainText } from "../../../web/language/plain.ts";
import { figure } from "../../../web/language/say.ts";
import { awkwardProject } from "../awkward.ts";
import { withCommas } from "../language/locales.ts";

test("a sheet with more runs than Excel has rows is refused", () => {
  const sheet = { ...awkwardProject.sheet, runs: Array(1_048_576).fill(awkwardProject.sheet.runs[0]) };
  assert.throws(
    () => runSheetAsWorkbook({ ...awkwardProject, sheet }),
    (fault) => fault instanceof Refusal && /1,048,576 runs.*1,048,575.*CSV/.test(plainText(fault.text)),
  );
});

test("every attribute in a workbook's styles is quoted", () => {
  const styles = strFromU8(unzipSync(runSheetAsWorkbook(awkwardProject))["xl/styles.xml"] ?? new Uint8Array());
  assert.match(styles, /patternType="none"/);
  assert.doesNotMatch(styles, /=[^"]/);
});

test("a file's name keeps its combining marks, and no half of a letter", () => {
  assert.equal(fileStem("प्रिया शर्मा"), "प्रिया-शर्मा");
  assert.equal(fileStem("Nguyễn / 2".normalize("NFD")), "Nguyễn-2");
  assert.equal(fileStem(`a${"𠀀".repeat(70)}`), `a${"𠀀".repeat(59)}`);
});

test("a copied table has the user's decimal mark in its figures and in its levels that are numbers", () => {
  const rows = [{ cells: ["2.10", figure(-1.5, "exact"), [figure(0.25, "exact"), " a"]] }];
  const copied = withCommas(() => tableForClipboard({ kind: "table", headings: ["a", "b", "c"], rows }));
  assert.match(copied, /@">2,10<.*>-1,5<.*>0,25 a</);
});

test("a CSV holds no formula, whichever separator a spreadsheet splits it at", () => {
  const cells = ["x;=1+1", "x,=1+1", "x\t=1+1;", "x; @SUM(1)", "x\n-2+cmd|a", "=1;=2", "x;'=1"];
  for (const mark of ["point", "comma"] as const) {
    const csv = tableForSpreadsheet({ columns: [{ name: "a;=b", cells }] }, mark);
    assert.doesNotMatch(csv, /[,;\t\n]"? *[-=+@]/);
  }
  assert.deepEqual(cells.map(guardedInFile).map(unguarded), cells);
  assert.equal(guardedInFile("+N, -P; -1"), "'+N, -P; -1");
});
