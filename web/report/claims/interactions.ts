// How one factor's effect changes from level to level of others.

import type { AverageView, Claim, FactorView, Slice } from "../../engine/engine.ts";
import { eitherOf, listed, name, pValue, say, sentences } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import type { AnalysisContext } from "../analysis.ts";
import { MOST_SIZES, sizesOf } from "./sizes.ts";
import { alikeSlices, gapsAt, levelName, ownPlace, placeOf, placesOf, sliceRemark, slicesInWords } from "./slices.ts";

const MOST_STORIES = 4;

const isClear = ({ gaps }: Slice) => gaps[0]?.clear === true;

/** A factor of two levels, whose one difference changes in size or in sign. */
function changingDifference(context: AnalysisContext, view: FactorView, test: Text): Text {
  const [first = [], second = []] = alikeSlices(view.slices.filter(isClear)).sort((a, b) => b.length - a.length);
  const rest = view.slices.filter((slice) => !isClear(slice));
  const [from = "", to = ""] = view.slices[0]?.levels ?? [];
  const gap = first[0]?.gaps[0];
  const given = { factor: name(view.factor), y: name(context.overview.measured), test, from: name(from), to: name(to) };
  if (!gap) {
    return say(
      `The difference in {y} between {factor} {from} and {to} changed with {others} ({test}), although it was not clear
      at any one level.`,
      { ...given, others: listed(view.within.map(name)) },
    );
  }
  const told = {
    ...given,
    // Amounts are told as a rise or a fall, and words by which is the higher.
    way: view.is_amount ? (gap.high === to ? "rise" : "fall") : "words",
    high: name(gap.high),
    low: levelName(view.factor, gap.low),
    where: placesOf(view, first),
    size: sizesOf(context, gapsAt(first)),
  };
  const elsewhere = (some: readonly Slice[], join = listed) =>
    some.length * view.within.length > 2 * MOST_SIZES
      ? say("{count} others", { count: some.length })
      : join(some.map(placeOf));
  if (second.length) {
    return sentences(
      say(
        `{way, select, rise {As {factor} went from {from} to {to}, {y} rose at {where} (by {size}), but fell}
        fall {As {factor} went from {from} to {to}, {y} fell at {where} (by {size}), but rose}
        other {{factor} {high} gave a higher {y} than {low} at {where} (by {size}), but a lower one}}
        at {others} (by {back}; {test}).`,
        { ...told, others: elsewhere(second), back: sizesOf(context, gapsAt(second)) },
      ),
      rest.length ? say("There was no clear difference at {where}.", { where: placesOf(view, rest) }) : "",
    );
  }
  if (rest.length) {
    return say(
      `{way, select, rise {As {factor} went from {from} to {to}, {y} rose}
      fall {As {factor} went from {from} to {to}, {y} fell} other {{factor} {high} gave a higher {y} than {low}}}
      at {where} (by {size}), but not clearly at {others} ({test}).`,
      { ...told, others: elsewhere(rest, eitherOf) },
    );
  }
  return say(
    `{way, select, rise {As {factor} went from {from} to {to}, {y} rose}
    fall {As {factor} went from {from} to {to}, {y} fell} other {{factor} {high} gave a higher {y} than {low}}}
    by an amount that depended on {others} ({test}): {size}.`,
    {
      ...told,
      others: listed(view.within.map(name)),
      size: sizesOf(
        context,
        gapsAt(first),
        first.map((slice) => ownPlace(view, slice)),
      ),
    },
  );
}

/** Where there are too many stories to tell: how often the factor mattered, and which levels led. */
function tally(view: FactorView): Text {
  const clear = view.slices.filter(({ gaps }) => gaps.length > 0);
  const leads = new Map<string, number>();
  for (const { high } of gapsAt(clear)) leads.set(high, (leads.get(high) ?? 0) + 1);
  const leaders = [...leads].sort((a, b) => b[1] - a[1]);
  const [factor, others] = [name(view.factor), listed(view.within.map(name))];
  const counts = { count: clear.length, all: view.slices.length };
  return sentences(
    view.within.length > 1
      ? say("{factor} made a clear difference at {count} of the {all} combinations of {others}.", {
          factor,
          ...counts,
          others,
        })
      : say("{factor} made a clear difference at {count} of the {all} levels of {others}.", {
          factor,
          ...counts,
          others,
        }),
    leaders.length && clear.every(({ shape }) => shape === "ranked" || shape === "pair")
      ? say("The highest there was {leaders}.", {
          leaders: listed(
            leaders.map(([level, count]) =>
              say("{level} (at {count})", { level: levelName(view.factor, level), count }),
            ),
            MOST_STORIES,
          ),
        })
      : "",
  );
}

/** Each story that the slices tell, with where it holds. */
export function storiesOf(context: AnalysisContext, view: FactorView): Text {
  const groups = alikeSlices(view.slices);
  const [only] = groups;
  if (view.is_split)
    return say("Not all levels of {factor} can be compared with each other there.", { factor: name(view.factor) });
  if (groups.length > MOST_STORIES) return tally(view);
  if (only && groups.length === 1 && only.length > 1) {
    const scope = only.length === 2 ? "either" : "every";
    return slicesInWords(context, view, only, { scope, where: listed(view.within.map(name)) });
  }
  const story = (group: readonly Slice[]) =>
    groups.length > 1 &&
    group.length > 2 &&
    group.every(({ gaps, shape }) => shape === "flat" || (shape === "pair" && !gaps[0]?.clear))
      ? say("Elsewhere {factor} made no clear difference.", { factor: name(view.factor) })
      : slicesInWords(context, view, group, { scope: "at", where: placesOf(view, group) });
  return sentences(...groups.map(story));
}

function averageInWords(context: AnalysisContext, { view, over, is_reversed }: AverageView): Text {
  const [slice] = view.slices;
  const where = listed(over.map(name));
  return sentences(
    slicesInWords(context, view, view.slices, {
      scope: "averaged",
      where,
      test: view.test ? pValue(view.test.p) : undefined,
    }),
    slice ? sliceRemark(view, slice) : "",
    is_reversed ? say("That order does not hold at every level of {others}.", { others: where }) : "",
  );
}

export function interactionInWords(context: AnalysisContext, { term, p, views, averages }: Claim): Text {
  const test = p === null ? say("an interaction") : say("interaction {p}", { p: pValue(p) });
  const [first, ...later] = views;
  const [factor = "", ...others] = first ? [first.factor, ...first.within] : term.factors;
  const given = { factor: name(factor), y: name(context.overview.measured), others: listed(others.map(name)) };
  const opening = say("The effect of {factor} on {y} depended on {others} ({test}).", { ...given, test });
  const isOfPairs =
    first &&
    first.slices.length > 1 &&
    !first.is_split &&
    first.slices.every(
      ({ levels }) => levels.length === 2 && levels.every((level, i) => level === first.slices[0]?.levels[i]),
    );
  return sentences(
    ...(isOfPairs ? [changingDifference(context, first, test)] : [opening, first ? storiesOf(context, first) : ""]),
    ...later.map((view) => storiesOf(context, view)),
    ...averages.map((average) => averageInWords(context, average)),
  );
}
