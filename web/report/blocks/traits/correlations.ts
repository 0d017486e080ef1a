// How the traits go together.

import type { TraitCorrelation } from "../../../engine/engine.ts";
import { figure, say, sentences } from "../../../language/say.ts";
import type { AnalysisContext } from "../../analysis.ts";
import { paragraph } from "../../compose.ts";
import type { Block } from "../../section.ts";
import { figures, figureTable, words } from "../figure-table.ts";
import { STARS_IN_WORDS, stars } from "./mean-squares.ts";
import type { Trait } from "./traits.ts";

const MOST_LISTED = 45;
const MOST_CHARTED = 60;
const TWO = { decimals: 2 };

export const correlationsOf = ({ call, treated, model }: AnalysisContext, traits: readonly Trait[]) =>
  call("trait_correlations", {
    traits: traits.map(({ fit }) => fit),
    factors: treated.filter((column) => !model.covariates.includes(column)),
  });

const strength = ({ of_means, of_residuals }: TraitCorrelation) => Math.abs(of_means ?? of_residuals ?? 0);

export function correlationBlocks(traits: readonly Trait[], pairs: readonly TraitCorrelation[]): Block[] {
  const names = traits.map(({ response }) => response).slice(0, MOST_CHARTED);
  const places = new Map(names.map((name, i) => [name, i]));
  const cells = pairs.flatMap(({ first, second, of_means, of_residuals }) => {
    const [row, column] = [places.get(first), places.get(second)];
    if (row === undefined || column === undefined) return [];
    return [
      ...(of_means === null ? [] : [{ row, column, correlation: of_means }]),
      ...(of_residuals === null ? [] : [{ row: column, column: row, correlation: of_residuals }]),
    ];
  });
  const isCut = pairs.length > MOST_LISTED;
  const listed = isCut ? pairs.toSorted((a, b) => strength(b) - strength(a)).slice(0, MOST_LISTED) : pairs;
  const table = figureTable(
    listed,
    [
      words(say("Response"), ({ first }) => first),
      words(say("with"), ({ second }) => second),
      figures(say("Of means"), ({ of_means }) => of_means, TWO, "trait_correlation"),
      words("", ({ p_means }) => stars(p_means)),
      figures(say("Of residuals"), ({ of_residuals }) => of_residuals, TWO, "trait_correlation"),
      words("", ({ p_residuals }) => stars(p_residuals)),
    ],
    {
      caption: say("Correlations"),
      notes: [
        sentences(
          isCut
            ? say("These are the {shown} strongest of {count, number} pairs.", {
                shown: MOST_LISTED,
                count: pairs.length,
              })
            : "",
          STARS_IN_WORDS,
          pairs.length > 3 ? say("Of so many pairs, some have stars by chance.") : "",
        ),
      ],
    },
  );
  const [strongest] = pairs.toSorted((a, b) => strength(b) - strength(a));
  const chart: Block = {
    kind: "chart",
    chart: { type: "traits", data: { traits: names, cells } },
    title: say("Correlations of the responses"),
    description: say("The strongest is between {first} and {second}, of size {size}.", {
      first: strongest?.first ?? "",
      second: strongest?.second ?? "",
      size: figure(strongest && strength(strongest), TWO),
    }),
    caption: sentences(
      say("Those of the means are above the diagonal, and those of the residuals below. Hollow squares are negative."),
      names.length < traits.length ? say("The chart has the first {count} responses.", { count: names.length }) : "",
    ),
  };
  return [
    paragraph(
      say(`The correlation of the means says whether treatments that raise one response raise the other. That of the
        residuals says whether the two go together among runs that were treated alike.`),
    ),
    { kind: "beside", parts: [[table], ...(cells.length ? [[chart]] : [])] },
  ];
}
