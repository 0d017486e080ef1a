import { figure, name, say, sentences, termLabel } from "../../../language/say.ts";
import type { TextOption } from "../../../project/options.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { fold, precisionFor } from "../../compose.ts";
import type { Block } from "../../section.ts";

const SPLIT_ON: TextOption = {
  kind: "text",
  key: "split-on",
  label: say("Split on"),
  help: say(
    `The factor, or the interaction confounded with blocks, that halves a two-level factorial. By default the highest
      interaction.`,
  ),
  default: "",
};

const title = say("Half against half");

const halvesOf = ({ call, fit, get, confidence }: AnalysisContext) =>
  call("halves", { ...fit, word: get(SPLIT_ON), confidence });

export const halvesTopic: AnalysisTopic = {
  id: "halves",
  title,
  summary: say("Whether the two halves of the factorial tell the same story"),
  placement: "demand",
  needs: ["strata"],
  options: [SPLIT_ON],
  applies: async (context) => (await halvesOf(context)).words.length > 0,
  async build(context) {
    const { words, word, effects, radius, t } = await halvesOf(context);
    const x = say("Effect at low {term}", { term: termLabel(word) });
    const y = say("Effect at high {term}", { term: termLabel(word) });
    const points = effects.map(({ term, low, high }) => ({ term: termLabel(term), x: low, y: high }));
    const precision = radius ? precisionFor([radius], 3) : { digits: 4 };
    const choices = words.map((value) => ({ value: value.id, label: termLabel(value) }));
    const caption = say(
      `A real effect lies outside the circle and near the line. One that is large in a single half is doubtful, or
        comes from its alias.`,
    );
    const sizes = { radius: figure(radius, precision, "critical"), t: figure(t, { decimals: 2 }, "t") };
    const circle = context.model.error
      ? say("The radius, {radius}, is t = {t} times the standard error from the outside error.", sizes)
      : say("The radius, {radius}, is t = {t} times Lenth's standard error.", sizes);
    const rows = effects.map(({ term, alias, low, high }) => ({
      cells: [
        name(termLabel(term)),
        name(termLabel(alias)),
        figure(low, precision, "effect"),
        figure(high, precision, "effect"),
      ],
    }));
    const blocks: Block[] = [
      { kind: "controls", controls: [context.control(SPLIT_ON, { choices, value: word.id })] },
      {
        kind: "chart",
        chart: { type: "halves", data: { x, y, points, radius } },
        title: say("The effects in each half"),
        description: caption,
        caption: sentences(caption, radius ? circle : ""),
      },
      fold(say("As a table"), [{ kind: "table", headings: [say("Term"), say("Alias in a half"), x, y], rows }]),
    ];
    return [{ id: "halves", title, blocks }];
  },
  json: async (context) => ({ halves: await halvesOf(context) }),
};
