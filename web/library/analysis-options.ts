// The flags of an analysis, and the columns that they name.
import { type Engine, Refusal } from "../engine/engine.ts";
import type { Answers } from "../files/guess.ts";
import { say } from "../language/say.ts";
import { definitionIn, spelt } from "../project/computed.ts";
import { GAUGE } from "../project/gauge.ts";
import { modelChoices, modelOptions } from "../project/model-options.ts";
import { type ListOption, type Settings, settingOf, type TextOption } from "../project/options.ts";
import { analysisOptions } from "../report/analysis.ts";
import { DOSE } from "../report/blocks/curves.ts";
import { CHAPTER_TRAITS } from "../report/chapter.ts";
import { optionsOf } from "../report/topic.ts";
import { analysisTopics } from "../report/topics/list.ts";
import { ANSWER } from "./answers.ts";
import { SHOW } from "./topics.ts";

export const RESPONSE: TextOption = {
  kind: "text",
  key: "response",
  label: say("Response"),
  help: say("The column to analyse."),
  default: "",
};

export const EXCLUDE: ListOption = {
  kind: "list",
  key: "exclude",
  label: say("Rows set aside"),
  help: say("Rows to set aside, counting data rows from 1."),
  default: [],
};

export const COMPUTE: ListOption = {
  kind: "list",
  key: "compute",
  label: say("Computed columns"),
  help: say('A column to work out from others, such as "index = 100 * grain / biomass". Give it once for each.'),
  default: [],
  repeated: true,
};

export const settingOptions = optionsOf([
  { options: analysisOptions },
  ...analysisTopics,
  { options: [CHAPTER_TRAITS] },
]);
export const analyzeOptions = [RESPONSE, COMPUTE, ...modelOptions, EXCLUDE, ...settingOptions, ANSWER, SHOW];

/** Answers that keep reading from stacking, splitting or renaming the columns that the flags name. */
export async function keptColumns(engine: Engine, flags: Settings): Promise<Answers> {
  const choices = modelChoices(flags);
  const { treatments = "", blocks = "", numeric = [], covariates = [], random = [], replication } = choices;
  const { repeated, variance_by, spatial = [], mixture = [], noise = [] } = choices;
  const { out_of, failures, exposure } = choices.distribution ?? {};
  // A formula that cannot be read may be one odd name. If it is not, it is refused later.
  const mentioned = await engine.call("mentioned_columns", { formulas: [treatments, blocks] }).catch((fault) => {
    if (fault instanceof Refusal) return [];
    throw fault;
  });
  const definitions = settingOf(flags, COMPUTE).map(definitionIn);
  const sources = await Promise.all(definitions.map(({ formula }) => spelt(engine, formula, [])));
  const keeping = (answer: string, names: (string | undefined)[]) =>
    names.flatMap((name) => (name ? [[`keep:${name}`, answer]] : []));
  return Object.fromEntries([
    ...keeping("column", [
      treatments,
      blocks,
      ...mentioned.flat(),
      ...random,
      repeated,
      variance_by,
      ...spatial,
      ...noise,
    ]),
    ...keeping("column", [settingOf(flags, DOSE), ...settingOf(flags, GAUGE)]),
    ...keeping("values", [
      settingOf(flags, RESPONSE),
      replication,
      out_of,
      failures,
      exposure,
      ...numeric,
      ...mixture,
      ...covariates,
    ]),
    ...keeping(
      "values",
      sources.flatMap(({ columns }) => columns),
    ),
  ]);
}
