import assert from "node:assert/strict";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { runSheetAsWorkbook } from "../../../web/export/run-sheet.ts";
import { tableForSpreadsheet } from "../../../web/files/csv.ts";
import { plainText } from "../../../web/language/plain.ts";
import { applyChange } from "../../../web/project/changes.ts";
import { projectAsText, projectFromText } from "../../../web/project/file.ts";
import { takeIn } from "../../../web/project/intake.ts";
import { linkTo, projectInLink } from "../../../web/project/link.ts";
import { projectOf } from "../../../web/project/project.ts";
import { awkwardProject } from "../awkward.ts";
import { contextFor, edited, engine, pasted, pathOf, runsheet } from "../support.ts";

// The sample was written by the first release. It must open for ever, so it is never written again.
const SAMPLE = pathOf("tests/web/samples/format-1.runsheet");
const text = readFileSync(SAMPLE, "utf8");
const sample = projectFromText(text);

const folder = mkdtempSync(join(tmpdir(), "runsheet-"));
after(() => rmSync(folder, { recursive: true }));

test("the sample of format 1 opens with its plan and gives Montgomery's F", async () => {
  assert.equal(sample.stages[0]?.plan.seed, 7);
  const { overview } = await contextFor(sample);
  assert.equal(overview.anova.rows.find(({ term }) => term.id === "pressure")?.f?.toFixed(2), "8.11");
});

test("a file and a link give back the same project", () => {
  for (const project of [sample, { ...awkwardProject, title: "Größe 試験 🌱" }]) {
    assert.deepEqual(projectFromText(projectAsText(project)), project);
    assert.deepEqual(projectInLink(linkTo(project, "https://example.org/a/#old", true)), project);
  }
});

test("a damaged or newer file is refused with the reason", () => {
  const refused = (given: string, reason: RegExp) => assert.throws(() => projectFromText(given), reason);
  refused(text.slice(0, -40), /cut short/);
  refused("[]", /format is not/);
  refused(text.replace('"version":1', '"version":3'), /format 3.*newer Runsheet/);
  refused(text.replace('"90.3"', "90.3"), /sheet\.columns\[3\]\.cells\[\d+\] is not text/);
  refused(text.replace(/,"90.3"|"90.3",/, ""), /"yield" has 23 cells for 24 runs/);
  refused(text.replace('"sheet"', '"shoot"'), /sheet is missing/);
  refused(text.replace('"nextRun":25', '"nextRun":3'), /ids clash/);
});

test("a link that is cut, or would be too long, says so", () => {
  const link = linkTo(sample, "https://example.org/");
  for (let end = link.indexOf("=") + 1; end < link.length - 2; end += 13) {
    assert.throws(() => projectInLink(link.slice(0, end)), /cut short/);
  }
  const cells = Array.from({ length: 2000 }, (_, i) => String(Math.sin(i)));
  assert.throws(() => linkTo(projectOf({ columns: [{ name: "y", cells }] }), ""), /too large for a link/);
});

function withRunsSheet(bytes: Uint8Array, edit: (xml: string) => string): Uint8Array {
  const files = unzipSync(bytes);
  const path = "xl/worksheets/sheet1.xml";
  return zipSync({ ...files, [path]: strToU8(edit(strFromU8(files[path] ?? new Uint8Array()))) });
}

test("a workbook comes back as it left, and holds no formula", async () => {
  for (const project of [sample, awkwardProject]) {
    const bytes = runSheetAsWorkbook(project, true);
    assert.doesNotMatch(strFromU8(unzipSync(bytes)["xl/worksheets/sheet1.xml"] ?? bytes), /<f[ >]|<img/);
    assert.deepEqual((await takeIn(engine, bytes)).project, project);
  }
});

test("in a workbook that was sorted and corrected, a run that was set aside is still the same run", async () => {
  const project = applyChange(sample, { type: "exclude", rows: [0] });
  const sorted = withRunsSheet(runSheetAsWorkbook(project), (xml) => {
    const [heading, ...rows] = xml.replace("<v>90.3</v>", "<v>91.25</v>").match(/<row .*?<\/row>/g) ?? [];
    const moved = rows.reverse().map((row, i) => row.replace(/ r="([A-Z]*)\d+"/g, ` r="$01${i + 2}"`));
    return xml.replace(/<row .*<\/row>/, heading + moved.join(""));
  });
  const back = (await takeIn(engine, sorted)).project;
  assert.deepEqual((await contextFor(back)).model.excluded, [23]);
  assert.ok(back.sheet.columns.at(-1)?.cells.includes("91.25"));
});

test("a workbook whose headings were changed keeps its plan, under the new names", async () => {
  const altered = withRunsSheet(runSheetAsWorkbook(sample), (xml) =>
    xml.replace(">block<", ">resin lot<").replace(/>pressure\b/, ">load"),
  );
  const { project } = await takeIn(engine, altered);
  const { model, overview } = await contextFor(project);
  assert.deepEqual([project.stages[0]?.plan.seed, model.blocks, model.treatments], [7, "`resin lot`", "load"]);
  assert.equal(overview.anova.rows.find(({ term }) => term.id === "load")?.f?.toFixed(2), "8.11");
});

test("a computed column of a workbook is worked out from the results that come back", async () => {
  const project = await edited(sample, { type: "compute", name: "loss", formula: "100 - yield" });
  const corrected = withRunsSheet(runSheetAsWorkbook(project), (xml) => xml.replace("<v>90.3</v>", "<v>50</v>"));
  assert.ok((await pasted(corrected)).sheet.columns.at(-1)?.cells.includes("50"));
});

test("a workbook that has lost a column of its plan is read as plain data, and says so", async () => {
  const altered = withRunsSheet(runSheetAsWorkbook(sample), (xml) => xml.replace(/<c r="A\d+".*?<\/c>/g, ""));
  const { project } = await takeIn(engine, altered);
  assert.deepEqual([project.stages.length, project.sheet.runs.length], [0, 24]);
  assert.match(plainText(project.reading[0] ?? ""), /design that this workbook records is not used/);
});

test("CSV in either decimal mark starts no cell with a formula, and reads back the same", async () => {
  assert.match(tableForSpreadsheet(awkwardProject.sheet, "comma"), /;10,5;3,1\n/);
  for (const mark of ["point", "comma"] as const) {
    const csv = tableForSpreadsheet(awkwardProject.sheet, mark);
    assert.doesNotMatch(csv, /(^\ufeff?|[,;"])=/m);
    assert.deepEqual((await takeIn(engine, strToU8(csv))).project.sheet, awkwardProject.sheet);
  }
});

test("--out writes by the ending, and analyze reads a project", () => {
  const out = (name: string) => {
    assert.equal(runsheet(["analyze", SAMPLE, "--out", join(folder, name)]).status, 0);
    return readFileSync(join(folder, name));
  };
  assert.deepEqual(projectFromText(String(out("a.runsheet"))), sample);
  assert.match(String(out("a.html")), /8\.11.*Batches of resin.*<svg.*Comparisons of pressure.*seed 7/s);
  assert.match(strFromU8(unzipSync(out("a.docx"))["word/document.xml"] ?? new Uint8Array()), />8\.11</);
  assert.match(String(out("a.R")), /lm\(terms\(analysed ~ block \+ pressure/);

  for (const [name, reason] of [
    ["a.odt", /End the name with/],
    ["none/a.md", /no such folder/],
  ] as const) {
    const { status, err } = runsheet(["analyze", SAMPLE, "--out", join(folder, name)]);
    assert.equal(status, 2);
    assert.match(err, reason);
  }
  assert.deepEqual(readdirSync(folder).sort(), ["a.R", "a.docx", "a.html", "a.runsheet"]);
});

test("plan --out keeps the plan, with empty columns for the results", async () => {
  const path = join(folder, "plan.xlsx");
  assert.equal(
    runsheet(["plan", "latin", "--treatments", "4", "--seed", "3", "--measure", "a,b", "--out", path]).out,
    "",
  );
  const { project } = await takeIn(engine, readFileSync(path));
  assert.deepEqual([project.stages[0]?.plan.seed, project.response, project.sheet.runs.length], [3, "a", 16]);
  assert.deepEqual(project.sheet.columns.at(-1), { name: "b", cells: Array(16).fill("") });
});
