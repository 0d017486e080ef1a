// The part of "Power and size" that depends on what is measured: its options, and the words for a count or a proportion.

import { type PowerStudy, Refusal, type RequestOf } from "../../../engine/engine.ts";
import { figure, name, say, sentences, termLabel } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import type { ChoiceOption, NumberOption, Option } from "../../../project/options.ts";
import { figures, type TableColumn } from "../../blocks/figure-table.ts";
import { note, precisionFor, warning } from "../../compose.ts";
import type { PlanContext } from "../../planning.ts";
import type { Block, Control } from "../../section.ts";

export type TermPower = PowerStudy["terms"][number];

export const DISTRIBUTION: ChoiceOption<"normal" | "poisson" | "binomial"> = {
  kind: "choice",
  key: "distribution",
  label: say("Each run gives"),
  help: say("What is measured, which decides the test that the analysis will use."),
  choices: [
    { value: "normal", label: say("A measurement") },
    { value: "poisson", label: say("A count") },
    { value: "binomial", label: say("A proportion") },
  ],
  default: "normal",
};

const guess = (key: string, label: Text, help: Text): NumberOption => ({
  kind: "number",
  key,
  label,
  help,
  default: null,
  min: 0,
  percent: true,
});

const CONTROL_MEAN = guess(
  "control-mean",
  say("Control count"),
  say("The mean count in a run of the control, or its proportion in per cent."),
);
const TREATED_MEAN = guess(
  "treated-mean",
  say("Treated count"),
  say("The nearest mean count, or proportion in per cent, that you would want to tell from the control's."),
);
const OUT_OF: NumberOption<number> = {
  kind: "number",
  key: "out-of",
  label: say("Trials in each run"),
  help: say("For a proportion, such as the seeds in a dish. With 1, each run gives a single yes or no."),
  default: 1,
  min: 1,
  max: 1_000_000,
  whole: true,
};
const DISPERSION = guess(
  "dispersion",
  say("Dispersion"),
  say("How many times the Poisson or binomial variance the runs have. By default 2."),
);
const BLOCK_CV: NumberOption<number> = {
  kind: "number",
  key: "block-cv",
  label: say("CV between whole plots, %"),
  help: say("How much whole plots or blocks differ in their mean count, or in their odds, in per cent."),
  default: 25,
  percent: true,
  min: 0,
  max: 1000,
};

export const OUTCOME_OPTIONS = [CONTROL_MEAN, TREATED_MEAN, OUT_OF, DISPERSION, BLOCK_CV];

/** Proportions are typed and shown in per cent. */
export const unitOf = ({ get }: PlanContext) => (get(DISTRIBUTION) === "binomial" ? 100 : 1);

/** The page keeps a setting for another kind of response idle, but a flag must not be passed over in silence. */
export function refuseIdleFlags({ get, insisted }: PlanContext, ofMeasurements: readonly Option[]): void {
  const given = (options: readonly Option[]) => options.find(({ key }) => key in insisted)?.key;
  const kind = get(DISTRIBUTION);
  if (kind !== "binomial" && given([OUT_OF]))
    throw new Refusal(say("--out-of is for a proportion. Give --distribution binomial, or leave it out."));
  const key = given(kind === "normal" ? OUTCOME_OPTIONS : ofMeasurements);
  if (!key) return;
  throw new Refusal(
    kind === "normal"
      ? say("--{key} is for a count or a proportion. Give --distribution poisson or binomial.", { key })
      : say("--{key} is for a measurement. Give --control-mean, --treated-mean, --dispersion or --block-cv instead.", {
          key,
        }),
  );
}

export function outcomeOf(context: PlanContext): NonNullable<RequestOf<"power">["options"]>["outcome"] {
  const { get, insisted } = context;
  const kind = ({ normal: "measurement", poisson: "count", binomial: "proportion" } as const)[get(DISTRIBUTION)];
  const mean = (typed: number | null) => (typed === null ? null : typed / unitOf(context));
  const isIdle = kind === "proportion" && get(OUT_OF) === 1 && !(DISPERSION.key in insisted);
  return {
    kind,
    control: mean(get(CONTROL_MEAN)),
    treated: mean(get(TREATED_MEAN)),
    trials: get(OUT_OF),
    dispersion: isIdle ? null : get(DISPERSION),
    block_cv: get(BLOCK_CV) / 100,
  };
}

const isCount = ({ scale }: PowerStudy) => scale.kind === "count";
const isYesOrNo = ({ scale }: PowerStudy) => scale.kind === "proportion" && scale.trials === 1;
const asTyped = (context: PlanContext, mean: number) => Number((mean * unitOf(context)).toPrecision(12));

export function outcomeControls(context: PlanContext, study: PowerStudy): Control[] {
  const { control } = context;
  const { scale } = study;
  const mean = (option: Option, inPerCent: Text, value: number) =>
    control(isCount(study) ? option : { ...option, label: inPerCent }, { value: asTyped(context, value) });
  return [
    mean(CONTROL_MEAN, say("Control, %"), scale.control),
    mean(TREATED_MEAN, say("Treated, %"), scale.treated),
    ...(isCount(study) ? [] : [control(OUT_OF)]),
    ...(isYesOrNo(study) ? [] : [control(DISPERSION, { value: scale.dispersion })]),
    ...(study.upper_strata.length ? [control(BLOCK_CV)] : []),
  ];
}

/** `isStated` when true means stand in place of the change. */
export function outcomeChance(context: PlanContext, study: PowerStudy, power: number, isStated: boolean): Text {
  const { control, treated, trials, dispersion } = study.scale;
  const given = (value: number) => figure(value, "exact", "given");
  const values = { chance: figure(power, "percent", "power"), tested: name(termLabel(study.term)) };
  const change = { ...values, from: given(asTyped(context, control)), to: given(asTyped(context, treated)) };
  return sentences(
    isStated
      ? say("This plan has about a {chance} chance of finding these differences in {tested}.", values)
      : isCount(study)
        ? say("This plan has about a {chance} chance of finding a change from {from} to {to} in {tested}.", change)
        : say("This plan has about a {chance} chance of finding a change from {from}% to {to}% in {tested}.", change),
    isCount(study)
      ? say("That is with a dispersion of {dispersion}.", { dispersion: given(dispersion) })
      : isYesOrNo(study)
        ? say("That is with a single yes or no from each run.")
        : say("That is with {trials} trials in each run and a dispersion of {dispersion}.", {
            trials,
            dispersion: given(dispersion),
          }),
  );
}

export function trialsInstead({ scale }: PowerStudy, { trials, power }: TermPower): Text {
  if (scale.kind !== "proportion" || power === null) return "";
  return trials
    ? say("With the runs as they are, it takes {trials, plural, one {# trial} other {# trials}} in each.", { trials })
    : say("More trials alone would not do, because the runs themselves differ too much.");
}

export const changeAxis = (study: PowerStudy): Text =>
  study.scale.treated > study.scale.control
    ? isCount(study)
      ? say("Rise in the count")
      : say("Rise, percentage points")
    : isCount(study)
      ? say("Fall in the count")
      : say("Fall, percentage points");

export function detectableColumns(study: PowerStudy): TableColumn<TermPower>[] {
  const { control, treated } = study.scale;
  const heading = treated > control ? say("Finds a rise to") : say("Finds a fall to");
  const mean = ({ detectable_mean }: TermPower) => detectable_mean;
  if (!isCount(study)) return [figures(heading, mean, "even_percent", "detectable_mean")];
  const precision = precisionFor(study.terms.map(({ detectable }) => detectable));
  const ratio = ({ detectable_mean }: TermPower) => detectable_mean && detectable_mean / control;
  return [
    figures(heading, mean, precision, "detectable_mean"),
    figures(say("Ratio"), ratio, { decimals: 2 }, "detectable_mean"),
  ];
}

export function outcomeTableNotes(study: PowerStudy, wanted: number): Text[] {
  const isMixed = study.upper_strata.length > 0;
  return [
    sentences(
      say(
        `The last columns are for a <power>power</power> of {wanted}%. For a main effect the change is between two
        means, with the others placed so as to be hardest to find. For an interaction it is a change that another
        factor reverses, and for a slope it is from one corner of the plan to the other.`,
        { wanted },
      ),
      study.terms.some(({ power, detectable }) => power !== null && detectable === null)
        ? say("Where no change is shown, even the largest possible one has less power than that.")
        : "",
    ),
    isMixed
      ? say("The figures are approximate, for Kenward and Roger's F tests after a fit by pseudo-likelihood.")
      : isYesOrNo(study)
        ? say("The figures are approximate, for the chi-square tests of an analysis of deviance.")
        : say("The figures are approximate, for the F tests of an analysis of deviance."),
  ];
}

export function outcomeCautions(context: PlanContext, study: PowerStudy): Block[] {
  const { control, treated } = study.scale;
  const [low, high] = study.block_range.map((mean) => figure(mean * unitOf(context), { digits: 2 }, "given"));
  const range = { cv: context.get(BLOCK_CV), low: low ?? "", high: high ?? "" };
  const said: (Block | false)[] = [
    !isCount(study) &&
      Math.max(control, treated) < 0.01 &&
      warning(say("Both proportions are under 1%. They are read in per cent, so for six in ten give 60.")),
    study.is_sparse &&
      warning(
        isCount(study)
          ? say(
              `A treatment expects a count of under 5 in all its runs together, so these figures are rough. Count over
              a larger area or a longer time, or add replicates.`,
            )
          : say(
              `A treatment expects fewer than 5 of yes, or of no, in all its runs together, so these figures are rough.
              Add trials or replicates.`,
            ),
      ),
    study.has_small_blocks &&
      warning(
        say(
          `Single yes-or-no results in blocks of fewer than five need a randomization test, which may have less power
          than this. Put several trials in each run if you can.`,
        ),
      ),
    context.get(DISPERSION) === null &&
      !isYesOrNo(study) &&
      note(
        say(
          `A dispersion of 1 is pure chance. Real runs mostly vary more, and the analysis allows for that, so
          {dispersion} is assumed. Take your own from an earlier experiment if you can: insects and weeds often give 5
          or more.`,
          { dispersion: study.scale.dispersion },
        ),
      ),
    study.upper_strata.length > 0 &&
      note(
        isCount(study)
          ? say(
              "With a CV of {cv}%, two in three whole plots or blocks of the control have a true mean from {low} to {high}.",
              range,
            )
          : say(
              `With a CV of {cv}% in the odds, two in three whole plots or blocks of the control have a true proportion
              from {low}% to {high}%.`,
              range,
            ),
      ),
  ];
  return said.flatMap((each) => each || []);
}
