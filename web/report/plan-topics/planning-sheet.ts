// Daniel's planning sheet: what is known and guessed before the first run.
import { type GuessedResponses, type Plan, type PlanFactor, Refusal } from "../../engine/engine.ts";
import type { ChoiceOption, ListOption, TextOption } from "../../project/options.ts";
import { HARD_TO_CHANGE, MEASURE, SUSPECTED } from "../../project/wishes.ts";
import { counted, figure, fold, listed, name, paragraph, precisionFor, strong, text, warning } from "../compose.ts";
import { figureTable, words } from "../figure-table.ts";
import type { PlanContext, PlanTopic } from "../planning.ts";
import type { Block, Text } from "../section.ts";
import { factOf } from "../surface.ts";
import { headingOf } from "./run-sheet.ts";

const title = "Planning sheet";
const MOST_LEVELS = 8;
const MOST_RUNS = 256;

const line = (key: string, label: string, help: string): TextOption => ({
  kind: "text",
  key,
  label,
  help,
  default: "",
});
const OBJECTIVE = line("objective", "Objective", "The question that the experiment is to answer.");
const BACKGROUND = line("background", "Background variables", "What else may move the results: days, batches, people.");

const ERROR_SOURCE: ChoiceOption<"plan" | "earlier" | "none"> = {
  kind: "choice",
  key: "error-from",
  label: "The error will come from",
  help: "The plan's own residual, earlier work, or the smaller effects.",
  choices: [
    { value: "plan", label: "Repeats and spare df in this plan" },
    { value: "earlier", label: "Earlier work on the same process" },
    { value: "none", label: "The smaller effects" },
  ],
  default: "plan",
};

const INFLUENCE: ListOption = {
  kind: "list",
  key: "influence",
  label: "Influence",
  help: "RESPONSE:FACTOR=GUESS, such as yield:Heat=+. A guess is +, -, 0, ? or a coefficient.",
  default: [],
  repeated: true,
};

/** Each cell of the matrix has a control of its own in the page. Its default comes from the command's flag. */
function guessOption({ get }: PlanContext, response: string, factor: string): TextOption {
  const cell = `${response}:${factor}`;
  const written = get(INFLUENCE).find((item) => item.startsWith(`${cell}=`));
  const help = `The influence of ${factor} on ${response}: +, -, 0, ? or a coefficient.`;
  return {
    ...line(`influence:${cell}`, factor, help),
    default: written?.slice(cell.length + 1) ?? "",
    placeholder: "?",
  };
}

/** Null for an unknown influence, and NaN for one that cannot be read. */
function guessValue(typed: string): number | null {
  const plain = typed.trim().replace("−", "-").replace(",", ".");
  if (["", "?"].includes(plain)) return null;
  const value = Number(["+", "-"].includes(plain) ? `${plain}1` : plain);
  return Math.abs(value) < 1e100 ? value : Number.NaN;
}

function matrixOf(context: PlanContext) {
  const { get, plan } = context;
  const cells = get(MEASURE).flatMap((response) => plan.factors.map((factor) => `${response}:${factor.name}=`));
  const stray = get(INFLUENCE).find((item) => !cells.some((cell) => item.startsWith(cell)));
  if (stray) {
    throw new Refusal(
      `The influence "${stray}" cannot be read. Name a response of --measure and a factor: ${cells[0]}+.`,
    );
  }
  return get(MEASURE).map((response) => {
    const options = plan.factors.map((factor) => guessOption(context, response, factor.name));
    const typed = options.map((option) => get(option));
    return { response, options, typed, guesses: typed.map(guessValue) };
  });
}

type Guessed = ReturnType<typeof matrixOf>[0];

const expectationsOf = ({ call, plan }: PlanContext, { guesses }: Guessed) =>
  guesses.some(Boolean)
    ? call("guessed_responses", { factors: plan.factors, guesses: guesses.map((each) => each || 0) })
    : null;

const levelsInWords = ({ levels, unit }: PlanFactor) =>
  levels.length > MOST_LEVELS ? `${levels.length} levels` : `${levels.join(", ")} ${unit}`.trim();

/** "−4 (1 run), 0 (6 runs) and 4 (1 run)", or the range of many values. */
function spreadInWords(values: readonly number[]): Text {
  const rounded = values.map((value) => Number(value.toFixed(9)) + 0);
  const distinct = [...new Set(rounded)].sort((a, b) => a - b);
  const shown = (value?: number) =>
    figure(value, distinct.every(Number.isInteger) ? "exact" : { digits: 3 }, "expected");
  if (distinct.length > 5) return text`from ${shown(distinct[0])} to ${shown(distinct.at(-1))}`;
  return listed(
    distinct.map((value) => text`${shown(value)} (${counted(rounded.filter((each) => each === value).length, "run")})`),
  );
}

/** The plan's generators, with the sign changed of each that holds this factor. */
function generatorsReversing(plan: Plan, factor: string): string {
  const areLetters = plan.factors.every((each) => each.name.length === 1);
  const reversed = (generator: string) => {
    const [added = "", signed = ""] = generator.split(" = ");
    const word = signed.replace(/^-/, "");
    if (![added, ...word.split(areLetters ? "" : ":")].includes(factor)) return generator;
    return `${added} = ${signed === word ? "-" : ""}${word}`;
  };
  return factOf(plan, "Generators").split(", ").map(reversed).join(", ");
}

function foretold({ plan, project }: PlanContext, response: string, found: GuessedResponses): Block[] {
  const own = paragraph(
    text`By your guesses, ${name(response)} will depart from its middle by ${spreadInWords(found.expected)}.`,
  );
  if (!found.reversed || plan.kind !== "fraction") return [own];
  const words = text`With the levels of ${name(found.reversed)} exchanged, which gives another fraction with the same aliases up to sign, it would be ${spreadInWords(found.expected_then)}. Prefer that one: a few extreme runs look like bad values, and may be hard to make.`;
  const canExchange = project.draft?.kind === plan.kind && plan.factors.every((factor) => !/[,:=]/.test(factor.name));
  const options = { generators: generatorsReversing(plan, found.reversed), clear: "", estimate: "" };
  const action = { label: "Use the other fraction", change: { type: "draft", options } } as const;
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
    terms.some(({ term, stratum }) => term === factor && stratum === "units"),
  );
  const pairs = get(SUSPECTED)
    .split(",")
    .flatMap((pair) => pair.trim() || []);
  const key = (term: string) =>
    term
      .split(":")
      .map((factor) => factor.trim())
      .sort()
      .join(":");
  const lacking = pairs.filter((pair) => !terms.some(({ term }) => key(term) === key(pair)));
  const said: (Text | false)[] = [
    reset.length > 0 &&
      plan.kind !== "trend-robust" &&
      text`This plan resets ${listed(reset.map(name))} for every run. If that cannot be done, choose a split plot.`,
    lacking.length > 0 &&
      text`The plan's model has no term of its own for ${listed(lacking.map(name), "or")}. Check the names, and see under the aliases what it would be mixed with.`,
    get(BACKGROUND) !== "" &&
      plan.model.blocks === "" &&
      "The plan has no blocks, so background variables will swell the error. Block on those that you can group by, hold others fixed, and record the rest.",
    get(ERROR_SOURCE) === "plan" &&
      error_df <= 8 &&
      `The plan leaves ${error_df} df for error. Daniel advises more than 8, so that a bad value can show itself.`,
  ];
  return said.flatMap((each) => (each ? [{ kind: "note", level: "hint", text: each } as const] : []));
}

export const planningSheetTopic: PlanTopic = {
  id: "planning-sheet",
  title,
  summary: "Your objective, what you expect of each factor, and whether every run can be made",
  placement: "demand",
  options: [OBJECTIVE, BACKGROUND, ERROR_SOURCE, HARD_TO_CHANGE, SUSPECTED, INFLUENCE],
  applies: ({ plan }) => plan.factors.length > 0,
  async build(context) {
    const { control, get, plan } = context;
    const matrix = matrixOf(context);
    const found = await Promise.all(matrix.map((row) => expectationsOf(context, row)));
    const choices = plan.factors.map((factor) => ({ value: factor.name, label: factor.name }));
    const unread = matrix.flatMap(({ typed, guesses }) => typed.filter((_, i) => Number.isNaN(guesses[i])));
    const source = ERROR_SOURCE.choices.find(({ value }) => value === get(ERROR_SOURCE))?.label ?? "";
    const said = [OBJECTIVE, BACKGROUND, SUSPECTED].flatMap((option) =>
      get(option) ? [[strong(`${option.label}: `), get(option)]] : [],
    );
    const factors = figureTable(
      [...plan.factors.entries()],
      [
        words("Factor", ([, factor]) => name(factor.name)),
        words("Levels", ([, factor]) => levelsInWords(factor)),
        words("Hard to change", ([, factor]) => (get(HARD_TO_CHANGE).includes(factor.name) ? "yes" : null)),
        ...matrix.map(({ response, typed }) =>
          words<[number, PlanFactor]>(text`On ${name(response)}`, ([i]) => typed[i]?.replace("-", "−") || "?"),
        ),
      ],
      { caption: "The factors and their expected influence" },
    );
    const columns = plan.runs.columns.filter(
      (column) => column.name === "run" || choices.some(({ value }) => value === column.name),
    );
    const expected = matrix.flatMap(({ response, guesses }, i) => {
      const values = found[i]?.expected;
      const precision = values?.every(Number.isInteger) ? ({ decimals: 0 } as const) : precisionFor(guesses);
      return values ? [{ response, values, precision }] : [];
    });
    const runs: Block = {
      kind: "table",
      headings: [
        ...columns.map((column) => headingOf(plan, column.name)),
        ...expected.map(({ response }) => text`Expected ${name(response)}`),
      ],
      rows: (columns[0]?.cells ?? []).slice(0, MOST_RUNS).map((_, row) => ({
        cells: [
          ...columns.map(({ cells }) => cells[row] ?? ""),
          ...expected.map(({ values, precision }) => figure(values[row], precision, "expected")),
        ],
      })),
      notes: ["Go through these with those who will make them. If one cannot be run, narrow a range now."],
    };
    const blocks: Block[] = [
      { kind: "controls", controls: [OBJECTIVE, BACKGROUND, SUSPECTED, ERROR_SOURCE].map((option) => control(option)) },
      { kind: "controls", controls: [control(HARD_TO_CHANGE, { choices })] },
      ...(await mismatches(context)),
      { kind: "heading", text: "The influence matrix" },
      paragraph(
        "A guess says what raising a factor will do: + or − for up or down, 0 for nothing, or the change from its middle to its highest level.",
      ),
      ...matrix.flatMap(({ response, options }): Block[] => [
        {
          kind: "controls",
          controls: options.map((option) => control({ ...option, label: `${option.label} on ${response}` })),
        },
      ]),
      ...(unread.length
        ? [warning(`"${unread[0]}" is not a guess, and counts as unknown. Give +, -, 0, ? or a number.`)]
        : []),
      ...matrix.flatMap(({ response }, i) => (found[i] ? foretold(context, response, found[i]) : [])),
      fold("The sheet, with every run to check", [
        { kind: "list", items: [...said, [strong("Error: "), source]] },
        factors,
        runs,
      ]),
    ];
    return [{ id: "planning-sheet", title, blocks }];
  },
};
