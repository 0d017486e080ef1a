// A class set as things to hand out, its key, and the marks. Only the key holds answers.

import { strToU8, zipSync } from "fflate";
import type { Anova, ClassSet, ExerciseForm, StudentKey } from "../engine/engine.ts";
import { guardedInFile, rowsAsCsv, tableForSpreadsheet } from "../files/csv.ts";
import { printedPage } from "../files/field-book.ts";
import { escaped } from "../files/markup.ts";
import { inWords, plainText } from "../language/plain.ts";
import { sentences } from "../language/say.ts";
import { studentProject, studentTable } from "../project/class-list.ts";
import type { Exercise } from "../project/exercise.ts";
import { linkTo } from "../project/link.ts";
import { shownCell } from "../project/typed-numbers.ts";
import { UNITS } from "../report/blocks/anova-table.ts";
import { keySections, testedRows } from "../report/teaching/exercise-key.ts";
import { nearlyRight, percentOf } from "../report/teaching/mark-tables.ts";
import { type MarkLine, sourceLabel } from "../report/teaching/marking.ts";
import { reportAsHtml } from "./html.ts";

// Not prose: CSS.
const SHEET_STYLE = `
@page{margin:16mm}
section+section{break-before:page}
h1{font-size:14pt;margin:0}
h2{font-size:12pt;margin:2mm 0;font-weight:normal}
p{max-width:150mm;white-space:pre-line}
div{display:flex;flex-wrap:wrap;gap:5mm 9mm;align-items:start}
table{border-collapse:collapse;border-block:1pt solid;font-variant-numeric:tabular-nums}
th{border-bottom:.5pt solid}
th,td{padding:.7mm 2mm;text-align:right}
td:first-child{color:#555}`;

const MOST_ROWS = 32;

/** A page for each student. Long tables are cut into parts that stand side by side. */
export function studentSheets(set: ClassSet, title: string, { task }: Exercise): string {
  const pairs = Object.entries(set.model.orders).filter(([, levels]) => levels.length === 2);
  const levels = pairs
    .map(([name, [low = "", high = ""]]) =>
      inWords("The effect of {name} is “{high}” less “{low}”.", { name, low, high }),
    )
    .join(" ");
  const pages = set.students.map((student) => {
    const { columns } = studentTable(set, student);
    const head = `<thead><tr><th>${escaped(inWords("Row"))}${columns.map(({ name }) => `<th>${escaped(name)}`).join("")}<tbody>`;
    const rows = student.data.cells.map(
      (_, row) =>
        `<tr><td>${row + 1}${columns.map(({ cells }) => `<td>${escaped(shownCell(cells[row] ?? ""))}`).join("")}`,
    );
    const parts = Math.ceil(rows.length / MOST_ROWS);
    const size = Math.ceil(rows.length / parts);
    const tables = Array.from(
      { length: parts },
      (_, i) => `<table>${head}${rows.slice(i * size, (i + 1) * size).join("")}</table>`,
    );
    return `<section><h1>${escaped(title)}</h1><h2>${escaped(student.name)}</h2><p>${escaped(task)}</p>${levels && `<p>${escaped(levels)}</p>`}<div>${tables.join("")}</div></section>`;
  });
  return printedPage(title, SHEET_STYLE, pages.join(""));
}

/** A CSV file for each student, and the task. `stem` makes a name safe for a file. */
export function studentFiles(set: ClassSet, { task }: Exercise, stem: (name: string) => string) {
  const files: Record<string, Uint8Array> = task ? { "task.txt": strToU8(`${task}\n`) } : {};
  // Some file systems take no notice of case.
  const taken = new Set<string>();
  for (const student of set.students) {
    let name = stem(student.name);
    for (let count = 2; taken.has(name.toLowerCase()); count++) name = `${stem(student.name)}_${count}`;
    taken.add(name.toLowerCase());
    files[`${name}.csv`] = strToU8(tableForSpreadsheet(studentTable(set, student)));
  }
  return new Uint8Array(zipSync(files));
}

const forSpreadsheet = (rows: readonly (readonly (string | number | null | undefined)[])[]) =>
  `\ufeff${rowsAsCsv(rows.map((row) => row.map((cell) => guardedInFile(String(cell ?? "")))))}`;

/** For a mail merge. Throws Refusal when the links would be too long. */
export const studentLinks = (set: ClassSet, title: string, exercise: Exercise, address: string) =>
  forSpreadsheet([
    ["student", "link"],
    ...set.students.map((student) => [
      student.name,
      linkTo(studentProject(set, student, title, exercise), address, true),
    ]),
  ]);

// Not prose: CSS. The first two sections are of the whole class.
const PAGE_EACH = "h2:nth-of-type(n+3){break-before:page;margin-top:0}";

/** The key for print. When it `isWhole`, each student's part follows the summary, and starts a page. */
export function keyAsHtml(set: ClassSet, form: ExerciseForm, title: string, exercise: Exercise, isWhole: boolean) {
  const sections = keySections(set, form, exercise, isWhole);
  return reportAsHtml({ title: inWords("Key: {title}", { title }), notes: "", sections }, () => "", PAGE_EACH);
}

const KEY_COLUMNS = [
  "student",
  "analysis",
  "stratum",
  "term",
  "level",
  "df",
  "ss",
  "ms",
  "f",
  "p",
  "estimate",
  "se",
  "t",
] as const;

type KeyLine = Partial<Record<(typeof KEY_COLUMNS)[number], string | number | null>>;

/** As in the page, a stratum of blocks has a line under its own name, and is divided only where terms are tested in it. */
function anovaLines(analysis: string, anova: Anova): KeyLine[] {
  const { rows, strata, total_df, total_ss } = anova;
  const divided = new Set([UNITS, ...testedRows(anova).map(({ stratum }) => stratum)]);
  const wholes = strata
    .filter(({ name }) => name.id !== UNITS)
    .map(({ name, df, ss, ms }) => ({ stratum: name.id, term: name.id, df, ss, ms }));
  const own = rows.filter(({ stratum }) => divided.has(stratum)).map((row) => ({ ...row, term: row.term.id }));
  return [...wholes, ...own, { term: "total", df: total_df, ss: total_ss }].map((line) => ({ ...line, analysis }));
}

// Not prose: the key is a file for programs, and this is the value of its column `term`.
const tTestLines = (analysis: string, test: StudentKey["t_test"]): KeyLine[] =>
  test
    ? [{ analysis, term: "t test", df: test.df, p: test.p, estimate: test.estimate, se: test.se, t: test.statistic }]
    : [];

// Not prose: the key is a file for programs, and these are the values of its column `analysis`.
function keyLines({ data, overview, means, effects, mistakes, t_test }: StudentKey): KeyLine[] {
  return [
    ...anovaLines("answer", overview.anova),
    ...tTestLines("answer", t_test),
    ...means.map(({ term, level, mean, se }) => ({ analysis: "mean", term: term.id, level, estimate: mean, se })),
    ...effects.effects.map(({ term, estimate, se }) => ({ analysis: "effect", term: term.id, estimate, se })),
    ...(data.bad_row === null ? [] : [{ analysis: "bad row", level: data.bad_row + 1, estimate: data.good_value }]),
    ...mistakes.flatMap((each) => [
      ...anovaLines(plainText(each.label), each.anova),
      ...tTestLines(plainText(each.label), t_test && each.t_test),
    ]),
  ];
}

export const keyAsCsv = ({ students }: ClassSet) =>
  forSpreadsheet([
    KEY_COLUMNS,
    ...students.flatMap((student) =>
      keyLines(student).map((line) =>
        KEY_COLUMNS.map((column) => (column === "student" ? student.name : line[column])),
      ),
    ),
  ]);

/** A student with no mark has empty cells, so that a spreadsheet's average leaves them out. */
export const marksAsCsv = (lines: readonly MarkLine[]) =>
  forSpreadsheet([
    ["student", "right", "out_of", "percent", "nearly", "empty", "mistakes", "remarks", "handed_in"],
    ...lines.map(({ student, script, remarks, handIns }) => [
      student,
      script?.right,
      script?.blanks.length,
      script && percentOf(script),
      script && nearlyRight(script),
      script && script.blanks.length - script.entries.length,
      script?.mistakes.map(plainText).join("; "),
      plainText(sentences(...remarks)),
      handIns.map(sourceLabel).map(plainText).join("; "),
    ]),
  ]);
