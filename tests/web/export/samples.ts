// Reports that are hard to put on paper.
import type { Report } from "../../../web/export/document.ts";
import { figure } from "../../../web/language/say.ts";
import type { Formula } from "../../../web/language/text.ts";
import type { Project } from "../../../web/project/project.ts";
import type { Block, ChartBlock, TableBlock } from "../../../web/report/section.ts";
import { applicable } from "../../../web/report/topic.ts";
import { analysisTopics } from "../../../web/report/topics/list.ts";
import { contextFor } from "../support.ts";

export const LETTERS = "Φ Nguyễn µg Δά Łódź Ỷ −1 ± m² CO₂ ≤";

export const counting = (count: number) => Array.from({ length: count }, (_, i) => i);

export const reportOf = (...blocks: Block[]): Report => ({
  title: "Sample",
  notes: "",
  sections: [{ id: "sample", title: "Results", blocks }],
});

/** Two labels, then a mean and its letters under a span for each trait. No two means are equal. */
export const wideTable = (traits: number, rows: number): TableBlock => ({
  kind: "table",
  number: 3,
  caption: "Means",
  spans: [{ heading: "", columns: 2 }, ...counting(traits).map((i) => ({ heading: `Trait ${i} (µg/kg)`, columns: 2 }))],
  headings: ["Variety", "Dose", ...counting(traits).flatMap(() => ["Mean", ""])],
  rows: counting(rows).map((row) => ({
    cells: [`V${row}`, "low", ...counting(traits).flatMap((i) => [figure(-i - row / 1000, { decimals: 3 }), "ab"])],
  })),
  notes: ["The note."],
});

export const chartWith = (label: string): ChartBlock => ({
  kind: "chart",
  number: 2,
  title: "Yield",
  caption: "Each point is a plot.",
  description: "It rises.",
  printed: { width: 85, height: 60 },
  chart: { type: "scatter", data: { x: label, y: "y", points: counting(5).map((x) => ({ x, y: x - 2, rows: [] })) } },
});

const squares = counting(40).flatMap((i): Formula[] => ["+", { kind: "script", base: `${100 + i}.5`, sup: "2" }]);
export const longFormula: Formula = ["SS", "=", { kind: "fraction", over: squares.slice(1), under: "4" }, "−", "C"];

const wordy: TableBlock = {
  kind: "table",
  headings: ["Name", "A heading of many words that must wrap", "Remark"],
  rows: [{ cells: ["unbroken".repeat(20), figure(1, "exact"), "some words ".repeat(40)] }],
};

export const hardReport = reportOf(
  { kind: "paragraph", text: LETTERS },
  chartWith(LETTERS),
  { kind: "formula", formula: longFormula },
  wordy,
  wideTable(24, 8),
  { ...wideTable(9, 90), number: 4 },
);

/** With every topic that applies. */
export async function fullReport(project: Project): Promise<Report> {
  const context = await contextFor(project);
  const topics = await applicable(analysisTopics, context);
  const built = await Promise.allSettled(topics.map(async (topic) => topic.build(context)));
  return { ...project, sections: built.flatMap((each) => (each.status === "fulfilled" ? each.value : [])) };
}
