import { type PowerStudy, Refusal } from "../../../engine/engine.ts";
import { figure, name, say, sentences, termLabel } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import {
  type ListOption,
  type NumberOption,
  parseOption,
  type SwitchOption,
  type TextOption,
} from "../../../project/options.ts";
import { POWER_MODEL } from "../../../project/wishes.ts";
import { figures, figureTable, words } from "../../blocks/figure-table.ts";
import { note, paragraph, precisionFor } from "../../compose.ts";
import { hasEffects, type PlanContext, type PlanTopic } from "../../planning.ts";
import type { Block } from "../../section.ts";
import {
  changeAxis,
  DISTRIBUTION,
  detectableColumns,
  OUTCOME_OPTIONS,
  outcomeCautions,
  outcomeChance,
  outcomeControls,
  outcomeOf,
  outcomeTableNotes,
  refuseIdleFlags,
  type TermPower,
  trialsInstead,
  unitOf,
} from "./power-outcome.ts";

const number = <Default extends number | null>(key: string, label: Text, help: Text, usual: Default) =>
  ({ kind: "number", key, label, help, default: usual, min: 0 }) as NumberOption<Default>;
const percentage = (key: string, label: Text, help: Text, usual: number, max: number) => ({
  ...number(key, label, help, usual),
  max,
  percent: true,
});

const DIFFERENCE = number<number>(
  "difference",
  say("Difference worth finding"),
  say("The smallest difference between two means that matters."),
  2,
);
const SD = number<number>(
  "sd",
  say("Standard deviation"),
  say("That of single runs under one treatment, within a block."),
  1,
);
const BLOCK_SD = number(
  "block-sd",
  say("Extra SD between whole plots"),
  say("Between whole plots or blocks, over and above that of single runs. By default the same."),
  null,
);
const GAUGE_SD = number(
  "gauge-sd",
  say("SD of the gauge"),
  say("That of one reading, from a gauge study. Give it only if the standard deviation above leaves it out."),
  null,
);
const READINGS: NumberOption<number> = {
  ...number("gauge-readings", say("Readings of each run"), say("How many readings of the gauge are averaged."), 1),
  min: 1,
  max: 1000,
  whole: true,
};
const ALPHA = percentage(
  "alpha",
  say("Level of the test, %"),
  say("The chance of a false finding, in per cent."),
  5,
  50,
);
const POWER = percentage(
  "power",
  say("Power wanted, %"),
  say("The wanted chance of finding the difference, in per cent."),
  80,
  99.99,
);
const ONE_SIDED: SwitchOption = {
  kind: "switch",
  key: "one-sided",
  label: say("One-sided test"),
  help: say("For terms of 1 df, such as the difference of two groups: a t test that looks one way only."),
  default: false,
};
const POWER_TERM: TextOption = {
  kind: "text",
  key: "power-term",
  label: say("Curves for"),
  help: say("The term whose power curves to draw."),
  default: "",
};
const TRUE_MEANS: ListOption = {
  kind: "list",
  key: "true-means",
  hasNumbers: true,
  label: say("Or its true means"),
  help: say("A mean for each level of that term, in place of the difference."),
  default: [],
};

const ANY_NUMBER = { ...DIFFERENCE, min: undefined };

const isMeasured = ({ scale }: PowerStudy) => scale.kind === "measurement";

/** The terms that were set in place of the plan's own; "" when there are none, or they were set for other factors. */
async function termsOf({ get, engine, plan, insisted }: PlanContext) {
  const treatments = get(POWER_MODEL);
  if (!treatments || POWER_MODEL.key in insisted) return treatments;
  const [named = []] = await engine.call("mentioned_columns", { formulas: [treatments] });
  const suits = named.length === plan.factors.length && plan.factors.every((factor) => named.includes(factor.name));
  return suits ? treatments : "";
}

async function studyOf(context: PlanContext) {
  const { call, plan, get } = context;
  refuseIdleFlags(context, [DIFFERENCE, SD, BLOCK_SD, GAUGE_SD, READINGS]);
  // What was set for a measurement lies idle for a count or a proportion, even if it is at fault.
  const sizes = get(DISTRIBUTION) === "normal" && {
    difference: get(DIFFERENCE),
    sd: get(SD),
    block_sd: get(BLOCK_SD),
    gauge_sd: get(GAUGE_SD) ?? 0,
    readings: get(READINGS),
  };
  return call("power", {
    model: { ...plan.model, treatments: (await termsOf(context)) || plan.model.treatments, response: "" },
    options: {
      ...sizes,
      outcome: outcomeOf(context),
      alpha: get(ALPHA) / 100,
      one_sided: get(ONE_SIDED),
      power: get(POWER) / 100,
      term: get(POWER_TERM),
      means: get(TRUE_MEANS)
        .flatMap((item) => item.split(";"))
        .map((typed) => Number(parseOption(ANY_NUMBER, typed, say("A true mean"))) / unitOf(context)),
    },
  });
}

const replicatesInWords = ({ copies }: PowerStudy, count: number) =>
  copies
    ? say("{count, plural, one {# copy} other {# copies}} of the plan", { count })
    : say("{count, plural, one {# replicate} other {# replicates}}", { count });

function answer(context: PlanContext, study: PowerStudy): Block {
  const { get } = context;
  const own = study.terms.find((each) => each.term.id === study.term.id);
  const tested = name(termLabel(study.term));
  const sd = get(GAUGE_SD) ? figure(study.run_sd, { digits: 3 }, "given") : figure(get(SD), "exact", "given");
  const stated = { chance: figure(own?.power, "percent", "power"), tested, sd };
  const now =
    own?.power == null
      ? say("As it stands, the plan leaves no error to test {tested} against.", { tested })
      : !isMeasured(study)
        ? outcomeChance(context, study, own.power, get(TRUE_MEANS).length > 0)
        : get(TRUE_MEANS).length
          ? say(
              `This plan has a {chance} chance of finding these differences in {tested}, if the standard deviation is
            {sd}.`,
              stated,
            )
          : say(
              `This plan has a {chance} chance of finding a difference of {difference} in {tested}, if the standard
            deviation is {sd}.`,
              { ...stated, difference: figure(get(DIFFERENCE), "exact", "given") },
            );
  if (!own?.replicates) return paragraph(now);
  const wanted = { power: get(POWER), replicates: replicatesInWords(study, own.replicates) };
  const needed = own.runs
    ? say("A chance of {power}% takes {replicates}, or {runs, plural, one {# run} other {# runs}}.", {
        ...wanted,
        runs: own.runs,
      })
    : say("A chance of {power}% takes {replicates}.", wanted);
  return paragraph(sentences(now, needed, trialsInstead(study, own)));
}

function curves(context: PlanContext, study: PowerStudy): Block[] {
  const { get } = context;
  if (study.by_difference.length === 0) return [];
  const tested = termLabel(study.term);
  const chart = (
    { x, title, description }: Record<"x" | "title" | "description", Text>,
    all: PowerStudy["by_difference"],
    at: number,
    whole: boolean,
  ): Block[] => {
    const lines = all.map((curve) => ({
      label: whole ? "" : replicatesInWords(study, curve.replicates),
      x: curve.x,
      y: curve.power,
    }));
    return [
      {
        kind: "chart",
        chart: {
          type: "curves",
          data: { x, y: say("Power"), curves: lines, guides: { x: at, y: get(POWER) / 100 }, yDomain: [0, 1], whole },
        },
        title,
        description,
      },
    ];
  };
  const byReplicates = chart(
    study.copies
      ? {
          x: say("Copies of the plan"),
          title: say("Power by copies of the plan"),
          description: say("The chance of a significant result for {tested} rises with the copies of the plan.", {
            tested,
          }),
        }
      : {
          x: say("Replicates"),
          title: say("Power by replicates"),
          description: say("The chance of a significant result for {tested} rises with the replicates.", { tested }),
        },
    [study.by_replicates],
    study.replicates,
    true,
  );
  const byDifference = chart(
    {
      x: isMeasured(study) ? say("Difference") : changeAxis(study),
      title: say("Power by difference"),
      description: say("The chance of a significant result for {tested} rises with the difference.", { tested }),
    },
    study.by_difference.map((curve) => ({ ...curve, x: curve.x.map((change) => change * unitOf(context)) })),
    Math.abs(study.scale.treated - study.scale.control) * unitOf(context),
    false,
  );
  return [{ kind: "beside", parts: [byDifference, byReplicates] }];
}

export const powerTopic: PlanTopic = {
  id: "power",
  title: say("Power and size"),
  summary: say("What can this plan find, and how many replicates are enough?"),
  placement: "demand",
  options: [
    DISTRIBUTION,
    DIFFERENCE,
    SD,
    BLOCK_SD,
    GAUGE_SD,
    READINGS,
    ...OUTCOME_OPTIONS,
    ALPHA,
    ONE_SIDED,
    POWER,
    POWER_MODEL,
    POWER_TERM,
    TRUE_MEANS,
  ],
  applies: ({ plan }) => hasEffects(plan),
  json: async (context) => ({ power: (await studyOf(context)).terms }),
  async build(context) {
    const { control, get } = context;
    const study = await studyOf(context);
    if (study.terms.every(({ noncentrality }) => noncentrality === null)) {
      throw new Refusal(
        say("This plan cannot estimate its terms apart from each other, so they have no power. Choose a larger plan."),
      );
    }
    const terms = await termsOf(context);
    const choices = study.terms.map((each) => ({ value: each.term.id, label: termLabel(each.term) }));
    const table = figureTable(
      study.terms,
      [
        words(say("Term"), (each) => termLabel(each.term)),
        figures(say("df"), ({ df }) => df, "df", "df"),
        figures(say("Error df"), ({ error_df }) => (Number.isFinite(error_df) ? error_df : null), "df", "error_df"),
        figures(say("Power"), ({ power }) => power, "percent", "power"),
        ...(isMeasured(study)
          ? [
              figures(
                say("Smallest difference found"),
                ({ detectable }: TermPower) => detectable,
                precisionFor(
                  study.terms.map(({ detectable }) => detectable),
                  3,
                ),
                "detectable",
              ),
            ]
          : detectableColumns(study)),
        figures(
          study.copies ? say("Copies needed") : say("Replicates needed"),
          ({ replicates }) => replicates,
          "df",
          "replicates",
        ),
        figures(say("Runs"), ({ runs }) => runs, "df", "runs"),
        figures(say("Or trials in a run"), ({ trials }) => trials, "df", "trials_needed"),
      ],
      {
        notes: [
          ...(isMeasured(study)
            ? [
                say(
                  `The last columns are for a <power>power</power> of {wanted}%. For a main effect the difference is between
            two means, with the others placed so as to be hardest to find. For an interaction it is half a difference
            of differences, and for a slope it is from one corner of the plan to the other.`,
                  { wanted: get(POWER) },
                ),
              ]
            : outcomeTableNotes(study, get(POWER))),
          ...(isMeasured(study) && get(GAUGE_SD)
            ? [say("The standard deviation of a run is that of the process and of the gauge together.")]
            : []),
          ...(terms ? [say("The terms are {terms}, and all others are taken as noise.", { terms: name(terms) })] : []),
          ...(get(ONE_SIDED) ? [say("The tests of 1 df are one-sided.")] : []),
        ],
      },
    );
    const upper = study.upper_strata.length > 0;
    const blocks: Block[] = [
      {
        kind: "controls",
        controls: [
          control(DISTRIBUTION),
          ...(isMeasured(study)
            ? [DIFFERENCE, SD, ...(upper ? [BLOCK_SD] : []), GAUGE_SD, ...(get(GAUGE_SD) ? [READINGS] : [])].map(
                (option) => control(option),
              )
            : outcomeControls(context, study)),
          control(ALPHA),
          control(POWER),
          ...(study.terms.some(({ df }) => df === 1) ? [control(ONE_SIDED)] : []),
        ],
      },
      answer(context, study),
      table,
      ...(isMeasured(study) ? [] : outcomeCautions(context, study)),
      ...(isMeasured(study) && upper && get(BLOCK_SD) === null
        ? [
            note(
              say(
                `Terms on whole plots or blocks assume that those vary, over and above their runs, by as much as
                single runs do.`,
              ),
            ),
          ]
        : []),
      {
        kind: "controls",
        controls: [
          ...(choices.length > 1 ? [control(POWER_TERM, { choices, value: study.term.id })] : []),
          control(TRUE_MEANS),
          ...(context.plan.factors.length > 1 ? [control(POWER_MODEL, { value: terms })] : []),
        ],
      },
      ...curves(context, study),
    ];
    return [{ id: "power", title: say("Power and size"), blocks }];
  },
};
