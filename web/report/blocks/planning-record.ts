// What the planning sheet asks, and the record of the answers, for the Plan step and for the report.

import type { PlanFactor } from "../../engine/engine.ts";
import { commaList, figure, name, say } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import { shownHeading } from "../../project/headings.ts";
import type { ChoiceOption, ListOption, TextOption } from "../../project/options.ts";
import { ownName } from "../../project/own-names.ts";
import { HARD_TO_CHANGE, MEASURE, SUSPECTED } from "../../project/wishes.ts";
import { precisionFor } from "../compose.ts";
import type { PlanContext } from "../planning.ts";
import type { TableBlock } from "../section.ts";
import { figureTable, words } from "./figure-table.ts";
import { factOf } from "./surface.ts";

const MOST_LEVELS = 8;
const MOST_RUNS = 256;

const line = (key: string, label: Text, help: Text): TextOption => ({
  kind: "text",
  key,
  label,
  help,
  default: "",
});
export const OBJECTIVE = line("objective", say("Objective"), say("The question that the experiment is to answer."));
export const BACKGROUND = line(
  "background",
  say("Background variables"),
  say("What else may move the results: days, batches, people."),
);

export const ERROR_SOURCE: ChoiceOption<"plan" | "earlier" | "none"> = {
  kind: "choice",
  key: "error-from",
  label: say("The error will come from"),
  help: say("The plan's own residual, earlier work, or the smaller effects."),
  choices: [
    { value: "plan", label: say("Repeats and spare df in this plan") },
    { value: "earlier", label: say("Earlier work on the same process") },
    { value: "none", label: say("The smaller effects") },
  ],
  default: "plan",
};

export const INFLUENCE: ListOption = {
  kind: "list",
  key: "influence",
  label: say("Influence"),
  help: say("RESPONSE:FACTOR=GUESS, such as yield:Heat=+. A guess is +, -, 0, ? or a coefficient."),
  default: [],
  repeated: true,
};

/** Each cell of the matrix has a control of its own in the page. Its default comes from the command's flag. */
/** `measured` is the response as its settings name it, which is the same in every language. */
function guessOption({ get }: PlanContext, measured: string, response: string, factor: string): TextOption {
  const cell = `${measured}:${factor}`;
  const written = get(INFLUENCE).find((item) => item.startsWith(`${cell}=`));
  const help = say("The influence of {factor} on {response}: +, -, 0, ? or a coefficient.", { factor, response });
  return {
    ...line(`influence:${cell}`, factor, help),
    default: written?.slice(cell.length + 1) ?? "",
    placeholder: "?",
    hasNumbers: true,
  };
}

/** Null for an unknown influence, and NaN for one that cannot be read. */
function guessValue(typed: string): number | null {
  const plain = typed.trim().replace("−", "-").replace(",", ".");
  if (["", "?"].includes(plain)) return null;
  const value = Number(["+", "-"].includes(plain) ? `${plain}1` : plain);
  return Math.abs(value) < 1e100 ? value : Number.NaN;
}

export function matrixOf(context: PlanContext) {
  const { get, plan } = context;
  return get(MEASURE).map((measured) => {
    const response = get(MEASURE) === MEASURE.default ? ownName(measured) : measured;
    const options = plan.factors.map((factor) => guessOption(context, measured, response, factor.name));
    const typed = options.map((option) => get(option));
    return { response, options, typed, guesses: typed.map(guessValue) };
  });
}

type Guessed = ReturnType<typeof matrixOf>[0];

export const expectationsOf = ({ call, plan }: PlanContext, { guesses }: Guessed) =>
  guesses.some(Boolean)
    ? call("guessed_responses", {
        factors: plan.factors,
        guesses: guesses.map((each) => each || 0),
        generators: plan.kind === "fraction" ? factOf(plan, "generators") : "",
      })
    : null;

const levelsInWords = ({ levels, unit }: PlanFactor) =>
  levels.length > MOST_LEVELS
    ? say("{count, plural, one {# level} other {# levels}}", { count: levels.length })
    : [commaList(levels), unit && ` ${unit}`];

/** A line of a list of facts. */
export const labelled = (label: Text, content: Text) => say("<b>{label}: </b>{content}", { label, content });

/** The answers in words that have been given. */
export const statements = ({ get }: PlanContext): Text[] =>
  [OBJECTIVE, BACKGROUND, SUSPECTED].flatMap((option) => (get(option) ? [labelled(option.label, get(option))] : []));

export const errorStatement = ({ get }: PlanContext): Text =>
  labelled(say("Error"), ERROR_SOURCE.choices.find(({ value }) => value === get(ERROR_SOURCE))?.label ?? "");

export const factorsTable = (context: PlanContext): TableBlock =>
  figureTable(
    [...context.plan.factors.entries()],
    [
      words(say("Factor"), ([, factor]) => name(factor.name)),
      words(say("Levels"), ([, factor]) => levelsInWords(factor)),
      words(say("Hard to change"), ([, factor]) =>
        context.get(HARD_TO_CHANGE).includes(factor.name) ? say("yes") : null,
      ),
      ...matrixOf(context).map(({ response, typed }) =>
        words<[number, PlanFactor]>(
          say("On {response}", { response: name(response) }),
          ([i]) => typed[i]?.replace("-", "−") || "?",
        ),
      ),
    ],
    { caption: say("The factors and their expected influence") },
  );

/** The runs, with the responses that the guesses foretell. */
export async function runsTable(context: PlanContext): Promise<TableBlock> {
  const { plan } = context;
  const columns = plan.runs.columns.filter(
    (column) => column.name === "run" || plan.factors.some((factor) => factor.name === column.name),
  );
  const matrix = matrixOf(context);
  const found = await Promise.all(matrix.map((row) => expectationsOf(context, row)));
  const expected = matrix.flatMap(({ response, guesses }, i) => {
    const values = found[i]?.expected;
    const precision = values?.every(Number.isInteger) ? ({ decimals: 0 } as const) : precisionFor(guesses);
    return values ? [{ response, values, precision }] : [];
  });
  const runs = columns[0]?.cells ?? [];
  return {
    kind: "table",
    ...(runs.length > MOST_RUNS && {
      caption: say("The first {shown} of {runs, plural, one {# run} other {# runs}}", {
        shown: MOST_RUNS,
        runs: runs.length,
      }),
    }),
    headings: [
      ...columns.map((column) => shownHeading([{ plan }], column.name)),
      ...expected.map(({ response }) => say("Expected {response}", { response: name(response) })),
    ],
    rows: runs.slice(0, MOST_RUNS).map((_, row) => ({
      cells: [
        ...columns.map(({ cells }) => cells[row] ?? ""),
        ...expected.map(({ values, precision }) => figure(values[row], precision, "expected")),
      ],
    })),
  };
}
