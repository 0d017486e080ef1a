import { say } from "../../../language/say.ts";
import type { AnalysisTopic } from "../../analysis.ts";
import { contourBlocks } from "../../blocks/contour-blocks.ts";
import { equationBlocks, lackOfFitBlocks } from "../../blocks/equation-blocks.ts";
import { saturationWarning } from "../../blocks/saturation.ts";
import { isMapped, levelControls, numericAxes, plainSurface, surfaceOf, whyUnmapped } from "../../blocks/surface.ts";
import { note } from "../../compose.ts";
import type { Block } from "../../section.ts";

export const equationTopic: AnalysisTopic = {
  id: "equation",
  title: say("Equation and contours"),
  summary: say("The fit in coded and real units, and its lack of fit"),
  placement: "demand",
  needs: [],
  applies: async (context) =>
    context.model.mixture.length === 0 &&
    ((await isMapped(context))
      ? context.model.numeric.length === 0 || !(await plainSurface(context))?.canonical
      : (await whyUnmapped(context)) !== ""),
  json: async (context) => ((await isMapped(context)) ? { surface: await surfaceOf(context) } : {}),
  async build(context) {
    const why = await whyUnmapped(context);
    if (why) return [{ id: "equation", title: say("Equation and contours"), blocks: [note(why)] }];
    const surface = await surfaceOf(context);
    const blocks: Block[] = [
      ...equationBlocks(context, surface),
      ...(await saturationWarning(context)),
      ...lackOfFitBlocks(context, surface),
      { kind: "controls", controls: numericAxes(surface).length > 1 ? levelControls(context, surface) : [] },
      ...(await contourBlocks(context, surface)),
    ];
    return [{ id: "equation", title: say("Equation and contours"), blocks }];
  },
};
