// A gauge study, and its verdict in words.
import { type GaugeColumns, type GaugeSource, type GaugeStudy, Refusal } from "../../engine/engine.ts";
import { figure, name, say, sentences } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import { GAUGE, gaugeIn, gaugeNames } from "../../project/gauge.ts";
import type { NumberOption } from "../../project/options.ts";
import type { AnalysisContext } from "../analysis.ts";
import { note, paragraph, warning } from "../compose.ts";
import type { Block } from "../section.ts";
import { unlessRefused } from "../topic.ts";

export const TOLERANCE: NumberOption<null> = {
  kind: "number",
  key: "tolerance",
  label: say("Tolerance"),
  help: say("For a gauge study: the upper limit of the specification less its lower limit."),
  default: null,
  min: 0,
};

/** The fewest distinct categories with which a gauge can follow a process. */
const FEWEST_CATEGORIES = 5;

export const gaugeOf = async (context: AnalysisContext): Promise<GaugeColumns | null> =>
  context.has("variances") || context.has("strata") ? gaugeIn(context.engine, context.project, context) : null;

/** Throws Refusal where the model is not a gauge study's. */
export async function gaugeStudyOf(context: AnalysisContext): Promise<GaugeStudy> {
  const columns = await gaugeOf(context);
  const stated = columns ? gaugeNames(columns) : [...context.get(GAUGE)];
  return context.call("gauge", { model: context.model, stated, tolerance: context.get(TOLERANCE) });
}

export const componentOf = ({ components }: GaugeStudy, wanted: GaugeSource) =>
  components.find(({ source }) => source === wanted);

const asShare = (percent: number | null | undefined, explain: string) =>
  figure((percent ?? 0) / 100, "percent", explain);

function verdicts(study: GaugeStudy): Text[] {
  const gauge = componentOf(study, "gauge");
  const categories = gauge?.categories ?? 0;
  const forProcess = say(
    `{verdict, select, acceptable {The gauge is good enough} marginal {The gauge is marginal} other {The gauge is not good
    enough}} for telling these parts apart: its spread is {share} of the total, and it can sort them into {categories}
    {count, plural, one {distinct category} other {distinct categories}}.`,
    {
      verdict: study.for_process,
      share: asShare(gauge?.study_percent, "study_share"),
      categories: figure(categories, "df", "categories"),
      count: categories,
    },
  );
  const forTolerance =
    study.for_tolerance &&
    say(
      `For passing or failing parts it is {verdict, select, acceptable {good enough} marginal {marginal} other {not good
      enough}}: its spread takes up {share} of the tolerance.`,
      { verdict: study.for_tolerance, share: asShare(gauge?.tolerance_percent, "tolerance_share") },
    );
  return [forProcess, forTolerance ?? ""].filter(Boolean);
}

/** Where most of the error comes from, and what to do about it. */
function mainSource(study: GaugeStudy): Text {
  const varianceOf = (source: GaugeSource) => componentOf(study, source)?.variance ?? 0;
  const isFine = study.for_process === "acceptable" && (study.for_tolerance ?? "acceptable") === "acceptable";
  if (isFine || !study.columns.operators) return "";
  if (varianceOf("repeatability") >= varianceOf("reproducibility"))
    return say("Most of the error is in repeating a reading, so look to the instrument and to how the part is held.");
  return varianceOf("interaction") > varianceOf("operators")
    ? say(
        "Most of the error comes from operators who disagree over some parts, so find what makes those hard to measure.",
      )
    : say(
        "Most of the error comes from differences between operators, so agree on one way to measure, and train for it.",
      );
}

/** What takes the place of the conclusion. Null for any other design. */
export async function gaugeVerdict(context: AnalysisContext): Promise<Block[] | null> {
  if (!(await gaugeOf(context))) return null;
  const study = await unlessRefused(gaugeStudyOf(context));
  if (study instanceof Refusal) return [warning(study.text)];
  const size = say("One reading of {y} has an error with a standard deviation of {sd}.", {
    y: name(context.overview.response),
    sd: figure(componentOf(study, "gauge")?.sd, { digits: 3 }, "gauge_sd"),
  });
  const rule = say(
    "By the usual rule, a share under 10% is good and one over 30% is not, and there should be at least {count} categories.",
    { count: FEWEST_CATEGORIES },
  );
  return [
    ...verdicts(study).map((text): Block => ({ kind: "paragraph", lead: true, text })),
    paragraph(sentences(size, mainSource(study), rule)),
    ...study.notes.map(note),
  ];
}

/** For Methods. */
export async function gaugeMethods(context: AnalysisContext): Promise<Text> {
  const columns = await gaugeOf(context);
  if (!columns) return "";
  const { operators, is_nested } = columns;
  return sentences(
    operators === ""
      ? say("The gauge's variance was that of repeated readings of one part.")
      : is_nested
        ? say("The gauge's variance was the sum of the components for repeated readings and for operators.")
        : say(
            "The gauge's variance was the sum of the components for repeated readings, for operators and for their interaction with parts.",
          ),
    say("The components were estimated by REML, and each spread was taken as six standard deviations."),
  );
}
