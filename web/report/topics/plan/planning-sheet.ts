import { type GuessedResponses, Refusal, type TermName } from "../../../engine/engine.ts";
import { eitherOf, figure, listed, name, say, termLabel } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import { HARD_TO_CHANGE, MEASURE, SUSPECTED } from "../../../project/wishes.ts";
import {
  BACKGROUND,
  ERROR_SOURCE,
  errorStatement,
  expectationsOf,
  factorsTable,
  INFLUENCE,
  matrixOf,
  OBJECTIVE,
  runsTable,
  statements,
} from "../../blocks/planning-record.ts";
import { fold, paragraph, warning } from "../../compose.ts";
import type { PlanContext, PlanTopic } from "../../planning.ts";
import type { Block } from "../../section.ts";

const title = say("Planning sheet");

function requireKnownCells({ get, plan }: PlanContext): void {
  const cells = get(MEASURE).flatMap((response) => plan.factors.map((factor) => `${response}:${factor.name}=`));
  const stray = get(INFLUENCE).find((item) => !cells.some((cell) => item.startsWith(cell)));
  if (stray) {
    throw new Refusal(
      say('The influence "{stray}" cannot be read. Name a response that you will measure and a factor: {example}.', {
        stray,
        example: `${cells[0]}+`,
      }),
    );
  }
}

/** "−4 (1 run), 0 (6 runs) and 4 (1 run)", or the range of many values. */
function spreadInWords(values: readonly number[]): Text {
  const rounded = values.map((value) => Math.round(value * 1e9) / 1e9 + 0);
  const distinct = [...new Set(rounded)].sort((a, b) => a - b);
  const shown = (value?: number) =>
    figure(value, distinct.every(Number.isInteger) ? "exact" : { digits: 3 }, "expected");
  if (distinct.length > 5)
    return say("amounts from {least} to {most}", { least: shown(distinct[0]), most: shown(distinct.at(-1)) });
  return listed(
    distinct.map((value) =>
      say("{amount} ({runs, plural, one {# run} other {# runs}})", {
        amount: shown(value),
        runs: rounded.filter((each) => each === value).length,
      }),
    ),
  );
}

function foretold({ plan, project }: PlanContext, response: string, found: GuessedResponses): Block[] {
  const own = paragraph(
    say("By your guesses, {response} will depart from its middle by {amounts}.", {
      response: name(response),
      amounts: spreadInWords(found.expected),
    }),
  );
  if (!found.reversed || plan.kind !== "fraction") return [own];
  const words = say(
    `With the levels of {factor} exchanged, which gives another fraction with the same aliases up to sign, it would be
    {amounts}. Prefer that one: a few extreme runs look like bad values, and may be hard to make.`,
    { factor: name(found.reversed), amounts: spreadInWords(found.expected_then) },
  );
  const canExchange = project.draft?.kind === plan.kind;
  const options = { generators: found.generators_then, clear: "", estimate: "" };
  const action = { label: say("Use the other fraction"), change: { type: "draft", options } } as const;
  return [
    own,
    { kind: "note", level: "hint", text: words, blocks: canExchange ? [{ kind: "actions", actions: [action] }] : [] },
  ];
}

/** Where what the user has said does not suit the plan. */
async function mismatches({ call, get, plan }: PlanContext): Promise<Block[]> {
  const names = plan.factors.map((factor) => factor.name);
  const { terms, error_df } = await call("economy", { model: { ...plan.model, response: "" }, factors: names });
  const reset = get(HARD_TO_CHANGE).filter((factor) =>
    terms.some(({ term, stratum }) => term.id === factor && stratum.id === "units"),
  );
  const pairs = get(SUSPECTED)
    .split(",")
    .flatMap((pair) => pair.trim() || []);
  const key = ({ factors }: TermName) => JSON.stringify(factors.toSorted());
  const suspected = await call("read_terms", { model: plan.model, typed: pairs });
  const lacking = suspected.filter((pair) => !terms.some(({ term }) => key(term) === key(pair))).map(termLabel);
  const said: (Text | false)[] = [
    reset.length > 0 &&
      plan.kind !== "trend-robust" &&
      say("This plan resets {factors} for every run. If that cannot be done, choose a split plot.", {
        factors: listed(reset.map(name)),
      }),
    lacking.length > 0 &&
      say(
        `The plan's model has no term of its own for {terms}. Check the names, and see under the aliases what it would
        be mixed with.`,
        { terms: eitherOf(lacking.map(name)) },
      ),
    get(BACKGROUND) !== "" &&
      plan.model.blocks === "" &&
      say(
        `The plan has no blocks, so background variables will swell the error. Block on those that you can group by,
        hold others fixed, and record the rest.`,
      ),
    get(ERROR_SOURCE) === "plan" &&
      error_df <= 8 &&
      say("The plan leaves {error_df} df for error. Daniel advises more than 8, so that a bad value can show itself.", {
        error_df,
      }),
  ];
  return said.flatMap((each) => (each ? [{ kind: "note", level: "hint", text: each } as const] : []));
}

export const planningSheetTopic: PlanTopic = {
  id: "planning-sheet",
  title,
  summary: say("Your objective, what you expect of each factor, and whether every run can be made"),
  placement: "demand",
  options: [OBJECTIVE, BACKGROUND, ERROR_SOURCE, HARD_TO_CHANGE, SUSPECTED, INFLUENCE],
  applies: ({ plan }) => plan.factors.length > 0,
  async build(context) {
    const { control, plan } = context;
    requireKnownCells(context);
    const matrix = matrixOf(context);
    const found = await Promise.all(matrix.map((row) => expectationsOf(context, row)));
    const choices = plan.factors.map((factor) => ({ value: factor.name, label: factor.name }));
    const unread = matrix.flatMap(({ typed, guesses }) => typed.filter((_, i) => Number.isNaN(guesses[i])));
    const blocks: Block[] = [
      { kind: "controls", controls: [OBJECTIVE, BACKGROUND, SUSPECTED, ERROR_SOURCE].map((option) => control(option)) },
      { kind: "controls", controls: [control(HARD_TO_CHANGE, { choices })] },
      ...(await mismatches(context)),
      { kind: "heading", text: say("The influence matrix") },
      paragraph(
        say(
          `A guess says what raising a factor will do: + or − for up or down, 0 for nothing, or the change from its
          middle to its highest level.`,
        ),
      ),
      ...matrix.flatMap(({ response, options }): Block[] => [
        {
          kind: "controls",
          controls: options.map((option) =>
            control({ ...option, label: say("{factor} on {response}", { factor: option.label, response }) }),
          ),
        },
      ]),
      ...(unread.length
        ? [
            warning(
              say('"{typed}" is not a guess, and counts as unknown. Give +, -, 0, ? or a number.', {
                typed: unread[0] ?? "",
              }),
            ),
          ]
        : []),
      ...matrix.flatMap(({ response }, i) => (found[i] ? foretold(context, response, found[i]) : [])),
      fold(say("The sheet, with every run to check"), [
        { kind: "list", items: [...statements(context), errorStatement(context)] },
        factorsTable(context),
        {
          ...(await runsTable(context)),
          notes: [say("Go through these with those who will make them. If one cannot be run, narrow a range now.")],
        },
      ]),
    ];
    return [{ id: "planning-sheet", title, blocks }];
  },
};
