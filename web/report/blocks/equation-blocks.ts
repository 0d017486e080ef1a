// A fitted surface's coefficients, and how well it fits.
import type { SurfaceSummary } from "../../engine/engine.ts";
import { figure, listed, name, pValue, termLabel } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import type { AnalysisContext } from "../analysis.ts";
import { note, paragraph, precisionFor, text, warning } from "../compose.ts";
import type { Block } from "../section.ts";
import { figures, figureTable, words } from "./figure-table.ts";
import { numericAxes } from "./surface.ts";

export function lackOfFitBlocks(
  { confidence }: AnalysisContext,
  { lack_of_fit: lack, curvature_pooled }: SurfaceSummary,
): Block[] {
  if (lack.p === null)
    return [
      note(
        "Lack of fit cannot be tested: that takes repeated settings that differ in their results, and more settings than terms.",
      ),
    ];
  const test = text`F = ${figure(lack.f, { decimals: 2 }, "f")} on ${lack.df} and ${lack.pure_df} df, ${pValue(lack.p)}`;
  const cure = curvature_pooled
    ? "The surface may be curved, so an optimum may be near."
    : "Try more terms or another scale before you trust its predictions.";
  return [
    lack.p < 1 - confidence
      ? warning(text`The model misses the results by more than repeated runs differ (lack of fit: ${test}). ${cure}`)
      : paragraph(text`There is no clear lack of fit against pure error (${test}).`),
  ];
}

export function equationBlocks({ overview }: AnalysisContext, surface: SurfaceSummary): Block[] {
  const { terms, lack_of_fit: lack } = surface;
  const precision = precisionFor(
    terms.map(({ se }) => se),
    3,
  );
  const coding = numericAxes(surface).map(({ name: factor, centre, half }): Text => {
    const [middle = "", step = ""] = [Math.abs(centre), half].map((value) =>
      figure(Number(value.toPrecision(10)), "exact", "coding"),
    );
    return text`(${name(factor)} ${centre < 0 ? "+" : "−"} ${middle})/${step}`;
  });
  const parts = [
    { source: "Lack of fit", ...lack },
    { source: "Pure error", df: lack.pure_df, ss: lack.pure_ss, f: null, p: null },
  ];
  const split = figureTable(parts, [
    words("Residual", ({ source }) => source),
    figures("df", ({ df }) => df, "df", "df"),
    figures("Sum of squares", ({ ss }) => ss, precisionFor([lack.ss, lack.pure_ss], 4), "ss"),
    figures("F", ({ f }) => f, { decimals: 2 }, "f"),
    figures("P", ({ p }) => p, "p", "p"),
  ]);
  return [
    figureTable(
      terms,
      [
        words("Term", ({ term }) => (term.id ? name(termLabel(term)) : "Constant")),
        figures("Coded", ({ coded }) => coded, precision, "coefficient"),
        figures("Standard error", ({ se }) => se, precision, "se"),
        figures("P", ({ p }) => p, "p", "p"),
        figures("In real units", ({ real }) => real, { digits: 8 }, "real_coefficient"),
      ],
      {
        notes: [
          text`Coefficients of ${name(overview.response)}, averaged over any blocks. The coded factors are ${listed(coding)}.`,
        ],
      },
    ),
    ...(lack.pure_df > 0 ? [split] : []),
  ];
}
