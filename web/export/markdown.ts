// Reports and tables in GitHub's Markdown.
import { inlinesOf, plainText } from "../language/plain.ts";
import type { Inline, Text } from "../language/text.ts";
import type { TableBlock } from "../report/section.ts";
import { chartInWords, tableCaption } from "./captions.ts";
import { linesOf, type Part, partsOf, type Report, spread } from "./document.ts";
import { printable } from "./text.ts";

const literal = (text: string) => printable(text).replace(/[\\`*_[\]<>|#$&~]/g, "\\$&");

function inlineMarkdown(part: Inline): string {
  const text = literal(plainText(part));
  const mark = typeof part === "string" ? "" : part.kind === "strong" ? "**" : part.kind === "emphasis" ? "*" : "";
  return text.replace(/\S(.*\S)?/, (words) => mark + words + mark);
}

const textMarkdown = (text: Text) => inlinesOf(text).map(inlineMarkdown).join("");

/** What starts a line must not start a list. */
const lineMarkdown = (text: Text) =>
  textMarkdown(text)
    .trim()
    .replace(/^(\d+(?=[.)](?: |$))|(?=[-+]))/, "$1\\");

export function tableAsMarkdown(table: TableBlock): string {
  const lines = linesOf(table);
  const row = (cells: string[]) => `| ${cells.join(" | ")} |`;
  // Markdown has one line of headings, so a heading that spans columns goes before each of theirs.
  const above = lines
    .filter(({ role }) => role === "spans")
    .flatMap(({ cells }) => cells.flatMap(({ text, columns }) => Array<string>(columns).fill(textMarkdown(text))));
  const headings = lines.find(({ role }) => role === "headings")?.cells ?? [];
  const grid = [
    row(headings.map(({ text }, i) => [above[i], textMarkdown(text)].filter(Boolean).join(": "))),
    row(headings.map(({ align }) => (align === "right" ? "---:" : "---"))),
    ...lines.filter(({ isHead }) => !isHead).map(({ cells }) => row(spread(cells, ({ text }) => textMarkdown(text)))),
  ];
  const caption = [lineMarkdown(tableCaption(table))].filter(Boolean);
  return [...caption, grid.join("\n"), ...(table.notes ?? []).map(lineMarkdown)].join("\n\n");
}

function partMarkdown(part: Part): string {
  switch (part.kind) {
    case "heading":
      return `${"#".repeat(part.level)} ${textMarkdown(part.text)}`;
    case "paragraph":
      return (part.isNote ? "> " : "") + lineMarkdown(part.text);
    case "list":
      return part.items.map((item, i) => `${part.ordered ? `${i + 1}.` : "-"} ${lineMarkdown(item)}`).join("\n");
    case "formula":
      return lineMarkdown({ kind: "math", formula: part.formula });
    case "table":
      return tableAsMarkdown(part);
    case "chart":
      return lineMarkdown(chartInWords(part));
  }
}

export const reportAsMarkdown = (report: Report) => `${partsOf(report).map(partMarkdown).join("\n\n")}\n`;
