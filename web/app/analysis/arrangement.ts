// Where the sections of the first view stand in the page. A report keeps them in the order of their topics.

import type { Block, ChartBlock, Section } from "../../report/section.ts";

export interface Arrangement {
  /** A line for each, above the conclusion. */
  warnings: Block[];
  conclusion: Section[];
  /** What stands beside the conclusion, and the section that it was taken from. */
  figure?: { chart: ChartBlock; from: string };
  /** In rows, whose sections stand side by side where there is room. */
  rows: Section[][];
}

// Not prose: the ids of sections.
const [CONCLUSION, CHECKS] = ["conclusion", "checks"];
const PAIRED = ["means", "anova"];

export const chartsIn = (blocks: readonly Block[]): ChartBlock[] =>
  blocks.flatMap((block) =>
    block.kind === "chart" ? [block] : block.kind === "beside" ? block.parts.flatMap(chartsIn) : [],
  );

const without = (blocks: readonly Block[], taken: readonly Block[]): Block[] =>
  blocks.flatMap((block): Block[] => {
    if (taken.includes(block)) return [];
    if (block.kind !== "beside") return [block];
    const parts = block.parts.map((part) => without(part, taken)).filter((part) => part.length > 0);
    return parts.length > 1 ? [{ ...block, parts }] : parts.flat();
  });

/** Topics come with what is particular to the design first, so the first chart is the one that shows the conclusion. */
export function arranged(sections: readonly Section[]): Arrangement {
  const among = (ids: readonly string[]) => ids.flatMap((id) => sections.filter((section) => section.id === id));
  const others = sections.filter(({ id }) => ![CONCLUSION, CHECKS, ...PAIRED].includes(id));
  const [figure] = [...others, ...among(PAIRED)].flatMap(({ id, blocks }) =>
    chartsIn(blocks).map((chart) => ({ chart, from: id })),
  );
  const warnings = sections.flatMap(({ blocks }) => blocks.filter((block) => block.kind === "fold" && block.warns));
  const taken = [...warnings, ...(figure ? [figure.chart] : [])];
  const firstPaired = sections.findIndex(({ id }) => PAIRED.includes(id));
  const alone = (isAfter: boolean) =>
    others.filter((each) => sections.indexOf(each) > firstPaired === isAfter).map((each) => [each]);
  const rows = [...alone(false), among(PAIRED), among([CHECKS]), ...alone(true)]
    .map((row) => row.map((section) => ({ ...section, blocks: without(section.blocks, taken) })))
    .filter((row) => row.length > 0);
  return { warnings, conclusion: among([CONCLUSION]), figure, rows };
}
