// How incomplete blocks compare each pair of treatments, for a plan and for data alike.

import type { BlockProperties, PairClass } from "../../engine/engine.ts";
import { figure, name, say, sentences } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import { fold, paragraph } from "../compose.ts";
import type { Block, TableBlock } from "../section.ts";

export const CONCURRENCES = {
  id: "concurrences",
  title: say("Concurrences"),
  summary: say("How often pairs meet, and how precisely each is compared"),
  placement: "demand",
} as const;

const isBalanced = ({ associate_classes, classes }: BlockProperties) => associate_classes && classes.length === 1;

function balanceSentence(properties: BlockProperties): Text {
  if (isBalanced(properties)) return say("The design is balanced: every pair of treatments is compared equally well.");
  if (!properties.associate_classes)
    return say("The design is not balanced, so some pairs are compared better than others.");
  return say("The design is partially balanced, with {count} associate classes and one standard error for each.", {
    count: properties.classes.length,
  });
}

function classesTable({ classes, associate_classes, rows_and_columns, average_sed }: BlockProperties): TableBlock {
  const sed = (value: number) => figure(value, { decimals: 3 }, "sed");
  const cellsOf = ({ concurrence, pairs, least_sed, most_sed }: PairClass) => [
    figure(concurrence, "df", "concurrence"),
    figure(pairs, "df", "pairs"),
    ...(associate_classes ? [least_sed] : [least_sed, most_sed]).map(sed),
  ];
  const numbered = associate_classes && classes.length > 1;
  return {
    kind: "table",
    headings: [
      ...(numbered ? [say("Associate class")] : []),
      rows_and_columns ? say("Rows and columns shared") : say("Blocks shared"),
      say("Pairs"),
      ...(associate_classes ? [say("SED ÷ σ")] : [say("Least SED ÷ σ"), say("Greatest SED ÷ σ")]),
    ],
    rows: classes.map((each, i) => ({ cells: [...(numbered ? [String(i + 1)] : []), ...cellsOf(each)] })),
    notes: [
      say(
        `SED is the standard error of a difference within blocks, and σ the standard deviation of a run. The average
        SED is {sed} σ.`,
        { sed: sed(average_sed) },
      ),
    ],
  };
}

const matrixTable = ({ treatments, concurrences }: BlockProperties): TableBlock => ({
  kind: "table",
  headings: ["", ...treatments.slice(0, -1).map(name)],
  rows: treatments.slice(1).map((treatment, i) => ({
    cells: [
      name(treatment),
      ...treatments
        .slice(0, -1)
        .map((_, j) => figure(j > i ? null : concurrences[(i + 1) * treatments.length + j], "df", "concurrence")),
    ],
  })),
});

export function concurrenceBlocks(properties: BlockProperties): Block[] {
  const shown = (value: number) => figure(value, { decimals: 4 }, "efficiency");
  return [
    paragraph(
      sentences(
        balanceSentence(properties),
        say("Its average efficiency factor is {efficiency}, and no design in the same layout can pass {bound}.", {
          efficiency: shown(properties.efficiency),
          bound: shown(properties.bound),
        }),
      ),
    ),
    classesTable(properties),
    ...(properties.treatments.length && !isBalanced(properties)
      ? [fold(say("Pair by pair"), [matrixTable(properties)])]
      : []),
  ];
}
