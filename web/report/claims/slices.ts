// One sentence for slices that tell the same story.
import type { FactorView, Gap, Slice } from "../../engine/engine.ts";
import { commaList, figure, listed, name, say, sentences } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import type { AnalysisContext } from "../analysis.ts";
import { precisionFor } from "../compose.ts";
import { hasRatios, MOST_SIZES, precisionOfGaps, sizesOf } from "./sizes.ts";

/** Which runs a sentence is about. `where` names the levels, or the factors that it is over. */
export interface Scope {
  scope: "all" | "averaged" | "at" | "either" | "every" | "among" | "treated";
  where?: Text;
  test?: Text;
}

/** A level that would not say what it is, such as 2, T or Yes, has its factor's name before it. */
export const levelName = (factor: string, level: string): Text =>
  /\p{L}{4}|^\p{Lu}{2,3}$|\p{L}\d/u.test(level) ? name(level) : [name(factor), " ", name(level)];

/** For a slice that is named by itself: VC, dose 0.5, or (b1, c2). */
export const ownPlace = (view: FactorView, slice: Slice): Text =>
  view.within.length === 1 ? levelName(view.within[0] ?? "", slice.at[0] ?? "") : placeOf(slice);

/** 0.5, or (b1, c2). */
export const placeOf = ({ at }: Slice): Text =>
  at.length > 1 ? ["(", commaList(at.map(name)), ")"] : name(at[0] ?? "");

/** "dose 0.5 and 1", or "12 of the 30 levels of variety". */
export function placesOf(view: FactorView, slices: readonly Slice[]): Text {
  const factors = view.within.map(name);
  const counts = { count: slices.length, all: view.slices.length };
  if (slices.length * factors.length > 2 * MOST_SIZES) {
    return factors.length > 1
      ? say("{count} of the {all} combinations of {factors}", { ...counts, factors: listed(factors) })
      : say("{count} of the {all} levels of {factor}", { ...counts, factor: listed(factors) });
  }
  const levels = listed(slices.map(placeOf));
  return factors.length > 1 ? [commaList(factors), " = ", levels] : [listed(factors), " ", levels];
}

export const gapsAt = (slices: readonly Slice[], which = 0): Gap[] => slices.flatMap(({ gaps }) => gaps[which] ?? []);

/** In the order of their first slices, and those with nothing clear last. */
export function alikeSlices(slices: readonly Slice[]): Slice[][] {
  const groups = new Map<string, Slice[]>();
  for (const slice of slices) {
    const isFlat = slice.shape === "flat" || (slice.shape === "pair" && !slice.gaps[0]?.clear);
    const key = isFlat
      ? ""
      : JSON.stringify([slice.shape, slice.gaps.map(({ high, low, clear }) => clear && [high, low])]);
    groups.set(key, [...(groups.get(key) ?? []), slice]);
  }
  return [...groups].sort(([a], [b]) => Number(a === "") - Number(b === "")).map(([, group]) => group);
}

export function slicesInWords(
  context: AnalysisContext,
  view: FactorView,
  slices: readonly Slice[],
  about: Scope,
): Text {
  const [slice] = slices;
  if (!slice) return "";
  const [gap] = slice.gaps;
  const places =
    about.scope === "either" || about.scope === "every" ? slices.map((each) => ownPlace(view, each)) : undefined;
  const size = sizesOf(context, gapsAt(slices), places);
  const [from, to] = [name(slice.levels[0] ?? ""), name(slice.levels.at(-1) ?? "")];
  const given = {
    scope: about.scope,
    where: about.where ?? "",
    tested: about.test !== undefined,
    test: about.test ?? "",
    factor: name(view.factor),
    y: name(context.overview.measured),
  };
  if (!gap || (slice.shape === "pair" && !gap.clear)) {
    return say(
      `{scope, select, averaged {Averaged over {where}, } at {At {where}, } either {With either {where}, }
        every {With every {where}, } among {Among {where}, } treated {Apart from the control, } other {}}{factor}
        made no clear difference to {y}{tested, select, true { ({test})} other {}}.`,
      given,
    );
  }
  if (!gap.clear) {
    return say(
      `{scope, select, averaged {Averaged over {where}, } at {At {where}, } either {With either {where}, }
      every {With every {where}, } among {Among {where}, } treated {Apart from the control, } other {}}{y}
      differed with {factor}{tested, select, true { ({test})} other {}}, though no one pair of levels stands out.`,
      given,
    );
  }
  const [high, low] = [name(gap.high), levelName(view.factor, gap.low)];
  // A ratio of counts or of odds means little without the means themselves.
  const isLinked = hasRatios(context) && context.has("distribution");
  const precision = isLinked ? precisionFor([gap.high_mean], 3) : precisionOfGaps(context, [gap]);
  const withMean = (level: Text, mean: number | null): Text =>
    slices.length > 1 || mean === null || (hasRatios(context) && !isLinked)
      ? level
      : [level, " (", figure(mean, precision, "mean"), ")"];
  const isUp = gap.high === slice.levels.at(-1);
  switch (slice.shape === "pair" && view.is_amount ? "ends" : slice.shape) {
    case "ends":
      return say(
        `{scope, select, averaged {Averaged over {where}, } at {At {where}, } either {With either {where}, }
        every {With every {where}, } among {Among {where}, } treated {Apart from the control, } other {}}{y}
        {isUp, select, true {rose} other {fell}} as {factor} went from {from} to {to},
        by {size}{tested, select, true { ({test})} other {}}.`,
        { ...given, isUp, from, to, size },
      );
    case "rises":
    case "falls":
      return say(
        `{scope, select, averaged {Averaged over {where}, } at {At {where}, } either {With either {where}, }
        every {With every {where}, } among {Among {where}, } treated {Apart from the control, } other {}}{y}
        {isUp, select, true {rose} other {fell}} {isAmount, select, true {with {factor} from} other {steadily from {factor}}}
        {from} to {to},
        by {size}{tested, select, true { ({test})} other {}}.`,
        { ...given, isUp, isAmount: view.is_amount, from, to, size },
      );
    case "peaks":
      return say(
        `{scope, select, averaged {Averaged over {where}, } at {At {where}, } either {With either {where}, }
        every {With every {where}, } among {Among {where}, } treated {Apart from the control, } other {}}{y}
        rose as {factor} went from {from} to {turn}, by {size}, and fell from there to {to},
        by {back}{tested, select, true { ({test})} other {}}.`,
        { ...given, from, to, turn: high, size, back: sizesOf(context, gapsAt(slices, 1), places) },
      );
    case "dips":
      return say(
        `{scope, select, averaged {Averaged over {where}, } at {At {where}, } either {With either {where}, }
        every {With every {where}, } among {Among {where}, } treated {Apart from the control, } other {}}{y}
        fell as {factor} went from {from} to {turn}, by {size}, and rose from there to {to},
        by {back}{tested, select, true { ({test})} other {}}.`,
        { ...given, from, to, turn: name(gap.low), size, back: sizesOf(context, gapsAt(slices, 1), places) },
      );
    case "pair":
      return say(
        `{scope, select, averaged {Averaged over {where}, } at {At {where}, } either {With either {where}, }
        every {With every {where}, } among {Among {where}, } treated {Apart from the control, } other {}}{factor}
        {high} gave a higher {y} than {low}, by {size}{tested, select, true { ({test})} other {}}.`,
        isLinked
          ? { ...given, high: withMean(high, gap.high_mean), low: withMean(low, gap.low_mean), size }
          : { ...given, high, low, size },
      );
    default:
      return say(
        `{scope, select, averaged {Averaged over {where}, } at {At {where}, } either {With either {where}, }
        every {With every {where}, } among {Among {where}, } treated {Apart from the control, } other {}}{factor}
        {high} gave the highest {y} and {low} the lowest, apart by {size}{tested, select, true { ({test})} other {}}.`,
        { ...given, high: withMean(high, gap.high_mean), low: withMean(low, gap.low_mean), size },
      );
  }
}

/** What else there is to say of one slice: how its trend bends, or how firm its ranking is. */
export function sliceRemark({ factor }: FactorView, { shape, bend, gaps: [gap], runners_up: close }: Slice): Text {
  if (bend === "slowing") {
    return shape === "rises"
      ? say("The rise slowed at the higher levels.")
      : say("The fall slowed at the higher levels.");
  }
  if (bend === "quickening") {
    return shape === "rises"
      ? say("The rise grew steeper at the higher levels.")
      : say("The fall grew steeper at the higher levels.");
  }
  if (shape !== "ranked" || !gap?.clear) return "";
  const high = levelName(factor, gap.high);
  if (close.length === 0) return say("All the others were clearly below {high}.", { high });
  return say("{levels} {count, plural, one {was} other {were}} not clearly below {high}.", {
    levels: listed(
      close.map((level, i) => (i ? name(level) : levelName(factor, level))),
      5,
    ),
    count: close.length,
    high,
  });
}

/** The levels that lie clearly above and below the control, and the rest. */
export function againstControl(context: AnalysisContext, view: FactorView, { gaps }: Slice, test: Text): Text {
  const control = levelName(view.factor, view.control);
  const given = { factor: name(view.factor), y: name(context.overview.measured), control };
  const side = (some: readonly Gap[]) => ({
    levels: listed(
      some.map(({ high, low }) => name(high === view.control ? low : high)),
      2 * MOST_SIZES,
    ),
    size: sizesOf(context, some),
  });
  const above = gaps.filter(({ clear, low }) => clear && low === view.control);
  const below = gaps.filter(({ clear, high }) => clear && high === view.control);
  const rest = gaps.filter(({ clear }) => !clear);
  return sentences(
    say("{y} differed with {factor} ({test}).", { y: given.y, factor: given.factor, test }),
    above.length
      ? say("{factor} {levels} gave a higher {y} than {control}, by {size}.", { ...given, ...side(above) })
      : "",
    below.length
      ? say("{factor} {levels} gave a lower {y} than {control}, by {size}.", { ...given, ...side(below) })
      : "",
    rest.length
      ? say(
          `{levels} {alternative, select, greater {did not clearly exceed} less {did not clearly fall short of}
          other {did not clearly differ from}} {control}.`,
          { levels: side(rest).levels, control, alternative: context.alternative },
        )
      : "",
  );
}
