// The conclusion in plain words, made from the engine's claims.

import { Refusal, type Reversal } from "../../../engine/engine.ts";
import { figure, listed, name, pValue, say, sentences, termLabel } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { lostRows, shownResults } from "../../analysis.ts";
import { checkRows, excludedRuns } from "../../blocks/adding-runs.ts";
import { blendFindings } from "../../blocks/blends.ts";
import { curveFindings } from "../../blocks/curves.ts";
import { gaugeVerdict } from "../../blocks/gauge.ts";
import { hasGoals } from "../../blocks/goals.ts";
import { groupTestsOf, groupVerdict, isStated } from "../../blocks/group-tests.ts";
import { optimumFindings } from "../../blocks/optimum.ts";
import { optimismNotes } from "../../blocks/screening.ts";
import { isMapped, numericAxes, plainSurface, precisionOf, settingText } from "../../blocks/surface.ts";
import { claimInWords, isAsserted } from "../../claims/claims.ts";
import {
  furtherInWords,
  readingNotes,
  screenedInWords,
  sharesInWords,
  unclearInWords,
  untestedInWords,
} from "../../claims/remainder.ts";
import { note, warning } from "../../compose.ts";
import type { Block } from "../../section.ts";
import { unlessRefused } from "../../topic.ts";
import { warningsOf } from "../checks/critic.ts";

const MOST_LEADING = 3;
const MOST_ROWS_NAMED = 6;
const MOST_RIVALS = 8;
const RIVAL_FIELDS = ["treatments", "blocks", "numeric", "covariates", "random"] as const;
/** Of runs times terms. Each rival is a fit of its own, and the first view waits for it. */
const MOST_RIVAL_WORK = 2_000_000;

// Not prose: kinds of finding.
const ABOUT_VALUES = ["bad_value", "one_cell_interaction", "interchanged_pair"];

const said = (text: Text, lead = false): Block[] => (text ? [{ kind: "paragraph", lead, text }] : []);

/** Where a curved surface peaks or dips, when the runs place that point beyond doubt. */
async function turningPoint(context: AnalysisContext): Promise<Text> {
  const { overview, confidence } = context;
  const isCurved = overview.measure === "difference" && overview.terms.some((term) => term.name.powers.length > 0);
  const surface = isCurved ? await plainSurface(context) : null;
  if (!surface?.canonical || numericAxes(surface).length < surface.axes.length) return "";
  const { kind, point, doubtful } = surface.canonical;
  const misses = (surface.lack_of_fit.p ?? 1) < 1 - confidence;
  if (!point || point.value === null || point.outside || kind === "saddle" || doubtful || misses) return "";
  const size = figure(point.value, precisionOf(point), "prediction");
  const given = { y: name(overview.measured), size, setting: settingText(context, numericAxes(surface), point.at) };
  return kind === "maximum"
    ? say("The fitted {y} is highest ({size}) at {setting}.", given)
    : say("The fitted {y} is lowest ({size}) at {setting}.", given);
}

/** The first open question about the design whose other answer would put a test on the other side of the level. */
async function rivalReading({
  call,
  fit,
  model,
  overview,
  confidence,
  recognition,
}: AnalysisContext): Promise<Block[]> {
  if (overview.runs * overview.terms.length > MOST_RIVAL_WORK) return [];
  const open = recognition.alternatives.flatMap((rival) => {
    const question = recognition.questions.find(({ key, answered }) => key === rival.key && !answered);
    return question ? [{ rival, question }] : [];
  });
  for (const { rival, question } of open.slice(0, MOST_RIVALS)) {
    // What the answer would change, laid over the model as this response has it.
    const changed = RIVAL_FIELDS.filter((key) => String(rival.model[key]) !== String(recognition.model[key]));
    const other = {
      ...model,
      ...Object.fromEntries(changed.map((key) => [key, rival.model[key]])),
      ...(rival.model.distribution.kind !== "normal" && { distribution: rival.model.distribution }),
    };
    const request = { ...fit, rival: other, ss: overview.ss, confidence };
    const found = await unlessRefused(call("reversals", request));
    // Most rivals that leave no error are far-fetched, but samples in units that no column names leave none.
    const counts = ({ rival_p }: Reversal) => rival_p !== null || rival.key === "samples";
    const reversal = found instanceof Refusal ? undefined : found.find(counts);
    if (!reversal) continue;
    const answer = question.choices.find((choice) => choice.answer === rival.answer)?.label ?? "";
    const term = name(termLabel(reversal.term));
    const words =
      reversal.rival_p === null
        ? say("If the answer is “{answer}”, this table cannot test {term}.", { answer, term })
        : say("If the answer is “{answer}”, {term} has {other}, not {own}.", {
            answer,
            term,
            other: pValue(reversal.rival_p),
            own: pValue(reversal.p),
          });
    return [warning(sentences(say("This rests on a guess about the design."), question.message, words))];
  }
  return [];
}

/** Offers to pool the interactions of the highest order, which leaves an error. */
async function poolingAction({ call, overview, treated }: AnalysisContext): Promise<Block[]> {
  const order = treated.length;
  const isCrossed = overview.terms.some((term) => term.name.factors.length === order);
  const mains = overview.terms.filter(
    ({ name }) => name.factors.length === 1 && treated.includes(name.factors[0] ?? ""),
  );
  if (order < 2 || !isCrossed || mains.length !== order) return [];
  const treatments = await call("write_formula", { columns: treated, order: order > 2 ? 2 : 1 });
  const label =
    order > 2 ? say("Take interactions of three or more factors as error") : say("Take the interaction as error");
  return [{ kind: "actions", actions: [{ label, change: { type: "model", model: { treatments }, isOwn: true } }] }];
}

const rowsNamed = (rows: readonly number[]) => ({
  count: rows.length,
  named: rows.length <= MOST_ROWS_NAMED,
  rows: say("{count, plural, one {row} other {rows}} {rows}", {
    count: rows.length,
    rows: listed(rows.slice(0, MOST_ROWS_NAMED).map((row) => String(row + 1))),
  }),
});

function runsLeftOut(context: AnalysisContext): Block[] {
  const { overview, model } = context;
  const { runs } = overview;
  const missing = lostRows(context);
  const blocks: Block[] = [];
  if (missing.length) {
    const words = say(
      `{count, plural, one {# run has} other {# runs have}} {adjusted, select, true {no result or no covariate}
      other {no result}}{named, select, true { ({rows})} other {}}, so the analysis rests on the other {runs, number}.`,
      { ...rowsNamed(missing), adjusted: model.covariates.length > 0, runs },
    );
    blocks.push(5 * missing.length > runs ? warning(words) : note(words));
  }
  if (overview.unlabelled.length) {
    const words = say(
      "{count, plural, one {# run lacks a label, and is} other {# runs lack a label, and are}} left out{named, select, true { ({rows})} other {}}.",
      rowsNamed(overview.unlabelled),
    );
    blocks.push(warning(words));
  }
  const path = checkRows(context, "ascent");
  if (path.length) {
    const words = say(
      `{count, plural, one {# run on the path is} other {# runs on the path are}} kept out of this
      fit{named, select, true { ({rows})} other {}}. Their results and the next step are under “Steepest ascent”.`,
      rowsNamed(path),
    );
    blocks.push(note(words));
  }
  const { earlier, aside } = excludedRuns(context);
  const returnable = (rows: number[], text: Text): Block[] => {
    const actions = [{ label: say("Bring back"), change: { type: "include", rows } } as const];
    return rows.length ? [{ kind: "note", level: "note", text, blocks: [{ kind: "actions", actions }] }] : [];
  };
  const confirming = checkRows(context, "confirmation").length;
  return [
    ...blocks,
    ...(confirming
      ? [
          note(
            say("{count, plural, one {# confirmation run is} other {# confirmation runs are}} kept out of this fit.", {
              count: confirming,
            }),
          ),
        ]
      : []),
    ...returnable(
      earlier,
      say(
        "{count, plural, one {# run} other {# runs}} of earlier stages {count, plural, one {is} other {are}} not in this fit.",
        { count: earlier.length },
      ),
    ),
    ...returnable(
      aside,
      say(
        "{count, plural, one {# run is} other {# runs are}} set aside{named, select, true { ({rows})} other {}}.",
        rowsNamed(aside),
      ),
    ),
  ];
}

/** Said whether or not a P value would move, since to say it only then would tell what dropping a run would win. */
export async function doubtedValues(context: AnalysisContext): Promise<Block[]> {
  const doubted = (await warningsOf(context)).filter(({ kind }) => ABOUT_VALUES.includes(kind));
  const rows = [...new Set(doubted.flatMap((finding) => finding.rows))].sort((a, b) => a - b);
  const words = say(
    `The checks doubt {named, select, true {{rows}} other {{count, number} rows}}. Settle that from your records first,
    since one wrong value can hide an effect or make one.`,
    rowsNamed(rows),
  );
  return rows.length ? [warning(words)] : [];
}

async function findingsAndNotes(context: AnalysisContext, isBesideTests: boolean): Promise<Block[]> {
  const { overview, claims } = context;
  const verdict = await gaugeVerdict(context);
  const ofCurve = await curveFindings(context);
  // With one run at each dose, only the curve leaves an error.
  const alone = verdict ?? (ofCurve.length && claims.tests === 0 ? ofCurve : null);
  if (alone) return [...alone, ...runsLeftOut(context)];
  const isLeading = (claim: (typeof claims.told)[0]) => isAsserted(context, claim) || claim.support === "disputed";
  const leading = claims.told.filter(isLeading);
  const doubted = claims.told.filter((claim) => !isLeading(claim)).map((claim) => claimInWords(context, claim));
  const isQuiet = leading.length === 0 && context.model.mixture.length === 0;
  const groups = await groupTestsOf(context);
  // What the user set out to test leads, and the two-sided claim is then left unsaid.
  const stated = groups && (isStated(context) || !groups.factor) ? said(groupVerdict(context, groups), true) : [];
  const findings = stated.length
    ? stated
    : [
        ...(await blendFindings(context)),
        ...(hasGoals(context.settings) && (await isMapped(context))
          ? await optimumFindings(context)
          : said(await turningPoint(context), true)),
        ...leading.flatMap((claim) => said(claimInWords(context, claim), leading.length <= MOST_LEADING)),
        ...claims.screened.flatMap((stratum) => said(screenedInWords(context, stratum), isQuiet)),
        ...said(furtherInWords(context)),
        ...said(sentences(...doubted, unclearInWords(context)), isQuiet),
        ...said(sharesInWords(context), isQuiet),
        ...said(untestedInWords(context), isQuiet && claims.tests + claims.screened.length === 0),
      ];
  const mean = figure(overview.mean, { digits: 4 }, "mean");
  return [
    ...ofCurve,
    ...(findings.length
      ? findings.map((block) => (ofCurve.length ? { ...block, lead: false } : block))
      : said(
          say("There are no treatments to compare. The mean of {y} is {mean}.", {
            y: name(shownResults(overview)),
            mean,
          }),
        )),
    ...said(stated.length ? "" : readingNotes(context, isBesideTests)),
    ...(await rivalReading(context)),
    ...(claims.tests === 0 && context.model.mixture.length === 0
      ? await poolingAction(context)
      : optimismNotes(context).map(note)),
    ...runsLeftOut(context),
  ];
}

/** `isBesideTests` where the reader also has the table of tests, with its P values. */
export const conclusionBlocks = async (context: AnalysisContext, isBesideTests: boolean): Promise<Block[]> => [
  ...(await doubtedValues(context)),
  ...(await findingsAndNotes(context, isBesideTests)),
];

const heading = { id: "conclusion", title: say("Conclusion") };

export const conclusionTopic: AnalysisTopic = {
  ...heading,
  placement: "first",
  needs: [],
  // It waits for the checks of the data.
  slow: true,
  json: ({ claims }) => ({ claims }),
  draft: async (context) => [{ ...heading, blocks: await findingsAndNotes(context, true) }],
  build: async (context) => [{ ...heading, blocks: await conclusionBlocks(context, true) }],
};
