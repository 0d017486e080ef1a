// What is handed on is whole: nothing leaves the page, and nothing is there that was meant for the screen.
import assert from "node:assert/strict";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { strFromU8, unzipSync } from "fflate";
import { partsOf, type Report } from "../../../web/export/document.ts";
import { formulaLines } from "../../../web/export/fit-formula.ts";
import { fitTable, GAP } from "../../../web/export/fit-table.ts";
import { reportAsHtml } from "../../../web/export/html.ts";
import { latexWithFigures, reportAsLatex } from "../../../web/export/latex.ts";
import { reportAsMarkdown } from "../../../web/export/markdown.ts";
import { LINE, sum } from "../../../web/export/measure.ts";
import { sectionsAsText } from "../../../web/export/text.ts";
import { reportAsWord } from "../../../web/export/word.ts";
import { plainFormula, plainText } from "../../../web/language/plain.ts";
import { figure } from "../../../web/language/say.ts";
import type { TableBlock } from "../../../web/report/section.ts";
import { exampleFile, exampleProject, runsheet } from "../support.ts";
import { chartWith, counting, fullReport, hardReport, longFormula, reportOf, wideTable } from "./samples.ts";

const drawn = async () => ({ png: new Uint8Array(1), width: 100, height: 100 });

async function wordParts(report: Report) {
  const files = unzipSync(await reportAsWord(report, drawn));
  return (name: string) => strFromU8(files[name] ?? new Uint8Array());
}

const untagged = (markup: string) => markup.replace(/<[^>]*>/g, "");

test("a table of 600 columns and 300 rows comes in parts that fit, with labels, spans and every cell", () => {
  const table = wideTable(300, 300);
  const parts = fitTable(table);
  for (const [i, { columns, spans = [], headings, rows, notes }] of parts.entries()) {
    assert.ok(sum(columns.map(({ width }) => width + GAP)) <= LINE + 1e-9);
    assert.ok(columns.every(({ wraps }) => !wraps));
    assert.ok(spans.every((span) => span.columns === 2));
    assert.equal(2 * spans.length, headings.length);
    assert.deepEqual(rows[299]?.cells.slice(0, 2), ["V299", "low"]);
    assert.equal(notes !== undefined, i === parts.length - 1);
  }
  assert.deepEqual(
    parts.flatMap(({ spans = [] }) => spans.slice(1)),
    table.spans?.slice(1),
  );
  assert.deepEqual(
    table.rows.map((_, row) => parts.flatMap(({ rows }) => rows[row]?.cells.slice(2))),
    table.rows.map(({ cells }) => cells.slice(2)),
  );
});

const twoBySeventy: TableBlock = {
  kind: "table",
  spans: [
    { heading: "", columns: 1 },
    { heading: "B", columns: 71 },
  ],
  headings: ["A", ...counting(71).map(String)],
  rows: [
    { role: "heading", cells: ["Group"] },
    ...counting(2).map((row) => ({ cells: [`a${row}`, ...counting(71).map((i) => figure(i, "exact"))] })),
  ],
};

test("a span wider than the page is repeated over each part, and so is a row that heads a group", () => {
  for (const { spans, rows, headings } of fitTable(twoBySeventy)) {
    assert.deepEqual(spans?.[1], { heading: "B", columns: headings.length - 1 });
    assert.deepEqual(rows[0]?.cells, ["Group"]);
  }
});

test("no table in Word has over 63 columns or is wider than the text", async () => {
  const xml = (await wordParts(reportOf(twoBySeventy, wideTable(24, 3))))("word/document.xml");
  const grids = xml.match(/<w:tblGrid>.*?<\/w:tblGrid>/g) ?? [];
  assert.ok(grids.length > 2);
  for (const grid of grids) {
    const widths = (grid.match(/\d+/g) ?? []).map(Number);
    assert.ok(widths.length <= 63 && sum(widths) <= 9600);
  }
});

test("a long formula is broken into lines, with the same value", async () => {
  const lines = formulaLines(longFormula).map(plainFormula);
  assert.ok(lines.length > 3 && lines.every((line) => line.length < 100));
  assert.match(lines.join(" "), /^SS = \(100\.5\^2( \+ 1\d\d\.5\^2){39} ?\) \/ 4 − C$/);
  const xml = (await wordParts(reportOf({ kind: "formula", formula: longFormula })))("word/document.xml");
  assert.equal(xml.match(/<m:oMath>/g)?.length, lines.length);
});

test("Word is told that the file is of its own time", async () => {
  const part = await wordParts(reportOf());
  assert.match(part("word/settings.xml"), /"compatibilityMode"[^>]*w:val="15"/);
  assert.match(part("word/_rels/document.xml.rels"), /settings\.xml/);
  assert.match(part("[Content_Types].xml"), /wordprocessingml\.settings\+xml/);
});

test("a number stands above its table and below its figure in every form, and in Word it is a field", async () => {
  const report = reportOf(wideTable(12, 2), chartWith("x"));
  const word = (await wordParts(report))("word/document.xml");
  const html = reportAsHtml(report, () => "PICTURE");
  const latex = reportAsLatex(report, () => "PICTURE");
  const legend = "Figure 2. Yield. Each point is a plot.";
  for (const text of [untagged(word), untagged(html), latex, reportAsMarkdown(report), sectionsAsText(report.sections)])
    assert.match(text, new RegExp(`Table 3\\. Means.*Variety.*${legend}`, "s"));
  for (const text of [html, latex]) assert.match(text, /Table 3 \(continued\)\. Means.*PICTURE.*Figure 2/s);
  assert.equal(word.match(/SEQ Table \\\* ARABIC/g)?.length, 1);
  assert.match(word, /SEQ Table \\c .*<wp:extent cx="3060000" cy="2160000"\/>.*SEQ Figure/);
});

test("LaTeX has its figures, keeps short tables on one page, and writes its letters for both engines", () => {
  const { text, figures } = latexWithFigures(hardReport, "my 50%", () => new Uint8Array(1));
  assert.deepEqual([...figures.keys()], ["my-50_25-figure-1.pdf"]);
  assert.ok(text.includes("\\includegraphics{my-50_25-figure-1.pdf}"));
  assert.ok(text.includes("$\\Phi$ Nguyễn µg"));
  assert.match(text, /\\ifPDFTeX.*\[T1\]\{fontenc\}.*Character\{1EC5\}.*\\char185.*\\else.*fontspec/s);
  assert.match(
    reportAsLatex(reportOf(wideTable(2, 8))),
    /\\begin\{minipage\}.*\\begin\{tabular\}.*The note.*\\end\{mini/s,
  );
  assert.match(reportAsLatex(reportOf(wideTable(2, 90))), /\\begin\{longtable\}.*Table 3.*\\endhead/s);
});

test("the command writes the figures of LaTeX beside it, and those of Word within", () => {
  const folder = mkdtempSync(join(tmpdir(), "runsheet-paper-"));
  const write = (name: string, file = exampleFile("yates-oats-split-plot"), input = "") => {
    const { status, err } = runsheet(["analyze", file, "--out", join(folder, name)], input);
    assert.equal(status, 0, err);
    return readFileSync(join(folder, name));
  };
  try {
    const named = String(write("oats.tex")).match(/oats-figure-\d+\.pdf/g) ?? [];
    assert.ok(named.length > 0);
    assert.deepEqual(readdirSync(folder).sort(), [...named, "oats.tex"].sort());
    assert.ok((unzipSync(write("oats.docx"))["word/media/chart1.png"]?.length ?? 0) > 10_000);
    const hindi = "variety,yield\nक,1.1\nक,1.4\nक,1.2\nख,2.3\nख,2.6\nख,2.2\n";
    assert.ok(unzipSync(write("hindi.docx", "-", hindi))["word/media/chart1.svg"]);
  } finally {
    rmSync(folder, { recursive: true });
  }
});

test("the residuals of a report have no pure noise and no empty heading, and its checks take one line", async () => {
  const whole = await fullReport(await exampleProject("yates-oats-split-plot"));
  const report = { ...whole, sections: whole.sections.filter(({ id }) => id === "residuals" || id === "checks") };
  assert.match(sectionsAsText(report.sections), /Looked for.*Pure noise.*by subset/s);
  const words = reportAsMarkdown(report);
  assert.match(words, /\d+ checks.*Normal plot/s);
  assert.doesNotMatch(words, /Looked for|pure noise|by subset/i);
});

test("no report has words for the screen, or a heading over nothing", async () => {
  for (const id of ["daniel-drill-2x2x2x2", "yates-sugar-beet-3x3x3-single-replicate"]) {
    const report = await fullReport(await exampleProject(id));
    assert.doesNotMatch(
      untagged(reportAsHtml(report, () => "")),
      /\b(clicks?|buttons?|drag|Move a point|Type either)\b/i,
    );
    const parts = partsOf(report);
    for (const [i, part] of parts.entries()) {
      const next = parts[i + 1];
      if (part.kind === "heading" && part.level === 2)
        assert.ok(next && (next.kind !== "heading" || next.level > 2), plainText(part.text));
    }
  }
});
