// Pages to print and take to the field. They hold no script, and all of the user's text is escaped.

import type { Table } from "../engine/engine.ts";
import { locale } from "../language/locale.ts";
import { markedNumber } from "../language/numbers.ts";
import { inWords } from "../language/plain.ts";
import { say } from "../language/say.ts";
import { escaped } from "./markup.ts";

// Not prose: HTML.
export const printedPage = (title: string, style: string, body: string) =>
  `<!doctype html><html lang="${locale().language}"><meta charset="utf-8"><title>${escaped(title)}</title>` +
  `<style>body{margin:0;font:10pt system-ui,sans-serif;color:#000}${style}</style>${body}</html>`;

// Not prose: CSS.
const BOOK_STYLE = `
@page{margin:14mm}
h1{font-size:14pt;margin:0 0 2mm}
table{width:100%;border-collapse:collapse}
th,td{border:.5pt solid #555;padding:1.6mm 2mm;text-align:left;overflow-wrap:break-word}
tr{break-inside:avoid}
th{border-bottom-width:1.2pt}
th.empty{width:16%}`;

/** The table with its headings on every sheet. Columns that are empty get room to write in. */
export function fieldBookPage(title: string, about: string, { columns }: Table): string {
  const headings = columns.map(
    ({ name, cells }) => `<th${cells.some(Boolean) ? "" : ' class="empty"'}>${escaped(name)}`,
  );
  const rows = (columns[0]?.cells ?? []).map(
    (_, row) => `<tr>${columns.map(({ cells }) => `<td>${escaped(markedNumber(cells[row] ?? ""))}`).join("")}`,
  );
  const body = `<h1>${escaped(title)}</h1><p>${escaped(about)}</p><table><thead><tr>${headings.join("")}<tbody>${rows.join("")}</table>`;
  return printedPage(title, BOOK_STYLE, body);
}

export interface PlotLabel {
  number: string;
  treatment: string;
  place: string;
}

/** Sheets of labels that stationers sell: the paper, its margins, and each label's width, height and gap. */
export const LABEL_SHEETS = {
  a4: {
    name: say("A4, 21 labels of 63.5 × 38.1 mm"),
    paper: "A4",
    margin: "15.1mm 7.2mm 10mm",
    size: ["63.5mm", "38.1mm", "2.5mm"],
    count: 21,
  },
  letter: {
    name: say("Letter, 30 labels of 2⅝ × 1 in"),
    paper: "letter",
    margin: "0.5in 0.1875in 0.3in",
    size: ["2.625in", "1in", "0.125in"],
    count: 30,
  },
} as const;

export function labelsPage(title: string, labels: readonly PlotLabel[], sheet: keyof typeof LABEL_SHEETS): string {
  const {
    paper,
    margin,
    size: [width, height, gap],
    count,
  } = LABEL_SHEETS[sheet];
  const style = `
@page{size:${paper};margin:${margin}}
section{display:grid;grid-template-columns:repeat(3,${width});grid-auto-rows:${height};column-gap:${gap}}
section+section{break-before:page}
p{margin:0;padding:1mm 3.5mm;overflow:hidden;display:flex;flex-direction:column;justify-content:center;overflow-wrap:anywhere;line-height:1.15}
b{font-size:17pt}
span{font-size:11pt}
small{font-size:7.5pt}`;
  const written = labels.map(
    ({ number, treatment, place }) =>
      `<p><b>${escaped(number)}</b><span>${escaped(treatment)}</span><small>${escaped([title, place].filter(Boolean).join(" · "))}</small></p>`,
  );
  const sheets = Array.from(
    { length: Math.ceil(labels.length / count) },
    (_, i) => `<section>${written.slice(i * count, (i + 1) * count).join("")}</section>`,
  );
  return printedPage(title || inWords("Labels"), style, sheets.join(""));
}
