// What the user can set in the figure of the means.

import { Refusal } from "../../../engine/engine.ts";
import { say } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import type { ChoiceOption, NumberOption, TextOption } from "../../../project/options.ts";

const SUITED = { value: "auto", label: say("Whatever suits") } as const;

const choice = <const Value extends string>(key: string, label: Text, help: Text, choices: Record<Value, Text>) =>
  ({
    kind: "choice",
    key,
    label,
    help,
    choices: [SUITED, ...Object.entries<Text>(choices).map(([value, words]) => ({ value, label: words }))],
    default: "auto",
  }) as ChoiceOption<Value | "auto">;

const number = (key: string, label: Text, help: Text, min?: number, max?: number): NumberOption<null> => ({
  kind: "number",
  key,
  label,
  help,
  default: null,
  min,
  max,
});

const text = (key: string, label: Text, help: Text): TextOption => ({ kind: "text", key, label, help, default: "" });

export const STYLE = choice("figure-style", say("Draw as"), say("How the figure shows each mean."), {
  points: say("Points"),
  bars: say("Bars"),
  boxes: say("Boxes"),
  lines: say("Lines"),
  trend: say("Fitted trend"),
});

export const ERRORS = choice("figure-errors", say("Error bars"), say("What the figure's error bars are."), {
  interval: say("Confidence interval"),
  se: say("SE, from the analysis"),
  sem: say("SEM of each group"),
  sd: say("SD of each group"),
  lsd: say("One LSD bar"),
  none: say("None"),
});

export const MARKS = choice("figure-marks", say("Comparisons"), say("How the figure shows which means differ."), {
  letters: say("Letters"),
  brackets: say("Brackets with P"),
  none: say("None"),
});

export const DATA = choice("figure-data", say("Raw data"), say("Whether the figure shows the single results."), {
  shown: say("Shown"),
  hidden: say("Hidden"),
});

export const ORDER = choice("figure-order", say("Order"), say("The order of worded levels across the figure."), {
  levels: say("As the levels are"),
  highest: say("Highest first"),
  lowest: say("Lowest first"),
});

export const COLOURS: ChoiceOption<"colour" | "grey"> = {
  kind: "choice",
  key: "figure-colours",
  label: say("Colours"),
  help: say("Whether the figure is in colour or in greys."),
  choices: [
    { value: "colour", label: say("Colour") },
    { value: "grey", label: say("Greys") },
  ],
  default: "colour",
};

export const INKS: TextOption = {
  ...text("figure-inks", say("Own colours"), say("A colour for each series in turn, such as #1b7837, #762a83.")),
  placeholder: "#1b7837, #762a83",
};

export function inksIn(typed: string): string[] {
  return typed
    .split(/[\s,;]+/)
    .filter(Boolean)
    .map((each) => {
      if (/^#?([\da-f]{3}){1,2}$/i.test(each)) return `#${each.replace("#", "")}`;
      throw new Refusal(
        say('"{typed}" is not a colour. Give six hexadecimal digits, such as #1b7837.', { typed: each }),
      );
    });
}

export const ACROSS = text("figure-across", say("Across"), say("The factor on the figure's horizontal axis."));
export const WIDTH = number("figure-width", say("Width, mm"), say("Of the saved figure, in millimetres."), 40, 500);
export const HEIGHT = number("figure-height", say("Height, mm"), say("Of the saved figure, in millimetres."), 35, 500);
export const TYPE_SIZE = number(
  "figure-type-size",
  say("Type, pt"),
  say("The size of the figure's type, in points."),
  5,
  24,
);
export const LOW = number("figure-low", say("Axis from"), say("Where the figure's vertical axis starts."));
export const HIGH = number("figure-high", say("Axis to"), say("Where the figure's vertical axis ends."));
export const X_TITLE = text(
  "figure-x-title",
  say("Horizontal title"),
  say("The title of the figure's horizontal axis."),
);
export const Y_TITLE = text("figure-y-title", say("Vertical title"), say("The title of the figure's vertical axis."));

/** Each factor keeps its own. */
export const xTitleOf = (factor: string, usual: string): TextOption => ({
  ...X_TITLE,
  key: `${X_TITLE.key}:${factor}`,
  default: usual,
});

export const figureOptions = [
  ...[STYLE, ERRORS, MARKS, DATA, ORDER, ACROSS],
  ...[WIDTH, HEIGHT, TYPE_SIZE, COLOURS, INKS, LOW, HIGH, X_TITLE, Y_TITLE],
];
