// What a model of the field found: its surface, its residuals and their variogram.

import type { FieldPicture, FieldPlotFit, FieldStudy } from "../../../engine/engine.ts";
import { typeset } from "../../../language/numbers.ts";
import { figure, pValue, say, sentences } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { gainInWords } from "../../blocks/errors.ts";
import { paragraph, precisionFor } from "../../compose.ts";
import type { Block, ChartBlock } from "../../section.ts";

/** More maps than these would bury the rest. */
const MOST_FIELDS_DRAWN = 12;

function mapOf(
  { model }: AnalysisContext,
  { site, rows, columns, plots }: FieldPicture,
  title: Text,
  caption: Text,
  shownFor: (plot: FieldPlotFit) => number | null,
): ChartBlock {
  const largest = plots.reduce((most, plot) => Math.max(most, Math.abs(shownFor(plot) ?? 0)), 0);
  const precision = precisionFor([largest]);
  const points = plots.map((plot) => {
    const value = shownFor(plot);
    const shows = value === null ? "" : `${value > 0 ? "+" : ""}${typeset({ value, precision })}`;
    const label = say("Row {row} of the table: {shows}", { row: plot.row + 1, shows });
    return { row: plot.row, x: plot.across + 1, y: plot.down + 1, shows, label };
  });
  const tints = plots.map((plot) => (shownFor(plot) === null ? null : (shownFor(plot) ?? 0) / (largest || 1)));
  const [y = "", x = ""] = model.spatial;
  return {
    kind: "chart",
    chart: {
      type: "field",
      data: { x, y, ticks: { x: columns, y: rows }, points, tints, tinting: "strength", outlines: [] },
    },
    title: site ? say("{title}, site {site}", { title, site }) : title,
    description: caption,
    caption,
  };
}

function variogramOf({ model }: AnalysisContext, { variogram }: FieldStudy): ChartBlock {
  const lines = (of: "observed" | "fitted") =>
    model.spatial.map((along, series) => {
      const own = variogram.filter((point) => point.along === along);
      return { series, label: along, x: own.map(({ distance }) => distance), y: own.map((point) => point[of]) };
    });
  const data = {
    x: say("Distance"),
    y: say("Semivariance"),
    by: say("Apart in"),
    series: model.spatial,
    faint: lines("fitted"),
    bold: lines("observed"),
    fromZero: true,
  };
  const caption = say(`Half the mean squared difference between the errors of plots that far apart. The thin lines are
    the model's. The points tend to lie below them, because the fitted treatments take up part of each error; a
    zigzag or a steady climb is a pattern that the model lacks.`);
  return { kind: "chart", chart: { type: "profiles", data }, title: say("Variogram"), description: caption, caption };
}

export const groundTopic: AnalysisTopic = {
  id: "ground",
  title: say("The ground of the field"),
  summary: say("The fitted surface, the residuals, the variogram and the gain over blocks"),
  placement: "demand",
  reported: true,
  needs: ["covariance"],
  applies: ({ model }) => model.spatial.length > 0,
  json: async ({ call, fit }) => ({ ground: await call("field_study", fit) }),
  async build(context) {
    const study = await context.call("field_study", context.fit);
    const { aic, blocks_aic, p } = study.gain;
    const fit =
      p === null
        ? ""
        : say("AIC is {aic} with the field and {before} without it (likelihood ratio, {p}).", {
            aic: figure(aic, { decimals: 1 }, "aic"),
            before: figure(blocks_aic, { decimals: 1 }, "aic"),
            p: pValue(p),
          });
    const maps = study.fields
      .slice(0, MOST_FIELDS_DRAWN)
      .flatMap((field) => [
        mapOf(
          context,
          field,
          say("Fitted ground"),
          say("What the ground adds to each plot, beyond the blocks. The means are adjusted for it."),
          ({ ground }) => ground,
        ),
        ...(field.plots.some(({ unexpected }) => unexpected !== null)
          ? [
              mapOf(
                context,
                field,
                say("Residuals"),
                say("Each result less what all the other plots predict of it. There should be no patches left."),
                ({ unexpected }) => unexpected,
              ),
            ]
          : []),
      ]);
    const blocks: Block[] = [
      paragraph(sentences(gainInWords(study.gain), fit)),
      ...maps,
      ...(study.fields.length > MOST_FIELDS_DRAWN
        ? [paragraph(say("Only the first {most} fields are drawn.", { most: MOST_FIELDS_DRAWN }))]
        : []),
      ...(study.variogram.length ? [variogramOf(context, study)] : []),
    ];
    return [{ id: "ground", title: this.title, blocks }];
  },
};
