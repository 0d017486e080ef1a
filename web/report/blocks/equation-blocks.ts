// A fitted surface's coefficients, and how well it fits.

import type { SurfaceSummary, SurfaceTerm } from "../../engine/engine.ts";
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

const MOST_ALIASES = 3;

export function termInWords({
  term,
  levels,
  aliases = [],
  is_curvature,
}: Pick<SurfaceTerm, "term" | "levels"> & Partial<SurfaceTerm>): Text {
  if (!term.id) return is_curvature ? say("Centre runs") : say("Constant");
  const own = name(termLabel(term) + (levels.length ? ` [${levels.join(", ")}]` : ""));
  const others = aliases
    .slice(0, MOST_ALIASES)
    .flatMap((alias) => [alias.negative ? " = −" : " = ", name(termLabel({ ...alias, negative: false }))]);
  return [own, ...others, ...(aliases.length > MOST_ALIASES ? [" = …"] : [])];
}

export function equationBlocks({ overview }: AnalysisContext, surface: SurfaceSummary): Block[] {
  const terms =
    surface.whole_terms.length && surface.whole_terms.every(({ coded }) => coded !== null)
      ? surface.whole_terms
      : surface.terms;
  const lack = surface.lack_of_fit;
  const precision = precisionFor(
    terms.map(({ se }) => se),
    3,
  );
  const coding = numericAxes(surface)
    .filter((axis) => !surface.markers.includes(axis.name))
    .map(({ name: factor, centre, half }): Text => {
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
        words(say("Term"), termInWords),
        figures(say("Coded"), ({ coded }) => coded, precision, "coefficient"),
        figures(say("Standard error"), ({ se }) => se, precision, "se"),
        figures(say("P"), ({ p }) => p, "p", "p"),
        figures(say("In real units"), ({ real }) => (coding.length ? real : null), { digits: 8 }, "real_coefficient"),
      ],
      {
        notes: [
          sentences(
            say("Coefficients of {response}, averaged over any blocks.", { response: name(overview.response) }),
            coding.length ? say("The coded factors are {coding}.", { coding: listed(coding) }) : "",
            terms.some(({ levels }) => levels.length)
              ? say(
                  "A level in brackets counts as 1 at that level, as −1 at the factor's first level, and otherwise as 0.",
                )
              : "",
            terms.some(({ aliases }) => aliases.length)
              ? say("An alias string has one coefficient, which the equation gives to its first term, the likeliest.")
              : "",
            terms.some(({ is_curvature }) => is_curvature)
              ? say("The last line is added at the centre alone. The equation holds there and at the corners.")
              : "",
          ),
        ],
      },
    ),
    ...(lack.pure_df > 0 && lack.df > 0 ? [split] : []),
  ];
}
