import type { GroupRange, Ranges } from "../../../engine/engine.ts";
import { figure, say } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import type { AnalysisTopic } from "../../analysis.ts";
import { figures, figureTable, markedIf, words } from "../../blocks/figure-table.ts";
import { fold, paragraph, precisionFor } from "../../compose.ts";
import type { Block } from "../../section.ts";

const title = say("Ranges within groups");

function rangeCharts({ groups, d2 }: Ranges): Block {
  type Measure = readonly [label: Text, of: (group: GroupRange, place: number) => number];
  const chart = (heading: Text, [x, xOf]: Measure, [y, yOf]: Measure, caption: Text, guide?: "diagonal") => {
    const points = groups.map((each, i) => ({ rows: each.rows, x: xOf(each, i), y: yOf(each, i), label: each.label }));
    const data = { x, y, points, guide };
    return [
      { kind: "chart", chart: { type: "scatter", data }, title: heading, description: caption, caption } as const,
    ];
  };
  const spread: Measure = [say("Range over d₂"), ({ sd }) => sd];
  const range: Measure = d2 === null ? spread : [say("Range"), (group) => group.range];
  const mean: Measure = [say("Mean of the group"), (group) => group.mean];
  const expected: Measure = [say("Expected for its rank"), ({ expected_sd }) => expected_sd * (d2 ?? 1)];
  const parts = [
    chart(
      say("Against normal ranges"),
      expected,
      range,
      say("With one variance the points follow the line."),
      "diagonal",
    ),
    chart(say("Against the means"), mean, range, say("A rise suggests another scale.")),
    chart(
      say("In order"),
      [say("Place in the data"), (_, i) => i + 1],
      range,
      say("A cycle or a step suggests groups of several kinds."),
    ),
    chart(
      say("Normal plot of the means"),
      [say("Normal score"), (group) => group.normal_score],
      mean,
      say("Means from one normal population lie on a straight line."),
    ),
  ];
  return { kind: "beside", parts };
}

export const rangesTopic: AnalysisTopic = {
  id: "ranges",
  title,
  summary: say("The spread of like runs, such as the samples of a batch"),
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
    const within = figure(sd, precision, "sd");
    const basis =
      d2 === null
        ? say(
            `Each range is divided by d₂, the mean range of as many standard normal values. On average that gives a
              standard deviation of {within} within groups.`,
            { within },
          )
        : say(
            `The mean range is {range}. Divided by d₂ = {d2}, the mean range of as many standard normal values, it
              gives a standard deviation of {within} within groups.`,
            { range: figure(mean_range, precision, "range"), d2: figure(d2, { decimals: 3 }, "d2"), within },
          );
    const table = figureTable(
      groups,
      [
        words(say("Group"), ({ label }) => label),
        figures(say("Runs"), ({ rows }) => rows.length, "df", "runs"),
        figures(say("Total"), ({ total }) => total, precision, "total"),
        figures(say("Mean"), ({ mean }) => mean, precision, "mean"),
        figures(say("Range"), ({ range }) => range, precision, "range"),
        figures(say("Over the outside SD"), ({ ratio }) => ratio, { decimals: 2 }, "range"),
        figures(say("P"), ({ p }) => p, "p", "p"),
      ],
      {
        row: ({ rows, p }) => ({ rows, ...markedIf(p !== null && p < 1 - confidence) }),
        notes: fit.model.error ? [say("Each P is for one group, with no allowance for picking the widest.")] : [],
      },
    );
    const blocks = [paragraph(basis), rangeCharts(found), fold(say("Each group"), [table])];
    return [{ id: "ranges", title, blocks }];
  },
};
