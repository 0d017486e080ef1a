import type { Canonical, SurfaceSummary } from "../../../engine/engine.ts";
import { figure, say } from "../../../language/say.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { contourBlocks, OVER } from "../../blocks/contour-blocks.ts";
import { equationBlocks, lackOfFitBlocks } from "../../blocks/equation-blocks.ts";
import { figures, figureTable, words } from "../../blocks/figure-table.ts";
import {
  DESCEND,
  levelControls,
  numericAxes,
  plainSurface,
  precisionOf,
  predictionText,
  rangeText,
  settingColumns,
  settingText,
  surfaceOf,
} from "../../blocks/surface.ts";
import { fold, note, paragraph, precisionFor, warning } from "../../compose.ts";
import type { Block } from "../../section.ts";

function shapeBlocks(context: AnalysisContext, surface: SurfaceSummary, { kind, point, doubtful }: Canonical): Block[] {
  if (!point)
    return [
      paragraph(say("The surface does not curve in some direction, so it has no single highest or lowest point.")),
    ];
  const where = settingText(context, numericAxes(surface), point.at);
  const shape =
    kind === "saddle"
      ? say(
          `The fitted surface has a saddle at {where}. It rises from there in some directions and falls in others, so
          that is no optimum.`,
          { where },
        )
      : kind === "maximum"
        ? say("The fitted surface has a maximum at {where}.", { where })
        : say("The fitted surface has a minimum at {where}.", { where });
  return [
    { kind: "paragraph", lead: true, text: shape },
    point.outside
      ? warning(
          say(
            "That point is outside the region of the runs, where the fit cannot be trusted. Follow the ridge instead.",
          ),
        )
      : paragraph(predictionText(context.overview.measured, point)),
    ...(doubtful
      ? [
          note(
            say(
              `The curvature in some direction is within the noise, so the surface may be a ridge and the point is
              poorly placed.`,
            ),
          ),
        ]
      : []),
  ];
}

function canonicalBlocks(
  context: AnalysisContext,
  surface: SurfaceSummary,
  { eigenvalues, errors, directions }: Canonical,
): Block[] {
  const precision = precisionFor(errors, 3);
  const rows = surface.ridge.map((point, i) => ({ point, distance: surface.distances[i] }));
  return [
    figureTable(
      eigenvalues.map((_, i) => i),
      [
        figures(say("Eigenvalue"), (i) => eigenvalues[i], precision, "eigenvalue"),
        figures(say("Standard error"), (i) => errors[i], precision, "se"),
        ...numericAxes(surface).map((axis, j) =>
          figures<number>(axis.name, (i) => directions[i]?.[j], { decimals: 3 }, "direction"),
        ),
      ],
      {
        notes: [
          say(
            `Each row is an axis of the surface, in coded units. Along one with a negative eigenvalue the surface
            falls away.`,
          ),
        ],
      },
    ),
    { kind: "controls", controls: [context.control(DESCEND)] },
    figureTable(
      rows,
      [
        figures(say("Distance"), ({ distance }) => distance, { decimals: 2 }, "distance"),
        ...settingColumns<(typeof rows)[number]>(context, surface, ({ point }) => point),
        words(say("Predicted"), ({ point }) =>
          figure(point.value, precisionOf(surface.ridge[0] ?? point), "prediction"),
        ),
        words(say("Interval"), ({ point }) => rangeText(point, point.interval)),
        words(say("Region"), ({ point }) => (point.outside ? say("outside") : "")),
      ],
      {
        notes: [
          context.get(DESCEND)
            ? say("The ridge: the lowest point at each coded distance from the centre.")
            : say("The ridge: the highest point at each coded distance from the centre."),
        ],
      },
    ),
  ];
}

export const surfaceTopic: AnalysisTopic = {
  id: "surface",
  title: say("The response surface"),
  placement: "first",
  needs: [],
  options: [OVER],
  applies: async (context) => context.model.numeric.length > 0 && Boolean((await plainSurface(context))?.canonical),
  json: async (context) => ({ surface: await surfaceOf(context) }),
  async build(context) {
    const surface = await surfaceOf(context);
    const { canonical } = surface;
    if (!canonical) return [];
    const blocks: Block[] = [
      { kind: "controls", controls: levelControls(context, surface) },
      ...shapeBlocks(context, surface, canonical),
      ...lackOfFitBlocks(context, surface),
      ...(await contourBlocks(context, surface)),
      fold(say("The equation"), equationBlocks(context, surface)),
      fold(say("Canonical and ridge analysis"), canonicalBlocks(context, surface, canonical)),
    ];
    return [{ id: "surface", title: say("The response surface"), blocks }];
  },
};
