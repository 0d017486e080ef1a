// A report in LaTeX, with its figures.

import { strToU8, zipSync } from "fflate";
import { ENGLISH, locale } from "../language/locale.ts";
import type { ChartBlock } from "../report/section.ts";
import { chartHeading, chartInWords, chartLegend } from "./captions.ts";
import { type Part, partsOf, type Report } from "./document.ts";
import { fontsFor } from "./latex/letters.ts";
import { tableInReport, unbroken } from "./latex/table.ts";
import { formulaLatex, textLatex } from "./latex/text.ts";

export { tableAsLatex } from "./latex/table.ts";

/** The name of the file that holds a chart, if there is one. */
type FileOf = (chart: ChartBlock) => string | undefined;

// Not prose: commands of LaTeX.
function figureLatex(chart: ChartBlock, file: string): string {
  const [heading, legend] = [chartHeading(chart), chartLegend(chart)].map(textLatex);
  const picture = `\\makebox[\\linewidth]{\\${chart.printed ? "includegraphics" : "chart"}{${file}}}`;
  return unbroken([heading && `\\textbf{${heading}}`, picture, legend].filter(Boolean).join("\n\n"));
}

function partLatex(part: Part, fileOf?: FileOf): string {
  switch (part.kind) {
    case "heading":
      if (part.level === 1) return `{\\LARGE ${textLatex(part.text)}\\par}`;
      return `\\${part.level === 2 ? "section" : "subsection"}*{${textLatex(part.text)}}`;
    case "paragraph":
      return textLatex(part.text);
    case "list": {
      const environment = part.ordered ? "enumerate" : "itemize";
      const items = part.items.map((item) => `\\item ${textLatex(item)}\n`).join("");
      return items && `\\begin{${environment}}\n${items}\\end{${environment}}`;
    }
    case "formula":
      return `{\\raggedright\\hangindent=3em\\quad $\\displaystyle ${formulaLatex(part.formula)}$\\par}`;
    case "table":
      return tableInReport(part);
    case "chart": {
      const file = fileOf?.(part);
      return file ? figureLatex(part, file) : textLatex(chartInWords(part));
    }
  }
}

// Not prose: commands of LaTeX.
/** Babel's own description of a language, unlike a language's package, is always installed and makes no sign active. */
function languageLines(): string[] {
  const { language } = locale();
  if (language === ENGLISH.language) return [];
  const name = new Intl.DisplayNames("en", { type: "language" }).of(language.split("-")[0] ?? "") ?? language;
  return [
    "\\usepackage{babel}",
    `\\babelprovide[import=${language},main]{${name.toLowerCase().replace(/[^a-z]/g, "")}}`,
  ];
}

// Not prose: commands of LaTeX.
/** A chart that has no file is given in words. */
export function reportAsLatex(report: Report, fileOf?: FileOf): string {
  const body = partsOf(report)
    .map((part) => partLatex(part, fileOf))
    .join("\n\n");
  return [
    "\\documentclass[a4paper]{article}",
    ...fontsFor(body),
    ...languageLines(),
    "\\usepackage[margin=2cm]{geometry}",
    "\\usepackage{booktabs,graphicx,longtable,parskip}",
    // A chart is shrunk to fit the page, and never enlarged.
    "\\newcommand{\\chart}[1]{\\sbox0{\\includegraphics[scale=0.8]{#1}}%",
    "  \\edef\\chartwidth{\\the\\ifdim\\wd0>\\linewidth\\linewidth\\else\\dimexpr\\wd0\\relax\\fi}%",
    "  \\includegraphics[width=\\chartwidth,height=0.75\\textheight,keepaspectratio]{#1}}",
    "\\setlength{\\tabcolsep}{4pt}",
    "\\setlength{\\emergencystretch}{5em}",
    `\\begin{document}\n\n${body}\n\n\\end{document}\n`,
  ].join("\n");
}

/** Gives a chart as a PDF, or nothing for one that is to be given in words. */
type Draw = (chart: ChartBlock) => Uint8Array | undefined;

/** The figures' names start with `stem`, with its letters coded where LaTeX could not take them. */
export function latexWithFigures(report: Report, stem: string, draw: Draw) {
  const start = stem.replace(/[^\w-]/gu, (mark) => (/[ .]/.test(mark) ? "-" : `_${mark.codePointAt(0)?.toString(16)}`));
  const figures = new Map<string, Uint8Array>();
  const text = reportAsLatex(report, (chart) => {
    const pdf = draw(chart);
    const name = `${start}-figure-${figures.size + 1}.pdf`;
    if (pdf) figures.set(name, pdf);
    return pdf && name;
  });
  return { text, figures };
}

/** report.tex and its figures, as Overleaf takes them. */
export function reportAsLatexZip(report: Report, draw: Draw) {
  const { text, figures } = latexWithFigures(report, "report", draw);
  return new Uint8Array(zipSync({ "report.tex": strToU8(text), ...Object.fromEntries(figures) }));
}
