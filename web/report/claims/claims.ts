// A claim in words. The engine has decided what may be said; this only chooses the sentences.

import type { Claim, FactorView, Slice } from "../../engine/engine.ts";
import { eitherOf, figure, listed, name, pValue, say, sentences, termLabel } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import type { AnalysisContext } from "../analysis.ts";
import { precisionFor } from "../compose.ts";
import { interactionInWords, storiesOf } from "./interactions.ts";
import { bareSize, hasRatios, sizesOf } from "./sizes.ts";
import { againstControl, levelName, sliceRemark, slicesInWords } from "./slices.ts";

const MOST_SETS = 3;
const MOST_ALIASES = 4;

export const isAsserted = ({ confidence }: AnalysisContext, { support, p }: Claim) =>
  support === "screened" || (p !== null && p < 1 - confidence);

function curveInWords(context: AnalysisContext, view: FactorView, { levels, means }: Slice, test: Text): Text {
  const values = means.flatMap((mean) => mean ?? []);
  const given = { y: name(context.overview.measured), factor: name(view.factor), test };
  if (values.length < levels.length) return say("The trend of {y} with {factor} was curved ({test}).", given);
  const precision = precisionFor([Math.max(...values) - Math.min(...values)], 2);
  const fitted = values.map((mean, i) =>
    say("{size} at {place}", { size: figure(mean, precision, "mean"), place: levels[i] ?? "" }),
  );
  return say("The trend of {y} with {factor} was curved ({test}): its fitted values are {fitted}.", {
    ...given,
    fitted: listed(fitted),
  });
}

/** Of two things that are not levels of a column of the user's. */
function contrastInWords(context: AnalysisContext, claim: Claim, view: FactorView, slice: Slice, test: Text): Text {
  const [gap] = slice.gaps;
  const y = name(context.overview.measured);
  if (!gap?.clear) {
    return claim.kind === "centre"
      ? say("The centre runs showed no clear curvature in {y} ({test}).", { y, test })
      : say("The treated runs did not clearly differ from the control in {y} ({test}).", { y, test });
  }
  const size = sizesOf(context, [gap]);
  if (claim.kind === "centre") {
    return say(
      `The centre runs gave a {isUp, select, true {higher} other {lower}} {y} than the average of the corners, by {size}
      ({test}), so the surface is curved.`,
      { isUp: gap.high === view.control, y, size, test },
    );
  }
  return say(
    `On average the treated runs gave a {isUp, select, true {higher} other {lower}} {y} than the control ({control}), by
    {size} ({test}).`,
    { isUp: gap.low === slice.levels[0], y, control: name(slice.levels[0] ?? ""), size, test },
  );
}

function unclearPair(context: AnalysisContext, view: FactorView, { gaps: [gap] }: Slice, test: Text): Text {
  if (!gap) return "";
  const given = {
    factor: name(view.factor),
    y: name(context.overview.measured),
    high: levelName(view.factor, gap.high),
    low: levelName(view.factor, gap.low),
  };
  const size = bareSize(context, gap);
  return hasRatios(context)
    ? say(
        `{factor} made no clear difference to {y} ({test}): the {measure, select, odds_ratio {odds ratio} other {ratio}}
        of {high} to {low} was {size}.`,
        {
          ...given,
          measure: context.claims.measure,
          test,
          size,
        },
      )
    : say("{factor} made no clear difference to {y} ({test}): {high} less {low} was {size}.", {
        ...given,
        test,
        size,
      });
}

function setsInWords(context: AnalysisContext, view: FactorView, test: Text): Text {
  const among = (slice: Slice) =>
    slicesInWords(context, view, [slice], { scope: "among", where: listed(slice.levels.map(name), 6) });
  return sentences(
    say(
      `The levels of {factor} fall into {count} sets that no chain of blocks joins, so they are compared only within
      their own sets ({test}).`,
      { factor: name(view.factor), count: view.slices.length, test },
    ),
    ...(view.slices.length <= MOST_SETS ? view.slices.map(among) : []),
  );
}

function effectInWords(context: AnalysisContext, claim: Claim): Text {
  const [view] = claim.views;
  const [slice, second] = view?.slices ?? [];
  const y = name(context.overview.measured);
  const test = claim.p === null ? undefined : pValue(claim.p);
  const named = { y, factor: name(view?.factor ?? termLabel(claim.term)), test: test ?? say("by Lenth's method") };
  const isClear = isAsserted(context, claim);
  if (claim.kind === "centre" && !view) {
    return isClear
      ? say("The centre runs show that {y} is curved ({test}), but not which factor bends it.", named)
      : say("The centre runs showed no clear curvature in {y} ({test}).", named);
  }
  if (!view || !slice) {
    return isClear
      ? say("{y} differed with {factor} ({test}), but the means cannot be shown.", named)
      : say("{factor} made no clear difference to {y} ({test}).", named);
  }
  const others = listed(view.within.map(name));
  if (second && view.within.length === 0 && isClear) return setsInWords(context, view, named.test);
  if (second || (slice.test === null && test && !isClear)) {
    if (!isClear) return say("{factor} made no clear difference to {y} ({test}).", named);
    return sentences(
      say("Within levels of {others}, {y} differed with {factor} ({test}).", { ...named, others }),
      storiesOf(context, view),
    );
  }
  if (claim.kind === "curve") return curveInWords(context, view, slice, named.test);
  if (claim.kind !== "effect" && slice.shape === "pair")
    return contrastInWords(context, claim, view, slice, named.test);
  if (slice.shape === "against_control") return againstControl(context, view, slice, named.test);
  if (slice.shape === "pair" && !isClear && view.within.length === 0)
    return unclearPair(context, view, slice, named.test);
  const isOfTreated = context.overview.terms.some(({ derived, name: { id } }) => derived && view.within.includes(id));
  const scope = view.within.length === 0 ? "all" : isOfTreated ? "treated" : "at";
  const where = listed(view.within.map((factor, i) => [name(factor), " ", name(slice.at[i] ?? "")]));
  return sentences(slicesInWords(context, view, [slice], { scope, where, test }), sliceRemark(view, slice));
}

/** What a reader must know before relying on it. */
function qualifications(context: AnalysisContext, claim: Claim): Text {
  const [view] = claim.views;
  const apart = view && {
    factor: name(view.factor),
    levels: listed(view.apart.map(name), 6),
    count: view.apart.length,
  };
  const aliases = isAsserted(context, claim) ? claim.aliases.map((alias) => name(termLabel(alias))) : [];
  const term = name(termLabel(claim.term));
  return sentences(
    apart?.count && view?.slices.length
      ? view.within.length
        ? say("{factor} {levels} cannot be compared everywhere.", apart)
        : say("That leaves out {factor} {levels}, which cannot be compared with the others.", apart)
      : "",
    view?.why_apart ?? "",
    claim.why_no_view,
    claim.support === "disputed" && claim.table_p !== null
      ? say(
          `That is for equally weighted means. The table's test of {term} weighs the unequal groups otherwise, and has
          {test}, so this is in doubt.`,
          { term, test: pValue(claim.table_p) },
        )
      : "",
    aliases.length
      ? say("This plan cannot tell {term} from {aliases}.", { term, aliases: eitherOf(aliases, MOST_ALIASES) })
      : "",
  );
}

export const claimInWords = (context: AnalysisContext, claim: Claim): Text =>
  sentences(
    claim.kind === "interaction" ? interactionInWords(context, claim) : effectInWords(context, claim),
    qualifications(context, claim),
  );
