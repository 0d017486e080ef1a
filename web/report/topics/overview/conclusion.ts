// The conclusion in plain words. It claims an effect only where the test in the term's own stratum does, and never
// claims that there is none.

import type { Mean } from "../../../engine/engine.ts";
import { Refusal } from "../../../engine/engine.ts";
import { factorLabels, figure, listed, name, pValue, termLabel } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import {
  type AnalysisContext,
  type AnalysisTopic,
  hasMeans,
  mainEffectsOf,
  marksCentre,
  termsByEvidence,
} from "../../analysis.ts";
import { extremesOf, levelLabel, meansOf, meansPrecision, originalPrecision } from "../../blocks/means-blocks.ts";
import { lenthConclusion, optimismNotes, strataWithoutError } from "../../blocks/screening.ts";
import { checkRows, numericAxes, plainSurface, precisionOf, settingText } from "../../blocks/surface.ts";
import { counted, note, paragraph, precisionFor, text, warning } from "../../compose.ts";
import type { Block } from "../../section.ts";
import { unlessRefused } from "../../topic.ts";

type Tested = ReturnType<typeof termsByEvidence>[number];

const MOST_SENTENCES = 5;
const MOST_NAMED = 4;
const MANY_TESTS = 10;

const named = (term: Tested) => name(termLabel(term.name));
const evidence = ({ test }: Tested): Text => (test.p === null ? "" : text` (${pValue(test.p)})`);
const isMain = ({ factors }: Tested) => factors.length === 1;

/** A few by name, and a count of the rest. */
function some(terms: readonly Tested[], each: (term: Tested) => Text, last = "and"): Text {
  const shown = terms.length > MOST_NAMED ? terms.slice(0, MOST_NAMED - 1) : terms;
  const rest = terms.length - shown.length;
  return listed([...shown.map(each), ...(rest ? [counted(rest, "other term")] : [])], last);
}

/** Which way a two-level slope goes, and how far. */
async function endsOfSlope({ call, fit, overview }: AnalysisContext, term: Tested): Promise<Text> {
  const corners = await unlessRefused(call("corners", { ...fit, factors: term.factors }));
  if (corners instanceof Refusal || corners.some(({ fitted }) => fitted === null)) return "";
  const precision = precisionFor(corners.map(({ se }) => se));
  const ends = corners.map(({ levels, fitted }) => text`${figure(fitted, precision, "mean")} at ${levels.join()}`);
  return text` The fitted ${name(overview.response)} is ${listed(ends)}.`;
}

async function rangeOfMeans(context: AnalysisContext, term: Tested): Promise<Text> {
  if (term.numeric) return endsOfSlope(context, term);
  if (!hasMeans(context.overview, term.name)) return "";
  const table = await meansOf(context, term.name);
  const extremes = extremesOf(table);
  if (!extremes) return "";
  const back = extremes.every(({ original }) => original !== null);
  const sizeOf = (mean: Mean) => (back ? mean.original : mean.mean) ?? 0;
  const precision = back ? originalPrecision(table) : meansPrecision(table);
  const size = (mean: Mean) =>
    figure(sizeOf(mean), precision, "mean", { about: { term: term.name, level: levelLabel(mean) } });
  const [lowest, highest] = sizeOf(extremes[0]) <= sizeOf(extremes[1]) ? extremes : [extremes[1], extremes[0]];
  const ranked = (word: string, mean: Mean) => (table.means.length > 2 ? text`${word} (${size(mean)})` : size(mean));
  return text` The mean${back ? ", in original units," : ""} is ${ranked("highest", highest)} with ${named(term)} at ${levelLabel(highest)}, and ${ranked("lowest", lowest)} at ${levelLabel(lowest)}.`;
}

async function findingOf(context: AnalysisContext, term: Tested, clear: readonly Tested[]): Promise<Text> {
  const response = name(context.model.response);
  const [first = "", ...others] = factorLabels(term.name).map(name);
  const aliases = term.test.aliases.slice(0, 3).map((alias) => name(termLabel(alias)));
  const doubt = aliases.length ? text` This plan cannot tell that from ${listed(aliases, "or")}.` : "";
  if (!isMain(term)) {
    const isNested = !mainEffectsOf(context.overview, term.name).every(Boolean);
    return isNested
      ? text`The term ${named(term)} affects ${response}${evidence(term)}.${doubt}`
      : text`The effect of ${first} depends on ${listed(others)}${evidence(term)}, so look at them together.${doubt}`;
  }
  if (marksCentre(context, term.name)) return text`The centre runs show that ${response} is curved${evidence(term)}.`;
  if (term.derived) return text`The control differs from the other treatments in ${response}${evidence(term)}.`;
  if (term.random) return text`The levels of ${first} vary in ${response}${evidence(term)}.`;
  if (term.name.powers.length)
    return text`The trend of ${response} is curved: ${named(term)} matters${evidence(term)}.${doubt}`;
  const qualified = clear.some((other) => !isMain(other) && other.factors.includes(term.factors[0] ?? ""));
  return text`${qualified ? "On average, changing" : "Changing"} ${first} affects ${response}${evidence(term)}.${await rangeOfMeans(context, term)}${doubt}`;
}

/** Where a curved surface peaks or dips, when the runs place that point beyond doubt. */
async function turningPoint(context: AnalysisContext): Promise<Block[]> {
  const { model, confidence } = context;
  const isCurved =
    model.scale.kind === "identity" && context.overview.terms.some((term) => term.name.powers.length > 0);
  const surface = isCurved ? await plainSurface(context) : null;
  if (!surface?.canonical || numericAxes(surface).length < surface.axes.length) return [];
  const { kind, point, doubtful } = surface.canonical;
  const misses = (surface.lack_of_fit.p ?? 1) < 1 - confidence;
  if (!point || point.value === null || point.outside || kind === "saddle" || doubtful || misses) return [];
  const size = figure(point.value, precisionOf(point), "prediction");
  const words = text`The fitted ${name(model.response)} is ${kind === "maximum" ? "highest" : "lowest"} (${size}) at ${settingText(context, surface, point)}.`;
  return [{ kind: "paragraph", lead: true, text: words }];
}

function unclearInWords(unclear: readonly Tested[], anyClear: boolean): Text {
  const mains = unclear.filter(isMain);
  const interactions = unclear.filter((term) => !isMain(term));
  const withP = (term: Tested) => [named(term), evidence(term)];
  const [only] = interactions;
  const ofInteractions =
    interactions.length === 1 && only
      ? text`of an interaction between ${listed(factorLabels(only.name).map(name))}${evidence(only)}`
      : `of the ${anyClear ? "other " : ""}${interactions.length} interactions`;
  const parts = [
    ...(mains.length ? [text`of an effect of ${some(mains, withP, "or")}`] : []),
    ...(only ? [ofInteractions] : []),
  ];
  return text`There is no clear evidence ${parts.map((part, i) => [i ? ", nor " : "", part])}. That does not show that there is none: a small effect could be lost in the noise.`;
}

function untestedInWords(untested: readonly Tested[], isAll: boolean): Text {
  const sized = untested.filter(({ test }) => (test.ms ?? 0) > 0);
  const largest =
    sized.length > 1 ? text` The largest mean squares are those of ${listed(sized.slice(0, 3).map(named))}.` : "";
  return isAll
    ? text`No term can be tested, because the model leaves no error to judge it by.${largest}`
    : text`There is no error to test ${some(untested, named, "or")} against.`;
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
  const label = order > 2 ? "Take interactions of three or more factors as error" : "Take the interaction as error";
  return [{ kind: "actions", actions: [{ label, change: { type: "model", model: { treatments }, isOwn: true } }] }];
}

function runsLeftOut(context: AnalysisContext): Block[] {
  const { overview, model, table } = context;
  const { runs } = overview;
  const missing = overview.missing.filter((row) => table.columns.some(({ cells }) => cells[row]));
  const rows = (all: readonly number[]) =>
    all.length > 6 ? "" : ` (${all.length > 1 ? "rows" : "row"} ${all.map((row) => row + 1).join(", ")})`;
  const blocks: Block[] = [];
  if (missing.length) {
    const words = `${counted(missing.length, "run has", "runs have")} no result${model.covariates.length ? " or no covariate" : ""}${rows(missing)}, so the analysis rests on the other ${runs}.`;
    blocks.push(5 * missing.length > runs ? warning(words) : note(words));
  }
  const path = checkRows(context, "ascent");
  if (path.length) {
    const words = `${counted(path.length, "run on the path is", "runs on the path are")} kept out of this fit${rows(path)}.`;
    blocks.push(note(`${words} Their results and the next step are under “Steepest ascent”.`));
  }
  const aside = model.excluded.filter((row) => !path.includes(row));
  if (aside.length) {
    const actions = [{ label: "Bring back", change: { type: "include", rows: aside } } as const];
    const words = `${counted(aside.length, "run is", "runs are")} set aside${rows(aside)}.`;
    blocks.push({ kind: "note", level: "note", text: words, blocks: [{ kind: "actions", actions }] });
  }
  return blocks;
}

export const conclusionTopic: AnalysisTopic = {
  id: "conclusion",
  title: "Conclusion",
  placement: "first",
  needs: [],
  async build(context) {
    const { overview, confidence } = context;
    const screened = await strataWithoutError(context);
    const isScreened = (stratum: string) => screened.some((each) => each.stratum.id === stratum);
    const terms = termsByEvidence(overview).filter(({ test, stratum }) => test.df > 0 && !isScreened(stratum));
    const clear = terms.filter(({ test }) => test.p !== null && test.p < 1 - confidence);
    const unclear = terms.filter(({ test }) => test.p !== null && test.p >= 1 - confidence);
    const untested = terms.filter(({ test }) => test.p === null);
    const blocks = [...(await turningPoint(context)), ...(await lenthConclusion(context, screened))];

    for (const term of clear.slice(0, MOST_SENTENCES)) {
      blocks.push({ kind: "paragraph", lead: clear.length <= 3, text: await findingOf(context, term, clear) });
    }
    if (clear.length > MOST_SENTENCES) {
      blocks.push(
        paragraph(
          text`There is evidence for ${some(clear.slice(MOST_SENTENCES), (term) => [named(term), evidence(term)])} too.`,
        ),
      );
    }
    if (unclear.length) {
      const anyClear = clear.some((term) => !isMain(term));
      blocks.push({ kind: "paragraph", lead: clear.length === 0, text: unclearInWords(unclear, anyClear) });
    }
    const tests = clear.length + unclear.length;
    if (tests >= MANY_TESTS && clear.some(({ test }) => (test.p ?? 0) * tests > 1 - confidence)) {
      blocks.push(paragraph(`Among ${tests} tests, the weaker of these findings may be chance.`));
    }
    if (untested.length) {
      const isAll = tests + screened.length === 0;
      blocks.push({ kind: "paragraph", lead: isAll, text: untestedInWords(untested, isAll) });
    }
    blocks.push(...(tests === 0 ? await poolingAction(context) : optimismNotes(context).map(note)));
    if (terms.length + screened.length === 0) {
      const mean = figure(overview.mean, { digits: 4 }, "mean");
      blocks.push(
        paragraph(text`There are no treatments to compare. The mean of ${name(overview.response)} is ${mean}.`),
      );
    }
    return [{ id: "conclusion", title: "Conclusion", blocks: [...blocks, ...runsLeftOut(context)] }];
  },
};
