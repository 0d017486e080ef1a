// How a figure is to be drawn: as the user has set it, and otherwise as suits the design.

import type { GroupDescriptions, MeansTable, MeanTrends, PairComparison, TermName } from "../../../engine/engine.ts";
import { Refusal } from "../../../engine/engine.ts";
import type { AnalysisContext } from "../../analysis.ts";
import { unlessRefused } from "../../topic.ts";
import { lettersWithin } from "../chosen-term.ts";
import { RANKED } from "../comparison-options.ts";
import { type Lettering, letteringOf } from "../letters.ts";
import { meansOf } from "../means-blocks.ts";
import { lacksFit, trendsOf } from "../trends.ts";
import { ACROSS, DATA, ERRORS, MARKS, ORDER, STYLE } from "./options.ts";

const MOST_SERIES = 8;
const MOST_UNITS_SHOWN = 600;
const MOST_MEANS_WITH_DATA = 40;
const MOST_LETTERED = 80;
const MOST_LETTERED_ON_LINES = 24;
const MOST_BRACKETS = 6;
const FEWEST_RANKED = 16;
const FEWEST_IN_TREND = 4;

export interface FigureChoices {
  table: MeansTable;
  groups: GroupDescriptions;
  lettering: Lettering;
  /** Places among the table's factors. -1 where there is none. */
  across: number;
  by: number;
  panels: number[];
  /** The levels across are placed by their values. */
  isSpaced: boolean;
  style: "points" | "bars" | "boxes" | "lines" | "trend";
  errors: "interval" | "se" | "sem" | "sd" | "lsd" | "none";
  order: "levels" | "highest" | "lowest";
  hasData: boolean;
  hasLetters: boolean;
  /** With the places of their two means. */
  brackets: { pair: PairComparison; means: [number, number] }[];
  trends?: MeanTrends;
  /** Each mean is drawn as a percentage of its control's. */
  isRelative: boolean;
}

export const levelsAt = ({ means }: MeansTable, place: number) => [
  ...new Set(means.map(({ levels }) => levels[place] ?? "")),
];

/** Amounts go across, or else the factor with most levels. That with the fewest makes the series. */
function placesOf({ overview, get }: AnalysisContext, table: MeansTable, along?: string) {
  const count = (place: number) => levelsAt(table, place).length;
  const mainOf = (place: number) =>
    overview.terms.find(({ name }) => name.factors.length === 1 && name.factors[0] === table.factors[place]);
  const weight = (place: number) =>
    (table.factors[place] === (along ?? get(ACROSS)) ? 1e9 : mainOf(place)?.is_amount ? 1e6 : 0) + count(place);
  // Of equals, the factors that are compared stand last in the table, and make the series.
  const [across = -1, ...rest] = [...table.factors.keys()].sort((a, b) => weight(b) - weight(a));
  const by = rest.findLast((place) => count(place) <= MOST_SERIES) ?? -1;
  const isNumeric = across >= 0 && levelsAt(table, across).every((level) => Number.isFinite(Number(level)));
  return { across, by, panels: rest.filter((place) => place !== by), isNumeric, main: mainOf(across) };
}

/** Every pair where they are few, and otherwise those that differ. None that would join two panels. */
function bracketsOf(
  table: MeansTable,
  within: TermName | undefined,
  panels: readonly number[],
): FigureChoices["brackets"] {
  const { pairs, pair_count } = table.comparisons;
  const split = within?.factors.length ?? 0;
  const keyOf = (family: string, label: string) => JSON.stringify([family, label]);
  const places = new Map(
    table.means.map(({ levels }, i) => [keyOf(levels.slice(0, split).join(":"), levels.slice(split).join(":")), i]),
  );
  const families = new Set(pairs.map((pair) => pair.within)).size;
  const shown =
    pairs.length <= 3 * families || table.comparisons.control ? pairs : pairs.filter(({ differs }) => differs);
  if (pairs.length < pair_count || shown.length > MOST_BRACKETS * families || panels.some((place) => place >= split))
    return [];
  return shown.map((pair) => ({
    pair,
    means: [places.get(keyOf(pair.within, pair.first)) ?? 0, places.get(keyOf(pair.within, pair.second)) ?? 0],
  }));
}

/** With `along`, it is the trend along that factor, whatever has been set. */
export async function figureChoices(
  context: AnalysisContext,
  term: TermName | undefined,
  along?: string,
): Promise<FigureChoices> {
  const { call, fit, get, unitFactor, model } = context;
  const within = term && lettersWithin(context, term);
  const table = await meansOf(context, term, within);
  const { means, comparisons } = table;
  const { across, by, panels, isNumeric, main } = placesOf(context, table, along);
  const mayShowData = get(DATA) === "shown" || (get(DATA) === "auto" && means.length <= MOST_MEANS_WITH_DATA);
  const with_units = mayShowData || get(STYLE) === "boxes";
  const groups = await call("groups", {
    ...fit,
    term: term?.id,
    within: within?.id,
    unit_factor: unitFactor,
    with_units,
  });
  const isRelative =
    !along && means.every(({ share, mean }) => share || mean === null) && means.some(({ share }) => share);

  const asked = along ? "trend" : get(STYLE);
  const wantsTrend =
    asked === "trend" || (asked === "auto" && main?.is_amount && levelsAt(table, across).length >= FEWEST_IN_TREND);
  const found =
    term && wantsTrend && !isRelative
      ? await unlessRefused(trendsOf(context, table.factors[across] ?? "", term))
      : undefined;
  const fitted = found instanceof Refusal || !found?.trends.length ? undefined : found;
  const suits = fitted?.trends.some(({ degree }) => degree) && !fitted.trends.some((trend) => lacksFit(context, trend));
  const trends = asked === "trend" || suits ? fitted : undefined;
  const isAmount = isNumeric && (main?.is_amount || (by >= 0 && !main?.has_numbers));
  const isPossible = asked !== "trend" && (asked !== "boxes" || groups.groups.some(({ of_units }) => of_units.box));
  const style = trends ? "trend" : asked !== "auto" && isPossible ? asked : isAmount ? "lines" : "points";
  const isJoined = style === "lines" || style === "trend";
  const isSpaced = isNumeric && (isJoined || (style === "points" && !!main?.is_amount));

  // One bar cannot stand for every difference once the means are carried back or divided.
  const hasOneScale = model.scale.kind === "identity" && !isRelative && table.seds.length > 0;
  const wanted = get(ERRORS) === "auto" || (get(ERRORS) === "lsd" && !hasOneScale) ? "interval" : get(ERRORS);
  const errors = style === "boxes" || wanted === "auto" ? "none" : wanted;

  const isLong = means.length >= FEWEST_RANKED && by < 0 && !isJoined;
  const usualOrder = table.factors.length === 1 && (isLong || get(RANKED)) ? "highest" : "levels";
  const order = get(ORDER);
  const units = groups.groups.reduce((sum, group) => sum + group.units.length, 0);

  const lettering = letteringOf(context, table, within);
  const marks = along ? "none" : get(MARKS);
  const suitsBrackets = (means.length === 2 || comparisons.control !== "") && style !== "trend";
  const brackets = marks === "brackets" || (marks === "auto" && suitsBrackets) ? bracketsOf(table, within, panels) : [];
  const suitsLetters = style !== "trend" && (!isJoined || means.length <= MOST_LETTERED_ON_LINES);
  const wantsLetters = marks !== "none" && brackets.length === 0 && (marks !== "auto" || suitsLetters);
  return {
    ...{ table, groups, lettering, across, by, panels, isSpaced, style, errors, brackets, trends, isRelative },
    order: isSpaced || comparisons.sets.length ? "levels" : order === "auto" ? usualOrder : order,
    hasData: mayShowData && units > 0 && (get(DATA) === "shown" || units <= MOST_UNITS_SHOWN),
    hasLetters: wantsLetters && !!lettering.letters && means.length <= MOST_LETTERED && comparisons.sets.length === 0,
  };
}
