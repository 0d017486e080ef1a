import type { DescribedGroup, Description, TermName } from "../../../engine/engine.ts";
import { say, termLabel } from "../../../language/say.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { unitName } from "../../analysis.ts";
import { chosenTerm, pastLimit, termControl } from "../../blocks/chosen-term.ts";
import { figures, figureTable, words } from "../../blocks/figure-table.ts";
import { factorHeading } from "../../blocks/means-blocks.ts";
import { convertedTitle } from "../../blocks/units.ts";
import { precisionFor } from "../../compose.ts";
import type { Block, TableBlock } from "../../section.ts";

const groupsOf = ({ call, fit, unitFactor }: AnalysisContext, term?: TermName) =>
  call("groups", { ...fit, term: term?.id, unit_factor: unitFactor });

/** Where a unit has several runs, one table is of the units and another of the runs. */
export async function groupTables(context: AnalysisContext, term?: TermName): Promise<TableBlock[]> {
  const { factors, groups, unit } = await groupsOf(context, term);
  const tableOf = (
    part: (group: DescribedGroup) => Description,
    withSem: boolean,
    more: Pick<TableBlock, "caption" | "notes">,
  ) => {
    const precision = precisionFor(groups.map((group) => part(group).sem));
    return figureTable(
      groups,
      [
        ...factors.map((factor, i) =>
          words<DescribedGroup>(factorHeading(context, factor), ({ levels }) => levels[i] ?? ""),
        ),
        figures(say("n"), (group) => part(group).count, "df", "runs"),
        figures(say("Mean"), (group) => part(group).mean, precision, "raw_mean"),
        figures(say("SD"), (group) => part(group).sd, precision, "group_sd"),
        figures(say("SEM"), (group) => (withSem ? part(group).sem : null), precision, "sem"),
        figures(say("Median"), (group) => part(group).box?.median, precision, "median"),
      ],
      more,
    );
  };
  const y = convertedTitle(context, context.overview.measured);
  if (!unit.id) return [tableOf(({ of_runs }) => of_runs, true, { caption: say("{y} as recorded", { y }) })];
  const about = { y, unit: unitName(context, unit) };
  return [
    tableOf(({ of_units }) => of_units, true, {
      caption: say("{y} as recorded, with each {unit} counted once", about),
      notes: [
        say("The runs within one {unit} are not replicates, so n and the SEM are those of the {unit} means.", about),
      ],
    }),
    tableOf(({ of_runs }) => of_runs, false, { caption: say("{y} in the single runs", { y }) }),
  ];
}

const described = ({ mean, sd, sem, box }: Description) => ({ mean, sd, sem, median: box?.median ?? null });

export const groupsTopic: AnalysisTopic = {
  id: "groups",
  title: say("Each group as recorded"),
  summary: say("Its own n, mean, SD, SEM and median"),
  placement: "demand",
  needs: [],
  alwaysInJson: true,
  applies: (context) => chosenTerm(context) !== undefined || context.overview.terms.length === 0,
  async json(context) {
    if (pastLimit(context)) return { groups: [] };
    const term = chosenTerm(context);
    const { groups, unit } = await groupsOf(context, term);
    return {
      groups: groups.map(({ levels, of_runs, of_units }) => ({
        term: term ?? null,
        level: levels.join(":") || null,
        runs: of_runs.count,
        ...described(of_runs),
        of_units: unit.id ? { unit, count: of_units.count, ...described(of_units) } : null,
      })),
    };
  },
  async build(context) {
    const term = chosenTerm(context);
    const blocks: Block[] = pastLimit(context) ?? [
      { kind: "controls", controls: term ? termControl(context) : [] },
      ...(await groupTables(context, term)),
    ];
    const title = term ? say("Each level of {term} as recorded", { term: termLabel(term) }) : this.title;
    return [{ id: "groups", title, blocks }];
  },
};
