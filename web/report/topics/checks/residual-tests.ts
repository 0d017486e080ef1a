import type { LargestResidual, Nonadditivity, SizeEffect } from "../../../engine/engine.ts";
import { figure, listed, name, pValue, rounded, say, sentences, termLabel } from "../../../language/say.ts";
import type { Figure, Precision, Text } from "../../../language/text.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { figures, figureTable, words } from "../../blocks/figure-table.ts";
import { fold, note, paragraph, precisionFor } from "../../compose.ts";
import type { Block } from "../../section.ts";

const title = say("Tests on the residuals");

const lines = (caption: Text, items: readonly (readonly [Text, Figure])[]): Block => ({
  kind: "table",
  caption,
  headings: [say("Measure"), say("Value")],
  lists: "measures",
  rows: items.filter(([, { value }]) => value !== null).map((cells) => ({ cells })),
});

function largestBlocks(largest: LargestResidual, precision: Precision): Block[] {
  const { run, rows, critical, signs, signs_p } = largest;
  const table = lines(say("The largest residual: {run}", { run }), [
    [say("Residual"), figure(largest.residual, precision, "residual", { rows })],
    [say("Its standard error"), figure(largest.se, precision, "se")],
    [say("t"), figure(largest.t, { decimals: 2 }, "t")],
    [say("P, allowing for the search"), figure(largest.p, "p", "p")],
    [say("Maximum normed residual"), figure(largest.normed, { decimals: 3 }, "normed")],
    ...[0.2, 0.05, 0.01].map(
      (level, i) =>
        [
          say("Its {level} point", { level: rounded(level, "percent") }),
          figure(critical[i], { decimals: 3 }, "critical"),
        ] as const,
    ),
    [say("Value that the others imply"), figure(largest.replacement, precision, "missing_value")],
    [say("Disturbance"), figure(largest.disturbance, precision, "disturbance")],
    [say("Sum of squares for the run"), figure(largest.ss, { digits: 5 }, "ss")],
  ]);
  if (!signs || signs_p === null) return [table];
  const count = say(
    `Of the {unused} contrasts left as error, {agreeing} have the sign that a fault in this run would give them. For
      a run named beforehand that would have {p}, but this one was picked for its residual, and clean data often do
      as much.`,
    { ...signs, p: pValue(signs_p) },
  );
  return [table, paragraph(count)];
}

const tukeyTable = ({ g, ss, f, error_df, p, power }: Nonadditivity) =>
  lines(say("Tukey's test of non-additivity"), [
    [say("G, the coefficient of the effects' product"), figure(g, { digits: 3 }, "nonadditivity")],
    [say("Sum of squares, on 1 df"), figure(ss, { digits: 5 }, "ss")],
    [say("F"), figure(f, { decimals: 3 }, "f")],
    [say("Error df"), figure(error_df, "df", "error_df")],
    [say("P"), figure(p, "p", "p")],
    [say("Power that would remove it"), figure(power, { decimals: 2 }, "box_cox")],
  ]);

const sizesTable = (heading: Text, sizes: readonly SizeEffect[], precision: Precision, advice: Text) =>
  figureTable(
    sizes,
    [
      words(heading, ({ term }) => name(termLabel(term))),
      figures(say("Low"), ({ low }) => low, precision, "residual_size"),
      figures(say("High"), ({ high }) => high, precision, "residual_size"),
      figures(say("Effect"), ({ effect }) => effect, precision, "residual_size"),
    ],
    { caption: say("The mean size of the residuals"), notes: [advice] },
  );

function everySizeBlocks(sizes: readonly SizeEffect[], precision: Precision): Block[] {
  if (sizes.every(({ order }) => order === 1)) return [];
  const ranked = sizes.toSorted((a, b) => Math.abs(b.effect) - Math.abs(a.effect));
  const advice = say(
    `Low and high are the signs of the term's contrast, which its aliases share. Two factors that each change the
      spread often show an interaction too.`,
  );
  return [
    fold(say("Effects on the residuals' size, with interactions"), [
      sizesTable(say("Term"), ranked, precision, advice),
    ]),
  ];
}

const testsOf = ({ call, fit, candidates }: AnalysisContext) => call("residual_tests", { ...fit, candidates });

export const residualTestsTopic: AnalysisTopic = {
  id: "residual-tests",
  title,
  summary: say("The largest residual, and Tukey's test of non-additivity"),
  placement: "demand",
  needs: ["strata"],
  async build(context) {
    const { fit } = context;
    const { largest, nonadditivity, sizes, sd, plot_sd, is_pruned, equation } = await testsOf(context);
    if (!largest) {
      const blocks = [note(say("These tests need residuals, with two degrees of freedom or more. Fit fewer terms."))];
      return [{ id: "residual-tests", title, blocks }];
    }
    const precision = precisionFor([sd], 3);
    const ofFactors = sizes.filter(({ order }) => order === 1);
    const terms = equation.length ? listed(equation.map((term) => name(termLabel(term)))) : say("the mean alone");
    const blocks: Block[] = [
      ...(is_pruned
        ? [note(say("The model leaves few residuals, so these are from a working equation: {terms}.", { terms }))]
        : []),
      paragraph(
        sentences(
          say(
            `The residuals give a standard deviation of {sd}. The middle of their normal plot, which a few wild
              values do not move, gives {middle}.`,
            { sd: figure(sd, precision, "sd"), middle: figure(plot_sd, precision, "sd") },
          ),
          fit.model.error ? say("The tests below use the outside error.") : "",
        ),
      ),
      {
        kind: "beside",
        parts: [
          largestBlocks(largest, precision),
          [
            ...(nonadditivity ? [tukeyTable(nonadditivity)] : []),
            ...(ofFactors.length
              ? [
                  sizesTable(
                    say("Factor"),
                    ofFactors,
                    precision,
                    say("A large effect says that the factor changes the spread."),
                  ),
                ]
              : []),
          ],
        ].filter((part) => part.length),
      },
      ...everySizeBlocks(sizes, precision),
    ];
    return [{ id: "residual-tests", title, blocks }];
  },
  json: async (context) => {
    const { largest, nonadditivity } = await testsOf(context);
    return { largest_residual: largest && { ...largest, rows: largest.rows.map((row) => row + 1) }, nonadditivity };
  },
};
