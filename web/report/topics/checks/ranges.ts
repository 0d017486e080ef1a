import type { GroupRange, Ranges } from "../../../engine/engine.ts";
import { figure } from "../../../language/say.ts";
import type { AnalysisTopic } from "../../analysis.ts";
import { figures, figureTable, markedIf, words } from "../../blocks/figure-table.ts";
import { fold, paragraph, precisionFor, text } from "../../compose.ts";
import type { Block } from "../../section.ts";

const title = "Ranges within groups";

function rangeCharts({ groups, d2 }: Ranges): Block {
  type Measure = readonly [label: string, of: (group: GroupRange, place: number) => number];
  const chart = (heading: string, [x, xOf]: Measure, [y, yOf]: Measure, caption: string, guide?: "diagonal") => {
    const points = groups.map((each, i) => ({ rows: each.rows, x: xOf(each, i), y: yOf(each, i), label: each.label }));
    const data = { x, y, points, guide };
    return [
      { kind: "chart", chart: { type: "scatter", data }, title: heading, description: caption, caption } as const,
    ];
  };
  const spread: Measure = ["Range over d₂", ({ sd }) => sd];
  const range: Measure = d2 === null ? spread : ["Range", (group) => group.range];
  const mean: Measure = ["Mean of the group", (group) => group.mean];
  const expected: Measure = ["Expected for its rank", ({ expected_sd }) => expected_sd * (d2 ?? 1)];
  const parts = [
    chart("Against normal ranges", expected, range, "With one variance the points follow the line.", "diagonal"),
    chart("Against the means", mean, range, "A rise suggests another scale."),
    chart(
      "In order",
      ["Place in the data", (_, i) => i + 1],
      range,
      "A cycle or a step suggests groups of several kinds.",
    ),
    chart(
      "Normal plot of the means",
      ["Normal score", (group) => group.normal_score],
      mean,
      "Means from one normal population lie on a straight line.",
    ),
  ];
  return { kind: "beside", parts };
}

export const rangesTopic: AnalysisTopic = {
  id: "ranges",
  title,
  summary: "The spread of like runs, such as the samples of a batch",
  placement: "demand",
  needs: ["strata"],
  applies: async ({ call, fit }) => (await call("ranges", { ...fit, in_full: false })).groups.length > 0,
  json: async ({ call, fit }) => {
    const found = await call("ranges", fit);
    return { ranges: { ...found, groups: found.groups.map(({ rows: _, ...group }) => group) } };
  },
  async build({ call, fit, confidence }) {
    const found = await call("ranges", fit);
    const { groups, mean_range, d2, sd } = found;
    const precision = precisionFor([sd], 3);
    const basis =
      d2 === null
        ? "Each range is divided by d₂, the mean range of as many standard normal values. On average that"
        : text`The mean range is ${figure(mean_range, precision, "range")}. Divided by d₂ = ${figure(d2, { decimals: 3 }, "d2")}, the mean range of as many standard normal values, it`;
    const table = figureTable(
      groups,
      [
        words("Group", ({ label }) => label),
        figures("Runs", ({ rows }) => rows.length, "df", "runs"),
        figures("Total", ({ total }) => total, precision, "total"),
        figures("Mean", ({ mean }) => mean, precision, "mean"),
        figures("Range", ({ range }) => range, precision, "range"),
        figures("Over the outside SD", ({ ratio }) => ratio, { decimals: 2 }, "range"),
        figures("P", ({ p }) => p, "p", "p"),
      ],
      {
        row: ({ rows, p }) => ({ rows, ...markedIf(p !== null && p < 1 - confidence) }),
        notes: fit.model.error ? ["Each P is for one group, with no allowance for picking the widest."] : [],
      },
    );
    const blocks = [
      paragraph(text`${basis} gives a standard deviation of ${figure(sd, precision, "sd")} within groups.`),
      rangeCharts(found),
      fold("Each group", [table]),
    ];
    return [{ id: "ranges", title, blocks }];
  },
};
