// What the topics on response surfaces share.

import {
  type Plan,
  Refusal,
  type RegionAxis,
  type SurfacePrediction,
  type SurfaceSummary,
} from "../../engine/engine.ts";
import { plainText } from "../../language/plain.ts";
import { figure, listed, name, say, sentences, termLabel } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import type { ListOption, SwitchOption, TextOption } from "../../project/options.ts";
import { unitOf } from "../../project/project.ts";
import type { Resolved } from "../../project/resolve.ts";
import { isIdle } from "../../project/roles.ts";
import type { AnalysisContext } from "../analysis.ts";
import { precisionFor } from "../compose.ts";
import type { Control } from "../section.ts";
import { unlessRefused } from "../topic.ts";
import { figures, type TableColumn, words } from "./figure-table.ts";
import { factorHeading } from "./means-blocks.ts";

export const AT: ListOption = {
  kind: "list",
  key: "at",
  label: say("Settings"),
  help: say("Where a factor of a surface is held, such as Heat=170."),
  default: [],
  repeated: true,
};

export const DESCEND: SwitchOption = {
  kind: "switch",
  key: "descend",
  label: say("Lower is better"),
  help: say("Follow the surface downhill."),
  default: false,
};

export const CONSTRAINTS: TextOption = {
  kind: "text",
  key: "constraints",
  hasNumbers: true,
  label: say("Constraints"),
  help: say("Linear limits on the region, in real units: A + 2*B <= 10; A >= B. By default, the plan's."),
  placeholder: "A + 2*B <= 10",
  default: "",
};

/** The text of a fact that code reads. It is the user's own, or symbols. */
export const factOf = (plan: Plan | undefined, id: "constraints" | "forbidden" | "generators") =>
  plainText(plan?.facts.find((fact) => fact.id === id)?.text ?? "");

export const settingItems = (at: Readonly<Record<string, string>>) => Object.entries(at).map((pair) => pair.join("="));

/** The factors that the option's list sets, and those that have a control of their own, whose key is the option's and their name. */
export function settingsIn({ get, settings, columns }: AnalysisContext, option: ListOption): Record<string, string> {
  const at = Object.fromEntries(
    get(option).map((item) => {
      const column = columns.find((each) => item.startsWith(`${each.name}=`))?.name;
      if (!column) throw new Refusal(say(`The setting "{item}" names no column. Write it as Heat=170.`, { item }));
      return [column, item.slice(column.length + 1)];
    }),
  );
  for (const factor of columns.map((column) => column.name)) {
    const level = settings[`${option.key}:${factor}`];
    if (typeof level === "number" || (typeof level === "string" && level)) at[factor] = String(level);
  }
  return at;
}

/** The formula that a response's terms were picked from. Aliases and idle factors are sought among its columns. */
export const pickedFrom = ({ design, own }: Pick<Resolved, "design" | "own">, candidates: string) =>
  candidates || (own.treatments === undefined ? "" : design.treatments);

/** With none of the user's settings. */
export const plainRequest = (context: AnalysisContext) => ({
  ...context.fit,
  candidates: pickedFrom(context, context.candidates),
});

export function surfaceRequest(context: AnalysisContext) {
  const { confidence, get, project } = context;
  const plan = project.stages.at(-1)?.plan;
  const at = settingsIn(context, AT);
  const constraints = get(CONSTRAINTS) || factOf(plan, "constraints");
  return { ...plainRequest(context), confidence, at, constraints, forbidden: factOf(plan, "forbidden") };
}

export const surfaceOf = (context: AnalysisContext) =>
  context.call("surface", { ...surfaceRequest(context), descend: context.get(DESCEND) });

const MOST_TERMS = 200;
const MOST_RUNS = 20_000;
const MOST_COEFFICIENTS = 500;

export const hasSurface = async ({ call, fit, overview }: AnalysisContext) =>
  overview.terms.length <= MOST_TERMS && overview.runs <= MOST_RUNS && (await call("has_surface", fit));

/** The surface with none of the user's settings, so that a bad one cannot hide a topic; null when there is none. */
export async function plainSurface(context: AnalysisContext): Promise<SurfaceSummary | null> {
  const found = await unlessRefused(
    hasSurface(context).then((has) => (has ? context.call("surface", plainRequest(context)) : null)),
  );
  return found instanceof Refusal ? null : found;
}

/** The runs estimate a whole surface. One with no slopes is not fitted again until a topic is opened. */
export const isMapped = async (context: AnalysisContext) =>
  context.model.numeric.length + context.model.mixture.length > 0
    ? (await plainSurface(context))?.estimable === true
    : context.treated.length > 1 && isSmallFactorial(context) && hasSurface(context);

/** Every factor is crossed with the others, and their terms have few enough coefficients to make an equation. */
const isSmallFactorial = ({ overview: { anova, terms } }: AnalysisContext) =>
  anova.rows.reduce((df, row) => df + (row.term.id === "residual" ? 0 : row.df), 0) < MOST_COEFFICIENTS &&
  terms.every(({ name: { factors } }) =>
    factors.every((factor) => terms.some(({ name: own }) => own.factors.length === 1 && own.factors[0] === factor)),
  );

/** Why a model with slopes has no whole surface; "" when it has one, or has no slopes. */
export async function whyUnmapped(context: AnalysisContext): Promise<Text> {
  const { call, fit, model, overview } = context;
  if (model.numeric.length === 0 || !(await call("has_surface", fit))) return "";
  const absent = say("So there is no equation, contour chart, profiler or best setting.");
  if (!(await hasSurface(context))) {
    const sizes = { mostTerms: MOST_TERMS, mostRuns: MOST_RUNS, terms: overview.terms.length, runs: overview.runs };
    return sentences(
      say(
        `A surface is mapped for at most {mostTerms, number} terms and {mostRuns, number} runs, and this one has
        {terms, number} and {runs, number}.`,
        sizes,
      ),
      absent,
    );
  }
  const surface = await unlessRefused(call("surface", plainRequest(context)));
  if (surface instanceof Refusal) return surface.text;
  if (surface.estimable) return "";
  const lost = surface.terms
    .filter(({ term, coded }) => term.id && coded === null)
    .map(({ term }) => name(termLabel(term)));
  const cause = lost.length
    ? say("These runs cannot estimate the {count, plural, one {coefficient} other {coefficients}} of {terms}.", {
        count: lost.length,
        terms: listed(lost, 8),
      })
    : say("These runs cannot estimate the height of the surface at its centre.");
  return sentences(cause, absent, say("Take terms out of the model, or add runs."));
}

export const numericAxes = ({ axes }: SurfaceSummary) => axes.filter(({ levels }) => levels.length === 0);

/** Without the column that marks centre runs. */
export const settableAxes = ({ axes, markers }: SurfaceSummary) => axes.filter((axis) => !markers.includes(axis.name));

/** A choice of level for each factor that has levels. */
export const levelControls = (context: AnalysisContext, surface: SurfaceSummary): Control[] =>
  settableAxes(surface)
    .filter(({ levels }) => levels.length > 0)
    .map(({ name: label, levels }) => ({
      option: {
        kind: "text",
        key: `at:${label}`,
        label,
        help: say("The level at which it is held."),
        default: "",
        choices: levels.map((value) => ({ value, label: value })),
      },
      value: surfaceRequest(context).at[label] ?? levels[0] ?? "",
    }));

export const precisionOf = ({ interval: [low = 0, high = 0] }: SurfacePrediction) => precisionFor([(high - low) / 4]);

export const rangeText = (prediction: SurfacePrediction, [low, high]: readonly number[]): Text | null =>
  low === undefined
    ? null
    : say("{low} to {high}", {
        low: figure(low, precisionOf(prediction), "prediction_limit"),
        high: figure(high, precisionOf(prediction), "prediction_limit"),
      });

export function predictionText(response: string, prediction: SurfacePrediction): Text {
  if (prediction.value === null) return say("There is no prediction here.");
  const [mean, run] = [prediction.interval, prediction.spread].map((range) => rangeText(prediction, range));
  const predicted = {
    response: name(response),
    value: figure(prediction.value, precisionOf(prediction), "prediction"),
  };
  return sentences(
    mean && run
      ? say("The predicted {response} is {value} (interval for the mean, {mean}; for one new run, {run}).", {
          ...predicted,
          mean,
          run,
        })
      : say("The predicted {response} is {value}.", predicted),
    prediction.outside ? say("This is an extrapolation, outside the region of the runs.") : "",
  );
}

/** A value to set on a dial. The ends of a range are as they were typed. */
function dialValue({ levels, half, low, high, centre, in_mixture }: RegionAxis, value: string): Text {
  if (levels.length) return name(value);
  const isTyped = !in_mixture && [low, high, centre].some((end) => Math.abs(end - Number(value)) < 1e-3 * half);
  return figure(Number(value), isTyped ? { most: 6 } : precisionFor([half], 3), "setting");
}

/** These factors' settings, each with its unit where the plan gives one. */
export const settingText = (
  { project }: AnalysisContext,
  axes: readonly RegionAxis[],
  at: Readonly<Record<string, string>>,
): Text =>
  listed(
    axes.map((axis) => {
      const unit = unitOf(project.stages, axis.name);
      const setting = { factor: name(axis.name), value: dialValue(axis, at[axis.name] ?? "") };
      return unit ? say("{factor} = {value}\u00a0{unit}", { ...setting, unit }) : say("{factor} = {value}", setting);
    }),
    axes.length,
  );

export const settingColumns = <Item>(
  context: AnalysisContext,
  surface: SurfaceSummary,
  of: (item: Item) => Pick<SurfacePrediction, "at">,
  axes = numericAxes(surface),
): TableColumn<Item>[] =>
  axes.map(({ name: factor, levels, half }) => {
    const [heading, cell] = [factorHeading(context, factor), (item: Item) => of(item).at[factor]];
    return levels.length
      ? words(heading, (item) => name(cell(item) ?? ""))
      : figures(heading, (item) => (cell(item) ? Number(cell(item)) : null), precisionFor([half], 3), "setting");
  });

/** The columns that hold results, or are waiting for them. */
export function responsesOf({ columns, model, project, recognition }: AnalysisContext): string[] {
  const planned = project.stages.flatMap(({ plan }) => plan.runs.columns.map((column) => column.name));
  const factors = recognition.roles.filter(({ role }) => !isIdle(role)).map((column) => column.name);
  const taken = ["run", ...planned, ...factors, ...model.covariates, model.response];
  const others = columns.filter((column) => (column.numeric || column.distinct === 0) && !taken.includes(column.name));
  return [model.response, ...others.map((column) => column.name)];
}
