// The usual charts of a gauge study.
import type { GaugeCell, GaugeSource, GaugeStudy } from "../../../engine/engine.ts";
import { plainText } from "../../../language/plain.ts";
import { commaList, listed, say, sentences } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import { componentOf } from "../../blocks/gauge.ts";
import type { ChartBlock } from "../../section.ts";

const MOST_NAMED = 5;

export const SOURCES: Readonly<Record<GaugeSource, Text>> = {
  gauge: say("Gauge R&R"),
  repeatability: say("Repeatability"),
  reproducibility: say("Reproducibility"),
  operators: say("Operators"),
  interaction: say("Operators × parts"),
  part: say("Parts"),
  total: say("Total"),
};

const charted = (chart: ChartBlock["chart"], title: Text, caption: Text): ChartBlock => ({
  kind: "chart",
  chart,
  title,
  description: caption,
  caption,
});

const labelOf = ({ parts, people }: GaugeStudy, { part, person }: GaugeCell) =>
  commaList([parts[part] ?? "", people[person] ?? ""]);

export function componentsChart(study: GaugeStudy): ChartBlock {
  const shown = (["gauge", "repeatability", "reproducibility", "part"] as const).flatMap(
    (source) => componentOf(study, source) ?? [],
  );
  const measure = (label: Text, key: "variance_percent" | "study_percent" | "tolerance_percent") =>
    shown[0]?.[key] === null ? [] : [{ label: plainText(label), percents: shown.map((each) => each[key] ?? 0) }];
  const data = {
    x: say("Per cent"),
    by: say("Share of"),
    sources: shown.map(({ source }) => SOURCES[source]),
    measures: [
      ...measure(say("Variance"), "variance_percent"),
      ...measure(say("Study"), "study_percent"),
      ...measure(say("Tolerance"), "tolerance_percent"),
    ],
    guides: [10, 30],
  };
  const caption = say("With a good gauge, the parts have much the longest bars. The dotted lines are at 10% and 30%.");
  return charted({ type: "shares", data }, say("Components of variation"), caption);
}

export function controlCharts(study: GaugeStudy, y: Text): ChartBlock[] {
  const { cells, columns, people } = study;
  const placed = (cell: GaugeCell) => ({
    group: cell.person,
    level: study.parts[cell.part] ?? "",
    series: people[cell.person] ?? "",
    label: labelOf(study, cell),
    rows: cell.rows,
  });
  const ranges = cells.flatMap((cell) => {
    const { range, range_centre: centre, range_lower: lower, range_upper: upper } = cell;
    return range === null || centre === null || lower === null || upper === null
      ? []
      : [{ ...placed(cell), y: range, centre, lower, upper }];
  });
  const means = cells.map((cell) => ({
    ...placed(cell),
    ...{ y: cell.mean, centre: study.mean, lower: cell.mean_lower, upper: cell.mean_upper },
  }));
  const wide = ranges.filter((point) => point.y > point.upper);
  const named = wide.map(({ level, series }) =>
    series ? say("{part} by {person}", { part: level, person: series }) : level,
  );
  const shared = { x: columns.parts, groups: people };
  return [
    charted(
      { type: "control", data: { ...shared, y: say("Range of {y}", { y }), points: ranges, marksOutside: true } },
      say("Ranges of the repeated readings"),
      wide.length
        ? say(
            "{count, plural, one {# range is} other {# ranges are}} above the dashed limit: {part} {cells}. Check those readings.",
            { count: wide.length, part: columns.parts, cells: listed(named, MOST_NAMED) },
          )
        : say("No range is above the dashed limit, so the readings repeat about equally well throughout."),
    ),
    charted(
      { type: "control", data: { ...shared, y: say("Mean {y}", { y }), points: means, marksOutside: false } },
      say("Means of the repeated readings"),
      sentences(
        say("The dashed limits show the noise of repeated readings, so with a good gauge most means lie outside them."),
        say("Here {outside, number} of {count, number} do.", {
          outside: means.filter((point) => point.y < point.lower || point.y > point.upper).length,
          count: means.length,
        }),
      ),
    ),
  ];
}

export function readingCharts(study: GaugeStudy, y: Text): ChartBlock[] {
  const { cells, columns, parts, people } = study;
  const strip = (x: Text, levels: string[], centres: number[], levelOf: (cell: GaugeCell, at: number) => number) => {
    const points = cells.flatMap((cell, at) =>
      cell.readings.map((reading, i) => ({
        level: levels[levelOf(cell, at)] ?? "",
        y: reading,
        row: cell.rows[i],
        label: labelOf(study, cell),
      })),
    );
    return { type: "strip", data: { x, y, levels, centres, points } } as const;
  };
  // Nested parts may have the same labels for each operator.
  const byPart = columns.is_nested
    ? strip(
        columns.parts,
        cells.map((cell) => plainText(labelOf(study, cell))),
        cells.map(({ mean }) => mean),
        (_, at) => at,
      )
    : strip(columns.parts, parts, study.part_means, ({ part }) => part);
  const lines = people.map((label, series) => {
    const own = cells.filter(({ person }) => person === series);
    return { series, label, x: own.map(({ part }) => part), y: own.map(({ mean }) => mean) };
  });
  const crossing = { x: columns.parts, y: say("Mean {y}", { y }), by: columns.operators, series: people };
  return [
    charted(byPart, say("Readings by part"), say("The readings of one part should lie close to their mean, the bar.")),
    charted(
      strip(columns.operators, people, study.people_means, ({ person }) => person),
      say("Readings by operator"),
      columns.is_nested
        ? say("Each operator had other parts, so the bars differ by the parts as well as by the operators.")
        : say("Where the operators agree on average, their bars are level."),
    ),
    charted(
      { type: "profiles", data: { ...crossing, levels: parts, faint: [], bold: lines } },
      say("Operators × parts"),
      say(
        "A line that is always high or low is an operator's bias. Lines that cross show parts on which they disagree.",
      ),
    ),
  ].slice(0, !columns.operators ? 1 : columns.is_nested ? 2 : 3);
}
