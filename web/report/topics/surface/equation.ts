import type { AnalysisTopic } from "../../analysis.ts";
import { contourBlocks } from "../../blocks/contour-blocks.ts";
import { equationBlocks, lackOfFitBlocks } from "../../blocks/equation-blocks.ts";
import { saturationWarning } from "../../blocks/saturation.ts";
import { isMapped, levelControls, plainSurface, surfaceOf } from "../../blocks/surface.ts";
import type { Block } from "../../section.ts";

export const equationTopic: AnalysisTopic = {
  id: "equation",
  title: "Equation and contours",
  summary: "The fit in coded and real units, and its lack of fit",
  placement: "demand",
  needs: [],
  applies: async (context) => (await isMapped(context)) && !(await plainSurface(context))?.canonical,
  json: async (context) => ({ surface: await surfaceOf(context) }),
  async build(context) {
    const surface = await surfaceOf(context);
    const blocks: Block[] = [
      { kind: "controls", controls: levelControls(context, surface) },
      ...equationBlocks(context, surface),
      ...(await saturationWarning(context)),
      ...lackOfFitBlocks(context, surface),
      ...(await contourBlocks(context, surface)),
    ];
    return [{ id: "equation", title: "Equation and contours", blocks }];
  },
};
