// The list of charts. Each is a pure function from plain data to the options of an Observable Plot.
// Sections import only the types here, so the command never loads the drawing code.
import type { PlotOptions } from "@observablehq/plot";
import { biplotChart } from "./biplot.ts";
import { contourChart } from "./contour.ts";
import { cubeChart, mainEffectsChart } from "./corners.ts";
import { correlationsChart } from "./correlations.ts";
import { curvesChart } from "./curves.ts";
import { densityChart } from "./density.ts";
import { differencesChart } from "./differences.ts";
import { doseResponseChart } from "./dose-response.ts";
import { effectsChart, paretoChart } from "./effects.ts";
import { evidenceChart, halvesChart } from "./evidence.ts";
import { fieldChart } from "./field.ts";
import { figureChart } from "./figure/figure.ts";
import { controlChart, sharesChart } from "./gauge.ts";
import { hasseChart } from "./hasse.ts";
import { histogramChart } from "./histogram.ts";
import { interactionChart } from "./interaction.ts";
import { movableChart } from "./movable.ts";
import { profilerChart } from "./profiler.ts";
import { profilesChart } from "./profiles.ts";
import { reliefChart } from "./relief.ts";
import { scatterChart } from "./scatter.ts";
import { stripChart } from "./strip.ts";
import type { Canvas } from "./theme.ts";
import { traitsChart } from "./traits.ts";

const charts = {
  hasse: hasseChart,
  field: fieldChart,
  interaction: interactionChart,
  correlations: correlationsChart,
  cube: cubeChart,
  curves: curvesChart,
  differences: differencesChart,
  doseResponse: doseResponseChart,
  shares: sharesChart,
  control: controlChart,
  histogram: histogramChart,
  buildUp: histogramChart,
  density: densityChart,
  movable: movableChart,
  effects: effectsChart,
  evidence: evidenceChart,
  halves: halvesChart,
  mainEffects: mainEffectsChart,
  figure: figureChart,
  traits: traitsChart,
  pareto: paretoChart,
  scatter: scatterChart,
  contour: contourChart,
  relief: reliefChart,
  profiler: profilerChart,
  strip: stripChart,
  profiles: profilesChart,
  biplot: biplotChart,
};

/** Where the data have a list of flat `points`, the page can show them as a table too. */
export type Chart = {
  [Type in keyof typeof charts]: { type: Type; data: Parameters<(typeof charts)[Type]>[0] };
}[keyof typeof charts];

export const chartOptions = ({ type, data }: Chart, canvas: Canvas): PlotOptions =>
  (charts[type] as (given: typeof data, room: Canvas) => PlotOptions)(data, canvas);
