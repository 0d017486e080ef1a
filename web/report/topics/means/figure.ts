import { USUAL_TYPE_SIZE } from "../../../charts/figure/data.ts";
import { say } from "../../../language/say.ts";
import type { Option } from "../../../project/options.ts";
import type { AnalysisTopic } from "../../analysis.ts";
import { chosenTerm, pastLimit, termControl } from "../../blocks/chosen-term.ts";
import { figureChoices } from "../../blocks/figure/choices.ts";
import { acrossOf, figureOf } from "../../blocks/figure/figure.ts";
import * as figure from "../../blocks/figure/options.ts";
import { note, screenOnly } from "../../compose.ts";
import type { Block, ChartBlock } from "../../section.ts";

/** At the size and with the type that its files have. */
function asPrinted(block: ChartBlock): ChartBlock {
  const { chart, printed: size } = block;
  return chart.type === "figure"
    ? { ...block, chart: { ...chart, data: { ...chart.data, look: { ...chart.data.look, size } } } }
    : block;
}

export const figureTopic: AnalysisTopic = {
  id: "figure",
  title: say("Figure for publication"),
  summary: say("Points, bars, boxes or lines, at the size that a journal asks for"),
  placement: "demand",
  needs: [],
  options: figure.figureOptions,
  applies: (context) => chosenTerm(context) !== undefined,
  async build(context) {
    const { control, get } = context;
    const unshown = pastLimit(context);
    if (unshown) return [{ id: "figure", title: this.title, blocks: unshown }];
    const term = chosenTerm(context);
    const [choices, drawn] = [await figureChoices(context, term), asPrinted(await figureOf(context, term))];
    const { factors } = choices.table;
    const across = control(figure.ACROSS, {
      choices: factors.map((value) => ({ value, label: value })),
      value: acrossOf(choices),
    });
    const controls = (...options: Option[]) => options.map((option) => control(option));
    const isSet = (asked: string, given: string) => asked !== "auto" && asked !== given;
    const marks = choices.brackets.length ? "brackets" : choices.hasLetters ? "letters" : "none";
    const unmet = [
      isSet(get(figure.STYLE), choices.style) &&
        say("A trend needs three levels or more that are numbers, and boxes need the single results."),
      isSet(get(figure.ERRORS), choices.errors) &&
        say("Boxes have no error bars, and one LSD bar needs means that are on the scale of their analysis."),
      isSet(get(figure.MARKS), marks) && say("These means have too many comparisons to mark in that way, or none."),
      (get(figure.LOW) ?? -Infinity) >= (get(figure.HIGH) ?? Infinity) && say("The axis must end above its start."),
    ];
    const blocks: Block[] = [
      {
        kind: "controls",
        controls: [
          ...termControl(context),
          ...(factors.length > 1 ? [across] : []),
          ...controls(
            figure.STYLE,
            figure.ERRORS,
            figure.MARKS,
            figure.DATA,
            ...(choices.isSpaced ? [] : [figure.ORDER]),
          ),
        ],
      },
      {
        kind: "controls",
        controls: [
          control(figure.WIDTH, { value: drawn.printed?.width }),
          control(figure.HEIGHT, { value: drawn.printed?.height }),
          control(figure.TYPE_SIZE, { value: get(figure.TYPE_SIZE) ?? USUAL_TYPE_SIZE }),
          ...controls(figure.COLOURS, figure.INKS),
        ],
      },
      {
        kind: "controls",
        controls: controls(
          figure.LOW,
          figure.HIGH,
          figure.xTitleOf(acrossOf(choices), get(figure.X_TITLE)),
          figure.Y_TITLE,
        ),
      },
      ...unmet.flatMap((text) => (text ? [screenOnly(note(text))] : [])),
      drawn,
    ];
    return [{ id: "figure", title: this.title, blocks }];
  },
};
