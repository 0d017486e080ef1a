import type { Report } from "../export/document.ts";
import { reportAsHtml } from "../export/html.ts";
import { reportAsLatex } from "../export/latex.ts";
import { reportAsMarkdown } from "../export/markdown.ts";
import { rScript } from "../export/r-script.ts";
import { runSheetAsWorkbook, runSheetPage } from "../export/run-sheet.ts";
import { reportAsWord } from "../export/word.ts";
import { tableForSpreadsheet } from "../files/csv.ts";
import { chooseTopics } from "../library/topics.ts";
import { sheetForCsv } from "../project/design.ts";
import { projectAsText } from "../project/file.ts";
import { type Settings, settingOf } from "../project/options.ts";
import type { Project } from "../project/project.ts";
import type { AnalysisContext } from "../report/analysis.ts";
import { isReported, withNote } from "../report/contents.ts";
import type { Section } from "../report/section.ts";
import { builtSections } from "../report/standing.ts";
import { analysisTopics } from "../report/topics/list.ts";
import { DECIMAL, WITH_NOTES, type Writers } from "./out.ts";

const projectWriters = (project: Project, flags: Settings): Writers => ({
  ".runsheet": () => projectAsText(project),
  ".csv": () => tableForSpreadsheet(sheetForCsv(project), settingOf(flags, DECIMAL)),
  ".xlsx": () => runSheetAsWorkbook(project, settingOf(flags, WITH_NOTES)),
});

export const planWriters = (project: Project, flags: Settings): Writers => ({
  ...projectWriters(project, flags),
  ".html": () => runSheetPage(project),
});

/** The topics that the project has in its report, and any that the flags ask for. */
async function reportOf(context: AnalysisContext, flags: Settings): Promise<Report> {
  const { project } = context;
  const sections: Section[] = [];
  for (const topic of await chooseTopics(analysisTopics, context, flags, (each) => isReported(project, each))) {
    sections.push(...withNote(project, context.model.response, topic, await builtSections(topic, context)));
  }
  return { title: project.title, notes: project.notes, sections };
}

async function htmlOf(report: Report): Promise<string> {
  return reportAsHtml(report, (await import("./pictures.ts")).svgOf);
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
