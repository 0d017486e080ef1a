// The size of a gap between means, with its limits, in the response's own units.
import type { Gap } from "../../engine/engine.ts";
import { plainText } from "../../language/plain.ts";
import { figure, listed, say } from "../../language/say.ts";
import type { Precision, Text } from "../../language/text.ts";
import type { AnalysisContext } from "../analysis.ts";
import { precisionFor } from "../compose.ts";

/** More are given as a range. */
export const MOST_SIZES = 4;

const marginOf = ({ lower, upper }: Gap) => (lower === null || upper === null ? null : (upper - lower) / 2);

export const hasRatios = ({ claims: { measure } }: AnalysisContext) => measure === "ratio" || measure === "odds_ratio";

/** A ratio to a mean of 0 is infinite, and is told by its lower limit. */
const isBoundless = ({ size }: Gap) => size === Infinity;

export function precisionOfGaps(context: AnalysisContext, gaps: readonly Gap[]): Precision {
  const margins = gaps.map(marginOf);
  if (margins.some(Boolean)) return precisionFor(margins.map((each) => each && each / (hasRatios(context) ? 2 : 1)));
  const largest = Math.max(...gaps.map((gap) => (isBoundless(gap) ? gap.lower : gap.size) ?? 0));
  return precisionFor([largest], 3);
}

/** 1.41 [1.21 to 1.65], or 5.3 ± 3.3. */
export function bareSize(context: AnalysisContext, gap: Gap, precision = precisionOfGaps(context, [gap])): Text {
  const isRatio = hasRatios(context);
  const size = figure(gap.size, precision, isRatio ? context.claims.measure : "difference");
  if (isBoundless(gap)) {
    return gap.lower === null
      ? say("unknown size")
      : say("at least {lower}", { lower: figure(gap.lower, { digits: 2 }, "interval") });
  }
  if (gap.size === null) return say("an amount that has no value in the original units");
  if (marginOf(gap) === null) return size;
  if (!isRatio) return [size, "\u00a0±\u00a0", figure(marginOf(gap), precision, "margin")];
  const [lower, upper] = [figure(gap.lower, precision, "interval"), figure(gap.upper, precision, "interval")];
  return say("{size} [{lower} to {upper}]", { size, lower, upper });
}

/** What follows "by". With `places`, each size is followed by its own. */
export function sizesOf(context: AnalysisContext, gaps: readonly Gap[], places?: readonly Text[]): Text {
  const [isRatio, { measure }] = [hasRatios(context), context.claims];
  const precision = precisionOfGaps(context, gaps);
  const plain = (size: number | null) => figure(size, precision, isRatio ? measure : "difference");
  const each = gaps.map((gap) => bareSize(context, gap, precision));
  if (gaps.length > MOST_SIZES) {
    const sizes = gaps.flatMap(({ size }) => size ?? []);
    const [least, most] = [plain(Math.min(...sizes)), plain(Math.max(...sizes))];
    if (gaps.some(isBoundless)) {
      const lowest = plain(Math.min(...gaps.map((gap) => (isBoundless(gap) ? gap.lower : gap.size) ?? Infinity)));
      return say("{measure, select, odds_ratio {odds ratios} other {factors}} of {lowest} or more", {
        measure,
        lowest,
      });
    }
    return isRatio
      ? say("{measure, select, odds_ratio {odds ratios} other {factors}} between {least} and {most}", {
          measure,
          least,
          most,
        })
      : say("between {least} and {most}", { least, most });
  }
  const placed = places ? each.map((size, i) => say("{size} for {place}", { size, place: places[i] ?? "" })) : each;
  if (measure === "odds_ratio") {
    return say("{count, plural, one {an odds ratio} other {odds ratios}} of {sizes}", {
      count: gaps.length,
      sizes: listed(placed),
    });
  }
  if (isRatio) {
    return say("{count, plural, one {a factor} other {factors}} of {sizes}", {
      count: gaps.length,
      sizes: listed(placed),
    });
  }
  const margins = gaps.map((gap) => figure(marginOf(gap), precision, "margin"));
  const [margin] = margins;
  const isShared = !places && gaps.length > 1 && margin?.value && new Set(margins.map(plainText)).size === 1;
  if (!isShared) return listed(placed);
  return say("{sizes}, each ±\u00a0{margin}", { sizes: listed(gaps.map(({ size }) => plain(size))), margin });
}
