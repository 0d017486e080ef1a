import type { Profiles } from "../../../engine/engine.ts";
import { name, say } from "../../../language/say.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { COVARIANCE_NAMES, choosing, epsilonOf } from "../../blocks/errors.ts";
import { figures, figureTable, markedIf, words } from "../../blocks/figure-table.ts";
import { note, paragraph } from "../../compose.ts";
import type { Block, ChartBlock } from "../../section.ts";

const MOST_SUBJECTS_DRAWN = 300;

/** A quick look spares the engine a call: subjects are a block term. */
export const hasTimes = async ({ call, fit, model, has }: AnalysisContext) =>
  model.blocks !== "" && !has("distribution") && (await call("error_columns", fit)).time !== "";

function profilesChart({ overview }: AnalysisContext, found: Profiles): ChartBlock {
  const { time, levels, at, groups, subjects, averages } = found;
  const isQuantity = levels.every((level, i) => Number(level) === at[i]);
  const every = Math.ceil(subjects.length / MOST_SUBJECTS_DRAWN);
  const across = isQuantity ? at : levels.map((_, i) => i);
  const title = say("{y} of each {subject} over {time}", { y: overview.response, subject: found.subject, time });
  const data = {
    x: time,
    y: overview.response,
    ...(!isQuantity && { levels }),
    by: found.factors.join(", "),
    series: groups,
    faint: subjects
      .filter((_, i) => i % every === 0)
      .map(({ group, label, values }) => ({ series: group, label, x: across, y: values })),
    bold: averages.map((y, series) => ({ series, label: groups[series] ?? "", x: across, y })),
  };
  const caption = say("Each thin line is one {subject}. The heavy lines are plain averages of those with a result.", {
    subject: found.subject,
  });
  return { kind: "chart", chart: { type: "profiles", data }, title, description: caption, caption };
}

export const profilesTopic: AnalysisTopic = {
  id: "profiles",
  title: say("Profiles over time"),
  summary: say("Each subject and each group, and the first time as a baseline"),
  placement: "demand",
  needs: [],
  applies: hasTimes,
  json: async ({ call, fit }) => ({ profiles: await call("profiles", fit) }),
  async build(context) {
    const found = await context.call("profiles", context.fit);
    const { baseline } = context.model;
    const given = { time: name(found.time), first: name(found.levels[0] ?? "") };
    const action = baseline
      ? choosing(say("Analyse the first time with the others"), { baseline: false })
      : choosing(say("Take the first time as a baseline"), { baseline: true, repeated: found.time });
    const hasDropouts = found.subjects.some(({ values }) => values.includes(null));
    const blocks: Block[] = [
      profilesChart(context, found),
      ...(hasDropouts
        ? [
            note(
              say(`Some subjects lack some times, so a plain average can move just because of who is left. The fitted
                means allow for that, unless subjects were lost for reasons that their earlier results do not show.`),
            ),
          ]
        : []),
      paragraph(
        baseline
          ? say("The results at {time} {first} are the baseline, for which the later ones are adjusted.", given)
          : say(
              `If the results at {time} {first} were taken before any treatment, adjusting the later ones for them usually
              makes the comparisons more precise.`,
              given,
            ),
      ),
      { kind: "actions", actions: [action] },
    ];
    return [{ id: "profiles", title: this.title, blocks }];
  },
};

export const covariancesTopic: AnalysisTopic = {
  id: "covariances",
  title: say("Covariances of the times"),
  summary: say("Equal, falling with time or unstructured, with AIC"),
  placement: "demand",
  needs: [],
  applies: ({ model, has }) => model.repeated !== "" && !has("distribution"),
  json: async ({ call, fit }) => ({ covariances: await call("covariances", fit) }),
  async build(context) {
    const { model, overview } = context;
    const fits = await context.call("covariances", context.fit);
    const used = epsilonOf(context) === undefined ? (overview.errors?.covariance ?? "equal") : undefined;
    const table = figureTable(
      fits,
      [
        words(say("Covariance"), ({ covariance }) => COVARIANCE_NAMES[covariance]),
        figures(say("Parameters"), ({ parameters }) => parameters || null, "df", "covariance_parameters"),
        figures(say("AIC"), ({ aic }) => aic, { decimals: 1 }, "aic"),
        words("", ({ problem }) => problem),
      ],
      {
        row: ({ covariance }) => markedIf(covariance === used),
        notes: [
          say(`The lowest AIC fits best, but it chooses nothing here: picking a covariance by its fit makes P values too
            small. The default rests on the numbers of subjects and times alone.`),
        ],
      },
    );
    const labels = {
      equal: say("Take all times as alike"),
      power: say("Let the correlation fall with time"),
      unstructured: say("Allow any pattern"),
    };
    const actions = [
      ...fits
        .filter(({ covariance, problem }) => covariance !== used && !problem)
        .map(({ covariance }) => choosing(labels[covariance], { covariance })),
      ...(model.covariance ? [choosing(say("Go back to the default"), { covariance: null })] : []),
    ];
    return [{ id: "covariances", title: this.title, blocks: [table, { kind: "actions", actions }] }];
  },
};
