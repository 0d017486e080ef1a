// A fitted surface's coefficients, and how well it fits.

import type { SurfaceSummary } from "../../engine/engine.ts";
import { figure, listed, name, pValue, say, sentences, termLabel } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import type { AnalysisContext } from "../analysis.ts";
import { note, paragraph, precisionFor, warning } from "../compose.ts";
import type { Block } from "../section.ts";
import { figures, figureTable, words } from "./figure-table.ts";
import { numericAxes } from "./surface.ts";

export function lackOfFitBlocks(
  { confidence, has }: AnalysisContext,
  { lack_of_fit: lack, curvature_pooled }: SurfaceSummary,
): Block[] {
  if (has("distribution")) return [note(say("Lack of fit is not tested apart: it is part of the dispersion."))];
  if (lack.p === null)
    return [
      note(
        say(
          `Lack of fit cannot be tested: that takes repeated settings that differ in their results, and more settings
          than terms.`,
        ),
      ),
    ];
  const test = say("F = {f} on {df} and {errorDf} df, {p}", {
    f: figure(lack.f, { decimals: 2 }, "f"),
    df: lack.df,
    errorDf: lack.pure_df,
    p: pValue(lack.p),
  });
  const cure = curvature_pooled
    ? say("The surface may be curved, so an optimum may be near.")
    : say("Try more terms or another scale before you trust its predictions.");
  return [
    lack.p < 1 - confidence
      ? warning(
          sentences(
            say("The model misses the results by more than repeated runs differ (lack of fit: {test}).", { test }),
            cure,
          ),
        )
      : paragraph(say("There is no clear lack of fit against pure error ({test}).", { test })),
  ];
}

export function equationBlocks({ overview }: AnalysisContext, surface: SurfaceSummary): Block[] {
  const { terms, lack_of_fit: lack } = surface;
  const precision = precisionFor(
    terms.map(({ se }) => se),
    3,
  );
  const coding = numericAxes(surface).map(({ name: factor, centre, half }): Text => {
    const [middle = "", step = ""] = [Math.abs(centre), half].map((value) => figure(value, { most: 10 }, "coding"));
    return ["(", name(factor), centre < 0 ? " + " : " − ", middle, ")/", step];
  });
  const parts = [
    { source: say("Lack of fit"), ...lack },
    { source: say("Pure error"), df: lack.pure_df, ss: lack.pure_ss, f: null, p: null },
  ];
  const split = figureTable(parts, [
    words(say("Residual"), ({ source }) => source),
    figures(say("df"), ({ df }) => df, "df", "df"),
    figures(say("Sum of squares"), ({ ss }) => ss, precisionFor([lack.ss, lack.pure_ss], 4), "ss"),
    figures(say("F"), ({ f }) => f, { decimals: 2 }, "f"),
    figures(say("P"), ({ p }) => p, "p", "p"),
  ]);
  return [
    figureTable(
      terms,
      [
        words(say("Term"), ({ term }) => (term.id ? name(termLabel(term)) : say("Constant"))),
        figures(say("Coded"), ({ coded }) => coded, precision, "coefficient"),
        figures(say("Standard error"), ({ se }) => se, precision, "se"),
        figures(say("P"), ({ p }) => p, "p", "p"),
        figures(say("In real units"), ({ real }) => real, { digits: 8 }, "real_coefficient"),
      ],
      {
        notes: [
          say("Coefficients of {response}, averaged over any blocks. The coded factors are {coding}.", {
            response: name(overview.response),
            coding: listed(coding),
          }),
        ],
      },
    ),
    ...(lack.pure_df > 0 ? [split] : []),
  ];
}
