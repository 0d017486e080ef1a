import type { Biplot, Stability } from "../../../engine/engine.ts";
import { figure, name, say, termLabel } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { figures, figureTable, markedIf, words } from "../../blocks/figure-table.ts";
import { highestFirst } from "../../blocks/means-blocks.ts";
import { fold, note, precisionFor } from "../../compose.ts";
import type { Block, ChartBlock } from "../../section.ts";
import { SITES } from "./sites.ts";

const MOST_LISTED_OPEN = 30;
const MOST_AXES = 6;

const candidatesOf = ({ call, fit }: AnalysisContext) => call("site_columns", { ...fit, may_be_unreplicated: true });

const stabilityOf = async (context: AnalysisContext) =>
  context.call("stability", { ...context.fit, term: context.get(SITES) || (await candidatesOf(context))[0] });

function entriesTable({ term, entries }: Stability): Block {
  const isUneven = entries.some(({ sites }) => sites !== entries[0]?.sites);
  const spread = Math.sqrt(Math.max(...entries.map(({ ecovalence, sites }) => ecovalence / sites)));
  const squares = precisionFor([spread ** 2], 3);
  const table = figureTable(
    highestFirst(entries, ({ mean }) => mean),
    [
      words(termLabel(term), ({ level }) => level),
      figures(say("Sites"), ({ sites }) => (isUneven ? sites : null), "df", "runs"),
      figures(say("Mean"), ({ mean }) => mean, precisionFor([spread / 3]), "series_mean"),
      figures(say("Slope"), ({ slope }) => slope, { decimals: 2 }, "sensitivity"),
      figures(say("SE"), ({ slope_se }) => slope_se, { decimals: 2 }, "se"),
      figures(say("About the line"), ({ deviation }) => deviation, squares, "line_deviation"),
      figures(say("Ecovalence"), ({ ecovalence }) => ecovalence, squares, "ecovalence"),
      figures(say("Share"), ({ ecovalence_share }) => ecovalence_share, "percent", "ecovalence"),
    ],
  );
  return entries.length > MOST_LISTED_OPEN
    ? fold(say("The stability of all {count, number} entries", { count: entries.length }), [table])
    : table;
}

function slopesChart({ overview }: AnalysisContext, { entries }: Stability): ChartBlock[] {
  const points = entries.flatMap(({ level, mean, slope }) =>
    slope === null ? [] : [{ label: level, x: mean, y: slope }],
  );
  if (points.length === 0) return [];
  const data = {
    x: say("Mean {y}", { y: overview.response }),
    y: say("Slope on the sites' means"),
    points,
    level: 1,
  };
  const caption = say(
    "An entry above the dotted line gains more than most at good sites. One below it holds up at poor ones.",
  );
  return [
    {
      kind: "chart",
      chart: { type: "biplot", data },
      title: say("Finlay and Wilkinson's slopes"),
      description: caption,
      caption,
    },
  ];
}

function biplotOf({ entries, sites, shares }: Biplot, title: Text, caption: Text): ChartBlock[] {
  const axis = (place: number) =>
    say("Axis {axis} ({share})", { axis: place + 1, share: figure(shares[place], "percent") });
  const data = { x: axis(0), y: axis(1), points: entries, arrows: sites, level: 0 };
  return entries.length
    ? [{ kind: "chart", chart: { type: "biplot", data }, title, description: caption, caption }]
    : [];
}

const axesTable = ({ confidence }: AnalysisContext, { ammi }: Stability) =>
  figureTable(
    ammi.slice(0, MOST_AXES),
    [
      words(say("Axis"), ({ axis }) => `${axis}`),
      figures(say("df"), ({ df }) => df, "df", "df"),
      figures(say("Sum of squares"), ({ ss }) => ss, precisionFor([ammi[0]?.ss], 4), "ammi_ss"),
      figures(say("Share"), ({ share }) => share, "percent", "ammi_ss"),
      figures(say("F"), ({ f }) => f, { decimals: 2 }, "f"),
      figures(say("P"), ({ p }) => p, "p", "p"),
    ],
    {
      caption: say("The interaction, axis by axis (AMMI)"),
      row: ({ p }) => markedIf(p !== null && p < 1 - confidence),
      notes: ammi.some(({ p }) => p !== null)
        ? [say("These are Gollob's tests, which pass too many axes. Trust an axis only where its P is very small.")]
        : [],
    },
  );

export const stabilityTopic: AnalysisTopic = {
  id: "stability",
  title: say("Stability over sites"),
  summary: say("Finlay-Wilkinson slopes, ecovalence, and AMMI and GGE biplots"),
  placement: "demand",
  needs: [],
  applies: async (context) => context.get(SITES) !== "" || (await candidatesOf(context)).length > 0,
  async json(context) {
    const { entries, ammi, ammi_biplot, gge_biplot } = await stabilityOf(context);
    return { stability: entries, ammi, biplots: { ammi: ammi_biplot, gge: gge_biplot } };
  },
  async build(context) {
    const found = await stabilityOf(context);
    const { column, term, gaps } = found;
    const choices = [...new Set([...(await candidatesOf(context)), column])].map((value) => ({ value, label: value }));
    const blocks: Block[] = [
      { kind: "controls", controls: choices.length > 1 ? [context.control(SITES, { choices, value: column })] : [] },
      ...(gaps
        ? [
            note(
              say(
                `{gaps, plural, one {# combination} other {# combinations}} of {term} and {column} {gaps, plural, one {has}
                other {have}} no mean. The interaction there is taken as 0, so an entry that few sites had looks steadier
                than it may be.`,
                { gaps, term: name(termLabel(term)), column: name(column) },
              ),
            ),
          ]
        : []),
      entriesTable(found),
      ...slopesChart(context, found),
      ...(found.ammi.length ? [axesTable(context, found)] : []),
      ...biplotOf(
        found.ammi_biplot,
        say("AMMI biplot"),
        say(
          "The interaction alone. An entry does better than expected at the sites whose lines point toward it, and one near the centre is stable.",
        ),
      ),
      ...biplotOf(
        found.gge_biplot,
        say("GGE biplot"),
        say(
          "The entries' means and the interaction together. The entry that lies furthest along a site's line does best there.",
        ),
      ),
    ];
    return [{ id: "stability", title: this.title, blocks }];
  },
};
