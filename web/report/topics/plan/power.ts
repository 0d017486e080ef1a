import { type PowerStudy, Refusal } from "../../../engine/engine.ts";
import { figure, name, term, termLabel } from "../../../language/say.ts";
import { type ListOption, type NumberOption, parseOption, type TextOption } from "../../../project/options.ts";
import { expectedSquaresTable } from "../../blocks/expected-squares.ts";
import { figures, figureTable, words } from "../../blocks/figure-table.ts";
import { counted, note, paragraph, precisionFor, text } from "../../compose.ts";
import type { PlanContext, PlanTopic } from "../../planning.ts";
import type { Block } from "../../section.ts";

const number = <Default extends number | null>(
  key: string,
  label: string,
  help: string,
  usual: Default,
  max?: number,
) => ({ kind: "number", key, label, help, default: usual, min: 0, max }) as NumberOption<Default>;

const DIFFERENCE = number<number>(
  "difference",
  "Difference worth finding",
  "The smallest difference between two means that matters.",
  2,
);
const SD = number<number>("sd", "Standard deviation", "That of single runs under one treatment, within a block.", 1);
const BLOCK_SD = number(
  "block-sd",
  "Extra SD between whole plots",
  "Between whole plots or blocks, over and above --sd. By default the same.",
  null,
);
const ALPHA = number<number>("alpha", "Level of the test, %", "The chance of a false finding, in per cent.", 5, 50);
const POWER = number<number>(
  "power",
  "Power wanted, %",
  "The wanted chance of finding the difference, in per cent.",
  80,
  99.99,
);
const POWER_TERM: TextOption = {
  kind: "text",
  key: "power-term",
  label: "Curves for",
  help: "The term whose power curves to draw.",
  default: "",
};
const TRUE_MEANS: ListOption = {
  kind: "list",
  key: "true-means",
  label: "Or its true means",
  help: "A mean for each level of that term, in place of the difference.",
  default: [],
};

const ANY_NUMBER = { ...DIFFERENCE, min: undefined };

const studyOf = ({ call, plan, get }: PlanContext) =>
  call("power", {
    model: { ...plan.model, response: "" },
    options: {
      difference: get(DIFFERENCE),
      sd: get(SD),
      block_sd: get(BLOCK_SD),
      alpha: get(ALPHA) / 100,
      power: get(POWER) / 100,
      term: get(POWER_TERM),
      means: get(TRUE_MEANS).map((typed) => Number(parseOption(ANY_NUMBER, typed, "A true mean"))),
    },
  });

const replicatesInWords = ({ copies }: PowerStudy, count: number) =>
  copies ? counted(count, "copy of the plan", "copies of the plan") : counted(count, "replicate");

function answer({ get }: PlanContext, study: PowerStudy): Block {
  const own = study.terms.find((each) => each.term.id === study.term.id);
  const what = get(TRUE_MEANS).length
    ? "these differences"
    : text`a difference of ${figure(get(DIFFERENCE), "exact", "given")}`;
  const now =
    own?.power == null
      ? text`As it stands, the plan leaves no error to test ${name(termLabel(study.term))} against.`
      : text`This plan has a ${figure(own.power, "percent", "power")} chance of finding ${what} in ${name(termLabel(study.term))}, if the standard deviation is ${figure(get(SD), "exact", "given")}.`;
  const needed = own?.replicates
    ? ` A chance of ${get(POWER)}% takes ${replicatesInWords(study, own.replicates)}${own.runs ? `, or ${counted(own.runs, "run")}` : ""}.`
    : "";
  return paragraph([now, needed]);
}

function curves({ get }: PlanContext, study: PowerStudy): Block[] {
  if (study.by_difference.length === 0) return [];
  const chart = (x: string, all: PowerStudy["by_difference"], at: number, whole: boolean): Block[] => {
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
          data: { x, y: "Power", curves: lines, guides: { x: at, y: get(POWER) / 100 }, yDomain: [0, 1], whole },
        },
        title: `Power by ${x.toLowerCase()}`,
        description: `The chance of a significant result for ${termLabel(study.term)} rises with the ${x.toLowerCase()}.`,
      },
    ];
  };
  const byReplicates = chart(
    study.copies ? "Copies of the plan" : "Replicates",
    [study.by_replicates],
    study.replicates,
    true,
  );
  return [{ kind: "beside", parts: [chart("Difference", study.by_difference, get(DIFFERENCE), false), byReplicates] }];
}

export const powerTopic: PlanTopic = {
  id: "power",
  title: "Power and size",
  summary: "What can this plan find, and how many replicates are enough?",
  placement: "demand",
  options: [DIFFERENCE, SD, BLOCK_SD, ALPHA, POWER, POWER_TERM, TRUE_MEANS],
  applies: ({ plan }) => !["", "1"].includes(plan.model.treatments),
  json: async (context) => ({ power: (await studyOf(context)).terms }),
  async build(context) {
    const { control, get } = context;
    const study = await studyOf(context);
    if (study.terms.every(({ noncentrality }) => noncentrality === null)) {
      throw new Refusal(
        "This plan cannot estimate its terms apart from each other, so they have no power. Choose a larger plan.",
      );
    }
    const choices = study.terms.map((each) => ({ value: each.term.id, label: termLabel(each.term) }));
    const table = figureTable(
      study.terms,
      [
        words("Term", (each) => termLabel(each.term)),
        figures("df", ({ df }) => df, "df", "df"),
        figures("Error df", ({ error_df }) => error_df, "df", "error_df"),
        figures("Power", ({ power }) => power, "percent", "power"),
        figures(
          "Smallest difference found",
          ({ detectable }) => detectable,
          precisionFor(
            study.terms.map(({ detectable }) => detectable),
            3,
          ),
          "detectable",
        ),
        figures(
          study.copies ? "Copies needed" : "Replicates needed",
          ({ replicates }) => replicates,
          "df",
          "replicates",
        ),
        figures("Runs", ({ runs }) => runs, "df", "runs"),
      ],
      {
        notes: [
          text`The last columns are for a ${term("power", "power")} of ${get(POWER)}%. For a main effect the difference is between two means, with the others placed so as to be hardest to find. For an interaction it is half a difference of differences, and for a slope it is from one corner of the plan to the other.`,
        ],
      },
    );
    const upper = study.upper_strata.length > 0;
    const blocks: Block[] = [
      {
        kind: "controls",
        controls: [DIFFERENCE, SD, ...(upper ? [BLOCK_SD] : []), ALPHA, POWER].map((option) => control(option)),
      },
      answer(context, study),
      table,
      ...(upper && get(BLOCK_SD) === null
        ? [
            note(
              "Terms on whole plots or blocks assume that those vary, over and above their runs, by as much as single runs do.",
            ),
          ]
        : []),
      {
        kind: "controls",
        controls: [
          ...(choices.length > 1 ? [control(POWER_TERM, { choices, value: study.term.id })] : []),
          control(TRUE_MEANS),
        ],
      },
      ...curves(context, study),
    ];
    return [{ id: "power", title: "Power and size", blocks }];
  },
};

const expectationsOf = ({ call, plan }: PlanContext) =>
  call("expected_squares", { model: { ...plan.model, response: "" } });

export const planExpectationsTopic: PlanTopic = {
  id: "expected-squares",
  title: "Expected mean squares",
  summary: "Why each term has the error that it has",
  placement: "demand",
  applies: ({ plan }) => plan.model.blocks !== "" || plan.model.random.length > 0,
  json: async (context) => ({ expected_squares: (await expectationsOf(context)).lines }),
  async build(context) {
    const found = await expectationsOf(context);
    const block = found.balanced
      ? expectedSquaresTable(found)
      : note("The plan is not orthogonal, so its mean squares have no simple expectations.");
    return [{ id: "expected-squares", title: "Expected mean squares", blocks: [block] }];
  },
};
