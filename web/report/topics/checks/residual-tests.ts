import type { LargestResidual, Nonadditivity, SizeEffect } from "../../../engine/engine.ts";
import { figure, listed, name, pValue, termLabel } from "../../../language/say.ts";
import type { Figure, Precision } from "../../../language/text.ts";
import type { AnalysisTopic } from "../../analysis.ts";
import { figures, figureTable, words } from "../../blocks/figure-table.ts";
import { fold, note, paragraph, precisionFor, text } from "../../compose.ts";
import type { Block } from "../../section.ts";

const title = "Tests on the residuals";

const lines = (caption: string, items: readonly (readonly [string, Figure])[]): Block => ({
  kind: "table",
  caption,
  headings: ["Measure", "Value"],
  lists: "measures",
  rows: items.filter(([, { value }]) => value !== null).map((cells) => ({ cells })),
});

function largestBlocks(largest: LargestResidual, precision: Precision): Block[] {
  const { run, rows, critical, signs, signs_p } = largest;
  const table = lines(`The largest residual: ${run}`, [
    ["Residual", figure(largest.residual, precision, "residual", { rows })],
    ["Its standard error", figure(largest.se, precision, "se")],
    ["t", figure(largest.t, { decimals: 2 }, "t")],
    ["P, allowing for the search", figure(largest.p, "p", "p")],
    ["Maximum normed residual", figure(largest.normed, { decimals: 3 }, "normed")],
    ...[20, 5, 1].map((level, i) => [`Its ${level}% point`, figure(critical[i], { decimals: 3 }, "critical")] as const),
    ["Value that the others imply", figure(largest.replacement, precision, "missing_value")],
    ["Disturbance", figure(largest.disturbance, precision, "disturbance")],
    ["Sum of squares for the run", figure(largest.ss, { digits: 5 }, "ss")],
  ]);
  if (!signs || signs_p === null) return [table];
  const count = text`Of the ${signs.unused} contrasts left as error, ${signs.agreeing} have the sign that a fault in this run would give them. For a run named beforehand that would have ${pValue(signs_p)}, but this one was picked for its residual, and clean data often do as much.`;
  return [table, paragraph(count)];
}

const tukeyTable = ({ g, ss, f, error_df, p, power }: Nonadditivity) =>
  lines("Tukey's test of non-additivity", [
    ["G, the coefficient of the effects' product", figure(g, { digits: 3 }, "nonadditivity")],
    ["Sum of squares, on 1 df", figure(ss, { digits: 5 }, "ss")],
    ["F", figure(f, { decimals: 3 }, "f")],
    ["Error df", figure(error_df, "df", "error_df")],
    ["P", figure(p, "p", "p")],
    ["Power that would remove it", figure(power, { decimals: 2 }, "box_cox")],
  ]);

const sizesTable = (heading: string, sizes: readonly SizeEffect[], precision: Precision, advice: string) =>
  figureTable(
    sizes,
    [
      words(heading, ({ term }) => name(termLabel(term))),
      figures("Low", ({ low }) => low, precision, "residual_size"),
      figures("High", ({ high }) => high, precision, "residual_size"),
      figures("Effect", ({ effect }) => effect, precision, "residual_size"),
    ],
    { caption: "The mean size of the residuals", notes: [advice] },
  );

function everySizeBlocks(sizes: readonly SizeEffect[], precision: Precision): Block[] {
  if (sizes.every(({ order }) => order === 1)) return [];
  const ranked = sizes.toSorted((a, b) => Math.abs(b.effect) - Math.abs(a.effect));
  const advice =
    "Low and high are the signs of the term's contrast, which its aliases share. Two factors that each change the spread often show an interaction too.";
  return [fold("Effects on the residuals' size, with interactions", [sizesTable("Term", ranked, precision, advice)])];
}

export const residualTestsTopic: AnalysisTopic = {
  id: "residual-tests",
  title,
  summary: "The largest residual, and Tukey's test of non-additivity",
  placement: "demand",
  needs: ["strata"],
  async build(context) {
    const { call, fit } = context;
    const { largest, nonadditivity, sizes, sd, plot_sd, is_pruned, equation } = await call("residual_tests", {
      ...fit,
      candidates: context.candidates,
    });
    if (!largest) {
      const blocks = [note("These tests need residuals, with two degrees of freedom or more. Fit fewer terms.")];
      return [{ id: "residual-tests", title, blocks }];
    }
    const precision = precisionFor([sd], 3);
    const ofFactors = sizes.filter(({ order }) => order === 1);
    const terms = equation.length ? listed(equation.map((term) => name(termLabel(term)))) : "the mean alone";
    const blocks: Block[] = [
      ...(is_pruned
        ? [note(text`The model leaves few residuals, so these are from a working equation: ${terms}.`)]
        : []),
      paragraph(
        text`The residuals give a standard deviation of ${figure(sd, precision, "sd")}. The middle of their normal plot, which a few wild values do not move, gives ${figure(plot_sd, precision, "sd")}.${fit.model.error ? " The tests below use the outside error." : ""}`,
      ),
      {
        kind: "beside",
        parts: [
          largestBlocks(largest, precision),
          [
            ...(nonadditivity ? [tukeyTable(nonadditivity)] : []),
            ...(ofFactors.length
              ? [sizesTable("Factor", ofFactors, precision, "A large effect says that the factor changes the spread.")]
              : []),
          ],
        ].filter((part) => part.length),
      },
      ...everySizeBlocks(sizes, precision),
    ];
    return [{ id: "residual-tests", title, blocks }];
  },
  json: async ({ call, fit }) => {
    const { largest, nonadditivity } = await call("residual_tests", fit);
    return { largest_residual: largest && { ...largest, rows: largest.rows.map((row) => row + 1) }, nonadditivity };
  },
};
