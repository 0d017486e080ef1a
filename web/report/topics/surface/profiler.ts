import { listed, name, say, sentences } from "../../../language/say.ts";
import type { AnalysisTopic } from "../../analysis.ts";
import {
  AT,
  CONSTRAINTS,
  isMapped,
  levelControls,
  predictionText,
  settableAxes,
  surfaceOf,
  surfaceRequest,
} from "../../blocks/surface.ts";
import { resultsPerUnit } from "../../blocks/units.ts";
import { fold, paragraph } from "../../compose.ts";
import type { Block } from "../../section.ts";

export const profilerTopic: AnalysisTopic = {
  id: "profiler",
  title: say("Profiler"),
  summary: say("Move the factors and watch the prediction"),
  placement: "demand",
  needs: [],
  options: [AT, CONSTRAINTS],
  applies: isMapped,
  json: async (context) => ({
    prediction: (await context.call("surface_profile", surfaceRequest(context))).prediction,
  }),
  async build(context) {
    const surface = await surfaceOf(context);
    const request = surfaceRequest(context);
    const profile = await context.call("surface_profile", request);
    const { table, model } = context;
    const { response } = model;
    const fitted = resultsPerUnit(table, model).filter((y, row) => Number.isFinite(y) && !model.excluded.includes(row));
    const span = fitted.length
      ? [fitted.reduce((a, b) => Math.min(a, b)), fitted.reduce((a, b) => Math.max(a, b))]
      : [];
    const live = { table, request, key: AT.key };
    const where = listed(
      settableAxes(surface).map((axis) =>
        say("{factor} = {value}", { factor: name(axis.name), value: profile.prediction.at[axis.name] ?? "" }),
      ),
    );
    const blocks: Block[] = [
      { kind: "controls", controls: levelControls(context, surface) },
      {
        kind: "chart",
        title: say("{response} along each factor", { response }),
        description: say(
          "The fitted {response} with its confidence band, as each factor goes from low to high and the others stay.",
          { response },
        ),
        chart: { type: "profiler", data: { response, axes: settableAxes(surface), profile, live, span } },
        caption: sentences(
          say(
            `Each curve takes one factor from low to high while the others stay. It is dotted outside the region of the
            runs.`,
          ),
          model.mixture.length ? say("As one ingredient grows, the others keep their ratios.") : "",
        ),
      },
      fold(say("The setting in words"), [
        paragraph(sentences(say("Set at {where}.", { where }), predictionText(response, profile.prediction))),
      ]),
    ];
    return [{ id: "profiler", title: say("Profiler"), blocks }];
  },
};
