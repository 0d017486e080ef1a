// --out: a file whose kind is told by its ending.
import { extname } from "node:path";
import { Refusal } from "../engine/engine.ts";
import type { Report } from "../export/document.ts";
import { reportAsHtml } from "../export/html.ts";
import { reportAsLatex } from "../export/latex.ts";
import { reportAsMarkdown } from "../export/markdown.ts";
import { rScript } from "../export/r-script.ts";
import { runSheetAsWorkbook, runSheetPage } from "../export/run-sheet.ts";
import { reportAsWord } from "../export/word.ts";
import { type DecimalMark, tableForSpreadsheet } from "../files/csv.ts";
import { projectAsText } from "../project/file.ts";
import { type ChoiceOption, type Settings, settingOf, type TextOption } from "../project/options.ts";
import type { Project } from "../project/project.ts";
import type { AnalysisContext } from "../report/analysis.ts";
import { isReported, withNote } from "../report/contents.ts";
import type { Section } from "../report/section.ts";
import { analysisTopics } from "../report/topics/list.ts";
import type { Terminal } from "./command.ts";
import { chooseTopics } from "./topics.ts";

type Content = string | Uint8Array;
type Writers = Record<string, () => Content | Promise<Content>>;

export const OUT: TextOption = {
  kind: "text",
  key: "out",
  label: "File",
  help: "Write a file instead of printing. Its ending says what: .runsheet, .csv, .xlsx or .html, and from analyze .docx, .md, .tex or .R.",
  default: "",
};

const DECIMAL: ChoiceOption<DecimalMark> = {
  kind: "choice",
  key: "decimal-mark",
  label: "Decimal mark",
  help: "For --out FILE.csv. With a comma, semicolons separate the cells.",
  choices: [
    { value: "point", label: "Point" },
    { value: "comma", label: "Comma" },
  ],
  default: "point",
};

export const outOptions = [OUT, DECIMAL];

const projectWriters = (project: Project, flags: Settings): Writers => ({
  ".runsheet": () => projectAsText(project),
  ".csv": () => tableForSpreadsheet(project.sheet, settingOf(flags, DECIMAL)),
  ".xlsx": () => runSheetAsWorkbook(project),
});

export const planWriters = (project: Project, flags: Settings): Writers => ({
  ...projectWriters(project, flags),
  ".html": () => runSheetPage(project),
});

/** The topics that the project has in its report, and any that the flags ask for. */
async function reportOf(context: AnalysisContext, flags: Settings): Promise<Report> {
  const { project } = context;
  const { topics, asked } = await chooseTopics(analysisTopics, context, flags);
  const sections: Section[] = [];
  for (const topic of topics.filter((each) => isReported(project, each) || asked.includes(each))) {
    sections.push(...withNote(project, topic, await topic.build(context)));
  }
  return { title: project.title, notes: project.notes, sections };
}

/** The drawing code is slow to start, so it is loaded only when a chart is wanted. */
async function htmlOf(report: Report): Promise<string> {
  const [{ parseHTML }, { pictureOf }] = await Promise.all([import("linkedom"), import("../export/picture.ts")]);
  const { document } = parseHTML("<html></html>");
  return reportAsHtml(report, (chart) => pictureOf(chart, document).svg);
}

/** Only the reports and the script need results, so only they call `analyse`. */
export function analysisWriters(project: Project, flags: Settings, analyse: () => Promise<AnalysisContext>): Writers {
  const report = async () => reportOf(await analyse(), flags);
  return {
    ...projectWriters(project, flags),
    ".html": async () => htmlOf(await report()),
    ".docx": async () => reportAsWord(await report()),
    ".md": async () => reportAsMarkdown(await report()),
    ".tex": async () => reportAsLatex(await report()),
    ".R": async () => rScript(await analyse()),
  };
}

export async function writeOut(writers: Writers, flags: Settings, terminal: Terminal): Promise<void> {
  const path = settingOf(flags, OUT);
  const writer = Object.entries(writers).find(([ending]) => ending.toLowerCase() === extname(path).toLowerCase())?.[1];
  if (!writer) throw new Refusal(`--out cannot be "${path}". End the name with ${Object.keys(writers).join(", ")}.`);
  await terminal.write(path, await writer());
  terminal.note(`Wrote ${path}.`);
}
