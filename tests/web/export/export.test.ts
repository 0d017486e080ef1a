import assert from "node:assert/strict";
import { test } from "node:test";
import { strFromU8, unzipSync } from "fflate";
import { parseHTML } from "linkedom";
import { reportAsHtml, tableForClipboard } from "../../../web/export/html.ts";
import { reportAsLatex, tableAsLatex } from "../../../web/export/latex.ts";
import { reportAsMarkdown, tableAsMarkdown } from "../../../web/export/markdown.ts";
import { pictureOf } from "../../../web/export/picture.ts";
import { rScript } from "../../../web/export/r-script.ts";
import { sectionsAsText } from "../../../web/export/text.ts";
import { reportAsWord } from "../../../web/export/word.ts";
import { plainText } from "../../../web/language/plain.ts";
import { figure } from "../../../web/language/say.ts";
import { applyChange } from "../../../web/project/changes.ts";
import { takeIn } from "../../../web/project/intake.ts";
import { projectOf } from "../../../web/project/project.ts";
import type { TableBlock } from "../../../web/report/section.ts";
import { applicable } from "../../../web/report/topic.ts";
import { effectsTopic } from "../../../web/report/topics/factorial/effects.ts";
import { analysisTopics } from "../../../web/report/topics/list.ts";
import { responsesTopic } from "../../../web/report/topics/means/responses.ts";
import { methodsTopic } from "../../../web/report/topics/overview/methods.ts";
import { readingTopic } from "../../../web/report/topics/overview/reading.ts";
import { AWKWARD, awkwardProject } from "../awkward.ts";
import { contextFor, engine, exampleProject } from "../support.ts";

const awkward = await contextFor(awkwardProject);

const table: TableBlock = {
  kind: "table",
  spans: [
    { heading: "", columns: 1 },
    { heading: "Limits", columns: 2 },
  ],
  headings: ["Level", "from", "to"],
  rows: [
    { role: "heading", cells: ["[a|b]"] },
    { cells: ["50% & $x_1$", figure(-1.5, { decimals: 1 }), figure(2, { decimals: 1 })] },
  ],
};

test("a table keeps its shape and its text in Markdown, LaTeX and on the clipboard", () => {
  assert.equal(
    tableAsMarkdown(table),
    String.raw`| Level | Limits: from | Limits: to |
| --- | ---: | ---: |
| \[a\|b\] |  |  |
| 50% \& \$x\_1\$ | -1.5 | 2.0 |`,
  );
  assert.equal(
    tableAsLatex(table),
    String.raw`\begin{tabular}{lrr}
\toprule
 & \multicolumn{2}{c}{Limits} \\ \cmidrule(lr){2-3}
Level & from & to \\
\midrule
\multicolumn{3}{l}{{[}a$|$b{]}} \\
\quad 50\% \& \$x\_1\$ & $-$1.5 & 2.0 \\
\bottomrule
\end{tabular}`,
  );
  const cells = [...parseHTML(`<html>${tableForClipboard(table)}</html>`).document.querySelectorAll("td")];
  assert.deepEqual(
    cells.map((cell) => [cell.textContent, cell.hasAttribute("sdnum")]),
    [
      ["[a|b]", true],
      ["50% & $x_1$", true],
      ["-1.5", false],
      ["2.0", false],
    ],
  );
});

test("names stay text in every topic of the HTML and Word reports", async () => {
  const topics = await applicable(analysisTopics, awkward);
  const built = await Promise.allSettled(topics.map(async (topic) => topic.build(awkward)));
  const report = {
    ...awkwardProject,
    sections: built.flatMap((each) => (each.status === "fulfilled" ? each.value : [])),
  };
  const html = reportAsHtml(report, (chart) => pictureOf(chart, parseHTML("<html></html>").document).svg);
  assert.doesNotMatch(html, /<img|<script|var\(--|NaN/);
  const word = strFromU8(unzipSync(await reportAsWord(report))["word/document.xml"] ?? new Uint8Array());
  const textsIn = (markup: string, tag: string) =>
    [...parseHTML(markup).document.querySelectorAll("*")]
      .filter(({ localName }) => localName === tag)
      .map(({ textContent }) => textContent);
  for (const name of AWKWARD) {
    assert.ok(textsIn(html, "td").includes(name), name);
    assert.ok(textsIn(word, "w:t").includes(name), name);
  }
  assert.ok(textsIn(html, "tspan").concat(textsIn(html, "text")).includes("=1+1"));
});

test("in the R script, names stand only in strings and comments", async () => {
  const script = await rScript({ ...awkward, project: { ...awkwardProject, title: "one\nquit()" } });
  assert.ok(script.includes(String.raw`"\"); quit()"`));
  assert.doesNotMatch(script.replace(/"(\\.|[^"\\\n])*"|#.*/g, ""), /quit|img|x_1|1\+1/);
});

test("the methods paragraph tells what was done, and claims no randomization that it does not know of", async () => {
  const project = await exampleProject(
    "yates-oats-split-plot",
    { type: "exclude", rows: [2, 16] },
    { type: "model", model: { scale: { kind: "log", shift: 0, power: 1, whole: 1 } } },
    { type: "setting", key: "compare", value: "holm" },
  );
  const words = sectionsAsText(await methodsTopic.build(await contextFor(project))).replace(/\s+/g, " ");
  assert.match(
    words,
    /split.plot.*70 observations\. 2 runs \(rows 3 and 17\) were excluded.*log10\(yield\).*REML.*at the 5% level.*Holm's test/i,
  );
  assert.doesNotMatch(words, /seed|by computer/);
});

test("several responses make one table, each with its own exclusions", async () => {
  const project = applyChange(awkwardProject, { type: "exclude", rows: [0] });
  const words = sectionsAsText(await responsesTopic.build(await contextFor(project)));
  // The second response keeps its first run: (3.1 + 3.5 + 3.3) / 3. By hand, its error mean square is 0.0942
  // and Tukey's allowance 0.8674, so of its means 5.367, 4.5, 3.3 and 2.3 only the first two share a letter.
  assert.match(words, /alert\(1\)> +[\d.]+ +[a-d]+ +3\.30 +b/);
  // The means of the other levels of the first are plain averages: (30 + 29 + 34) / 3.
  assert.match(words, /\$x_1\$ +31\.00? +a +4\.50 +a/);
});

test("guesses made in reading are kept, and reported", async () => {
  const { project } = await takeIn(engine, "Variety;Yield\nA;4,5\na;4,9\nB;5,5\nB;5,1\nA;4,4\nB;n/a");
  assert.ok(project.reading.length > 0);
  const saved = await contextFor(structuredClone(project));
  assert.ok(
    sectionsAsText(await readingTopic.build(saved))
      .replace(/\s+/g, " ")
      .includes(plainText(project.reading[0] ?? "?")),
  );
});

test("a long alias string is whole in every export, and fits its column in a terminal", async () => {
  const { runs, model } = await engine.call("plan", { kind: "fraction", options: { factors: "15", runs: "32" } });
  const cells = (runs.columns[0]?.cells ?? []).map((_, i) => String((i * i) % 17));
  const results = projectOf({ columns: [...runs.columns, { name: "y", cells }] }, { ...model, response: "y" });
  const context = await contextFor(results);
  const aliases = (await context.call("effects", context.fit)).effects[0]?.aliases ?? [];
  assert.equal(aliases.length, 31);
  const string = ["A", ...aliases.map(({ id }) => id)].join(" + ").replaceAll(":", "");
  const report = { title: "", notes: "", sections: await effectsTopic.build(context) };
  const word = strFromU8(unzipSync(await reportAsWord(report))["word/document.xml"] ?? new Uint8Array());
  for (const written of [reportAsHtml(report, () => ""), word, reportAsMarkdown(report), reportAsLatex(report)])
    assert.ok(written.replace(/<[^>]*>/g, "").includes(string));
  assert.match(reportAsLatex(report), /\{p\{0\.\d+\\linewidth\}r/);
  assert.match(sectionsAsText(report.sections), /^A( \+ [A-P]{3}){7} … /m);
});
