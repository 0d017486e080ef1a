// Reports and tables in LaTeX. Tables need booktabs.

import { typeset } from "../language/numbers.ts";
import { inlinesOf, plainText } from "../language/plain.ts";
import type { Formula, Inline, Text } from "../language/text.ts";
import type { TableBlock } from "../report/section.ts";
import { type Cell, chartInWords, isBlank, type Line, linesOf, type Part, partsOf, type Report } from "./document.ts";
import { printable } from "./text.ts";

// Not prose: commands of LaTeX.
const GREEK =
  "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma sigma tau upsilon phi chi psi omega";
const MATH = {
  "−": "-",
  "×": "\\times",
  "±": "\\pm",
  "≤": "\\leq",
  "≥": "\\geq",
  "≈": "\\approx",
  "≠": "\\neq",
  "√": "\\surd",
  "∞": "\\infty",
  "∑": "\\sum",
  "⋯": "\\cdots",
  "′": "'",
  "<": "<",
  ">": ">",
  "|": "|",
  "⁻": "^{-}",
  Δ: "\\Delta",
  Σ: "\\Sigma",
  Ω: "\\Omega",
};

/** Characters that LaTeX would act on, and those that pdfLaTeX cannot set as they are. */
const WRITTEN = new Map<string, string>([
  ...[..."#$%&_{}"].map((mark) => [mark, `\\${mark}`] as const),
  // After a line's end these would be read as its options.
  ...[..."[]*"].map((mark) => [mark, `{${mark}}`] as const),
  ["\\", "\\textbackslash{}"],
  ["~", "\\textasciitilde{}"],
  ["^", "\\textasciicircum{}"],
  ["`", "\\textasciigrave{}"],
  ["\u00a0", "~"],
  ...Object.entries(MATH).map(([mark, command]) => [mark, `$${command}$`] as const),
  ...GREEK.split(" ").map((name, i) => [String.fromCharCode(0x3b1 + i), name === "o" ? "o" : `$\\${name}$`] as const),
  ...[..."⁰¹²³⁴⁵⁶⁷⁸⁹"].map((mark, digit) => [mark, `$^{${digit}}$`] as const),
  ...[..."₀₁₂₃₄₅₆₇₈₉"].map((mark, digit) => [mark, `$_{${digit}}$`] as const),
]);

/** Two hyphens would be set as a dash. */
const literal = (text: string) =>
  printable(text)
    .replace(/./gu, (mark) => WRITTEN.get(mark) ?? mark)
    .replace(/-(?=-)/g, "-{}");

/** Users' names are set as text. Brackets grow with what they hold. */
function mathLatex(formula: Formula): string {
  if (typeof formula === "string") {
    const written = literal(formula);
    if (/^−?[a-zA-Z+=()]?$/.test(formula)) return formula.replace("−", "-");
    return /^\$[^$]*\$$/.test(written) ? `${written.slice(1, -1)} ` : `\\textrm{${written}}`;
  }
  if (!("kind" in formula)) {
    const parts = formula.map(mathLatex);
    const isBracketed = parts[0] === "(" && parts.at(-1) === ")";
    return isBracketed ? `\\left(${parts.slice(1, -1).join("")}\\right)` : parts.join("");
  }
  if (formula.kind === "message") return mathLatex(plainText(formula));
  const within = (mark: string, part?: Formula) => (part === undefined ? "" : `${mark}{${mathLatex(part)}}`);
  if (formula.kind === "figure") return typeset(formula).replace(/[^\d.]+/g, (marks) => `{${mathLatex(marks)}}`);
  if (formula.kind === "fraction") return within("\\frac", formula.over) + within("", formula.under);
  if (formula.kind === "root") return within("\\sqrt", formula.of);
  return within("", formula.base) + within("_", formula.sub) + within("^", formula.sup);
}

const COMMANDS: Record<string, string> = { strong: "textbf", emphasis: "emph", code: "texttt" };

function inlineLatex(part: Inline): string {
  if (typeof part === "string") return literal(part);
  if (part.kind === "math") return `$${mathLatex(part.formula)}$`;
  const text = literal(part.kind === "figure" ? typeset(part) : plainText(part));
  return COMMANDS[part.kind] ? `\\${COMMANDS[part.kind]}{${text}}` : text;
}

const textLatex = (text: Text) => inlinesOf(text).map(inlineLatex).join("");

function lineLatex({ cells, role, isBold, isHead }: Line): string {
  const written = (cell: Cell) => {
    const text = "\\quad ".repeat(cell.indent) + textLatex(cell.text);
    if (cell.columns > 1) return `\\multicolumn{${cell.columns}}{${cell.align[0]}}{${text}}`;
    return isBold && !isHead && text ? `\\textbf{${text}}` : text;
  };
  let column = 0;
  const rules = cells.map((cell) => {
    column += cell.columns;
    return role === "spans" && !isBlank(cell) ? ` \\cmidrule(lr){${column - cell.columns + 1}-${column}}` : "";
  });
  return `${role === "total" ? "\\midrule\n" : ""}${cells.map(written).join(" & ")} \\\\${rules.join("")}`;
}

/** A `longtable` may run over several pages, and repeats its headings. */
export function tableAsLatex(table: TableBlock, environment: "tabular" | "longtable" = "tabular"): string {
  const lines = linesOf(table);
  const wraps = (column: number) =>
    table.rows.some(({ cells }) =>
      inlinesOf(cells[column] ?? "").some((part) => typeof part === "object" && part.kind === "more"),
    );
  // A long series is set as a paragraph, in the room that the other columns are likely to leave.
  const paragraph = `p{${Math.max(25, 90 - 10 * table.headings.length) / 100}\\linewidth}`;
  const headings = lines.find(({ role }) => role === "headings")?.cells ?? [];
  const columns = headings.map(({ align }, column) => (wraps(column) ? paragraph : align[0]));
  const grid = [
    `\\begin{${environment}}{${columns.join("")}}`,
    "\\toprule",
    ...lines.filter(({ isHead }) => isHead).map(lineLatex),
    environment === "longtable" ? "\\midrule\n\\endhead" : "\\midrule",
    ...lines.filter(({ isHead }) => !isHead).map(lineLatex),
    "\\bottomrule",
    `\\end{${environment}}`,
  ];
  const caption = table.caption ? [`\\textbf{${textLatex(table.caption)}}`] : [];
  const notes = (table.notes ?? []).map((line) => `{\\footnotesize ${textLatex(line)}\\par}`);
  return [...caption, grid.join("\n"), ...notes].join("\n\n");
}

function partLatex(part: Part): string {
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
      return `{\\raggedright\\hangindent=3em\\quad $\\displaystyle ${mathLatex(part.formula)}$\\par}`;
    case "table":
      return tableAsLatex(part, "longtable");
    case "chart":
      return textLatex(chartInWords(part));
  }
}

export const reportAsLatex = (report: Report) => `\\documentclass{article}
\\usepackage[T1]{fontenc}
\\usepackage[margin=2cm]{geometry}
\\usepackage{booktabs,longtable,parskip}
\\begin{document}

${partsOf(report).map(partLatex).join("\n\n")}

\\end{document}
`;
