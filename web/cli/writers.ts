import { join, parse } from "node:path";
import { Refusal } from "../engine/engine.ts";
import type { Report } from "../export/document.ts";
import { reportAsHtml } from "../export/html.ts";
import { latexWithFigures } from "../export/latex.ts";
import { reportAsMarkdown } from "../export/markdown.ts";
import { rScript } from "../export/r-script.ts";
import { runSheetAsWorkbook, runSheetPage } from "../export/run-sheet.ts";
import { reportAsWord } from "../export/word.ts";
import { tableForSpreadsheet } from "../files/csv.ts";
import { locale } from "../language/locale.ts";
import { say, sentences } from "../language/say.ts";
import { chooseTopics } from "../library/topics.ts";
import { applyChange } from "../project/changes.ts";
import { projectAsFile } from "../project/handing-on.ts";
import { type Settings, settingOf } from "../project/options.ts";
import type { Project } from "../project/project.ts";
import { sheetForCsv } from "../project/sheet-for-csv.ts";
import type { AnalysisContext } from "../report/analysis.ts";
import { chosenTerm } from "../report/blocks/chosen-term.ts";
import { figureOf } from "../report/blocks/figure/figure.ts";
import { chapterSections } from "../report/chapter.ts";
import { isReported, withNote } from "../report/contents.ts";
import type { ChartBlock, Section } from "../report/section.ts";
import { builtSections } from "../report/standing.ts";
import { analysisTopics } from "../report/topics/list.ts";
import type { Terminal } from "./command.ts";
import { CHAPTER, DECIMAL, DPI, WITH_NOTES, WITH_SOURCE, type Writers } from "./out.ts";

/** The drawing code is bundled apart, so it has a locale of its own. */
async function pictures() {
  const drawing = await import("./pictures.ts");
  drawing.setLocale(locale());
  return drawing;
}

const projectWriters = (project: Project, flags: Settings): Writers => ({
  ".runsheet": () =>
    projectAsFile(
      WITH_SOURCE.key in flags
        ? applyChange(project, { type: "file_source", isFiled: settingOf(flags, WITH_SOURCE) })
        : project,
    ),
  ".csv": async (_, { engine }) => tableForSpreadsheet(await sheetForCsv(engine, project), settingOf(flags, DECIMAL)),
  ".xlsx": () => runSheetAsWorkbook(project, settingOf(flags, WITH_NOTES)),
});

export const planWriters = (project: Project, flags: Settings): Writers => ({
  ...projectWriters(project, flags),
  ".html": () => runSheetPage(project),
});

/** The topics that the project has in its report, and any that the flags ask for. */
async function reportOf(context: AnalysisContext, flags: Settings): Promise<Report> {
  const { project } = context;
  if (settingOf(flags, CHAPTER))
    return { title: project.title, notes: project.notes, sections: await chapterSections(context) };
  const sections: Section[] = [];
  for (const topic of await chooseTopics(analysisTopics, context, flags, (each) => isReported(project, each))) {
    sections.push(...withNote(project, context.model.response, topic, await builtSections(topic, context)));
  }
  return { title: project.title, notes: project.notes, sections };
}

async function htmlOf(report: Report): Promise<string> {
  return reportAsHtml(report, (await pictures()).svgOf);
}

/** Writes the figures beside the file at `path`, and gives its text. */
async function latexOf(report: Report, path: string, terminal: Terminal): Promise<string> {
  const { pdfOf } = await pictures();
  const draw = (chart: ChartBlock) => {
    try {
      return pdfOf(chart);
    } catch (fault) {
      if (!(fault instanceof Refusal)) throw fault;
      terminal.note(sentences(say("The chart “{title}” is given in words.", { title: chart.title }), fault.text));
      return undefined;
    }
  };
  const { dir, name } = parse(path);
  const { text, figures } = latexWithFigures(report, name, draw);
  for (const [file, pdf] of figures) await terminal.write(join(dir, file), pdf);
  if (figures.size) {
    terminal.note(say("Wrote {count, plural, one {# figure} other {# figures}} as PDF.", { count: figures.size }));
  }
  return text;
}

/** Its legend goes to standard error. */
async function figureFor(context: AnalysisContext, terminal: Terminal): Promise<ChartBlock> {
  const term = chosenTerm(context);
  if (!term && context.overview.terms.length)
    throw new Refusal(
      say("This model has no factor whose means could be drawn. Save the report as .html for its charts."),
    );
  const figure = await figureOf(context, term);
  terminal.note(sentences(say("{title}.", { title: figure.title }), figure.caption ?? ""));
  return figure;
}

async function pngOf(figure: ChartBlock, dpi: number): Promise<Uint8Array> {
  const { png, svg } = await (await pictures()).rasterOf(figure, dpi);
  if (!svg) return png;
  throw new Refusal(say("The command's font lacks a letter of this figure. Save it as .svg, or as PNG from the page."));
}

/** Only the reports and the script need results, so only they call `analyse`. */
export function analysisWriters(project: Project, flags: Settings, analyse: () => Promise<AnalysisContext>): Writers {
  const report = async () => reportOf(await analyse(), flags);
  return {
    ...projectWriters(project, flags),
    ".html": async () => htmlOf(await report()),
    ".docx": async () => reportAsWord(await report(), (await pictures()).rasterOf),
    ".md": async () => reportAsMarkdown(await report()),
    ".tex": async (path, terminal) => latexOf(await report(), path, terminal),
    ".svg": async (_, terminal) => (await pictures()).svgOf(await figureFor(await analyse(), terminal)),
    ".pdf": async (_, terminal) => (await pictures()).pdfOf(await figureFor(await analyse(), terminal)),
    ".png": async (_, terminal) => pngOf(await figureFor(await analyse(), terminal), settingOf(flags, DPI)),
    ".R": async () => rScript(await analyse()),
  };
}
