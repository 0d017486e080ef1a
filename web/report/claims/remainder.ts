// What the conclusion says besides its claims: terms that are only named, shares of the variation, and how to read it.

import type { Mention, Mentions, ScreenedClaims } from "../../engine/engine.ts";
import { plainText } from "../../language/plain.ts";
import { eitherOf, figure, listed, name, pValue, say, sentences, termLabel } from "../../language/say.ts";
import type { TermName, Text } from "../../language/text.ts";
import { distinctTexts } from "../../language/text.ts";
import { type AnalysisContext, fittedCovariates } from "../analysis.ts";
import { RESIDUAL, UNITS } from "../blocks/anova-table.ts";
import { PROCEDURES } from "../blocks/comparison-options.ts";
import { conversionNote } from "../blocks/units.ts";
import { confidenceLevel, innermost, precisionFor } from "../compose.ts";
import { isAsserted } from "./claims.ts";
import { hasRatios } from "./sizes.ts";

const withP = ({ term, p }: Mention): Text => [name(termLabel(term)), p === null ? "" : [" (", pValue(p), ")"]];

function named({ first, count }: Mentions, join = listed): Text {
  const rest = count - first.length;
  const others = rest ? say("{count, plural, one {# other term} other {# other terms}}", { count: rest }) : "";
  return join([...first.map(withP), others]);
}

export function screenedInWords({ claims }: AnalysisContext, own: ScreenedClaims): Text {
  const { effects: count, clear, possible } = own;
  const place = own.stratum.id !== UNITS ? "between" : claims.screened.length > 1 ? "within" : "all";
  const margin = figure(own.margin, precisionFor([own.pseudo_se]), "lenth");
  return sentences(
    clear.count ? "" : say("No effect stands out. That does not show that there is none."),
    say(
      `For want of an error to test them against, the {count, number} effects {place, select,
      between {between whole plots are} within {within whole plots are} other {are}} judged by each other, which presumes that most of them are small.`,
      { count, place },
    ),
    clear.count
      ? say(
          "{terms} {count, plural, one {passes} other {pass}} <lenth>Lenth's simultaneous margin</lenth> of {margin}.",
          {
            terms: named(clear),
            count: clear.count,
            margin,
          },
        )
      : say("None passes <lenth>Lenth's simultaneous margin</lenth> of {margin}.", { margin }),
    possible.count
      ? say("{terms} may be real, but {count, plural, one {passes} other {pass}} only the individual margin.", {
          terms: named(possible),
          count: possible.count,
        })
      : "",
    count < 7 ? say("So few effects make a poor yardstick.") : "",
  );
}

export function sharesInWords({ claims: { shares, why_no_shares }, overview, treated }: AnalysisContext): Text {
  if (shares.length === 0)
    return why_no_shares && sentences(say("The shares of the variation cannot be found."), why_no_shares);
  const percent = (share: number) => figure(share, "percent", "share");
  // A grouping whose last column has no term of its own lies within the others.
  const sourceOf = (term: TermName): Text => {
    const inner = innermost(term);
    const isNested =
      term.factors.length > 1 && !treated.includes(inner) && !shares.some((each) => each.term.factors.join() === inner);
    return isNested
      ? say("{inner} in {outer}", { inner: name(inner), outer: name(term.factors.slice(0, -1).join(" × ")) })
      : name(termLabel(term));
  };
  const sources = shares.filter(({ term }) => term.id !== RESIDUAL);
  const each = sources
    .filter(({ share }) => share > 0)
    .map(({ term, share }) => say("{share} from {term}", { share: percent(share), term: sourceOf(term) }));
  const none = sources.filter(({ share }) => share === 0).map(({ term }) => sourceOf(term));
  const last = shares.at(-1);
  const [y, sd] = [name(overview.response), figure(last?.sd, { digits: 3 }, "sd")];
  const rest = say("{share} from run to run (standard deviation {sd})", { share: percent(last?.share ?? 0), sd });
  return sentences(
    each.length
      ? say("The random variation in {y} divides into {shares}.", { y, shares: listed([...each, rest]) })
      : say("All the random variation in {y} was from run to run (standard deviation {sd}).", { y, sd }),
    none.length ? say("None was traced to {terms}, though there may be a little.", { terms: eitherOf(none) }) : "",
  );
}

export function furtherInWords({ claims: { further, weak, tests, may_be_chance } }: AnalysisContext): Text {
  return sentences(
    further.count ? say("There is evidence for {terms} too.", { terms: named(further) }) : "",
    weak.count
      ? say("There is a sign of {terms}, but no more than chance could give among so many interactions.", {
          terms: named(weak),
        })
      : "",
    may_be_chance ? say("Among {tests, number} tests, the weaker of these findings may be chance.", { tests }) : "",
  );
}

export function unclearInWords(context: AnalysisContext): Text {
  const { claims } = context;
  const { unclear, unclear_curves: curves, unclear_interactions: interactions } = claims;
  const bases = curves.first.map(({ term, p }) => ({ term: term.powers[0] === 2 ? { ...term, powers: [] } : term, p }));
  const areOthers = claims.weak.count > 0 || claims.told.some(({ kind }) => kind === "interaction");
  return sentences(
    unclear.count ? say("There was no clear effect of {terms}.", { terms: named(unclear, eitherOf) }) : "",
    curves.count
      ? say("There was no clear curvature in {terms}.", { terms: named({ ...curves, first: bases }, eitherOf) })
      : "",
    interactions.count === 1 ? say("There was no clear interaction {term}.", { term: named(interactions) }) : "",
    interactions.count > 1
      ? areOthers
        ? say("{count, plural, =2 {Neither of the other two} other {None of the other #}} interactions was clear.", {
            count: interactions.count,
          })
        : say("{count, plural, =2 {Neither of the two} other {None of the #}} interactions was clear.", {
            count: interactions.count,
          })
      : "",
    claims.tests > 0 && !claims.told.some((claim) => isAsserted(context, claim)) && claims.weak.count === 0
      ? say("That does not show that there is no effect: a small one could be lost in the noise.")
      : "",
  );
}

export function untestedInWords({
  claims: { untested, lost, tests, screened, why_not_screened },
  has,
}: AnalysisContext): Text {
  const largest = listed(untested.first.slice(0, 3).map(withP));
  return sentences(
    untested.count === 0
      ? ""
      : tests + screened.length > 0
        ? say("There is no error to test {terms} against.", { terms: named(untested, eitherOf) })
        : sentences(
            say("No term can be tested, because the model leaves no error to judge it by."),
            untested.count < 2
              ? ""
              : has("distribution")
                ? say("The largest deviances for their df are those of {terms}.", { terms: largest })
                : say("The largest mean squares are those of {terms}.", { terms: largest }),
          ),
    why_not_screened,
    lost.count ? say("These runs cannot separate {terms} from the other terms.", { terms: named(lost) }) : "",
  );
}

/** How the sizes, limits and P values above were had. */
export function readingNotes(context: AnalysisContext, isBesideTests: boolean): Text {
  const { claims, confidence, overview, alternative } = context;
  const views = claims.told.flatMap((claim) => [...claim.views, ...claim.averages.map(({ view }) => view)]);
  const slices = views.flatMap((view) => view.slices);
  // A curve is told by its fitted values, and not by its gaps.
  const curved = claims.told.flatMap(({ kind, views }) => (kind === "curve" ? views : []));
  const compared = views.flatMap((view) => (curved.includes(view) && view.slices.length === 1 ? [] : view.slices));
  const gaps = compared.flatMap((slice) => slice.gaps);
  const level = confidenceLevel(confidence);
  const procedure = compared.find(({ shape }) => shape === "ranked" || shape === "peaks")?.procedure;
  const isApart = ({ p, table_p }: (typeof claims.told)[0]) =>
    p !== null && table_p !== null && plainText(pValue(p)) !== plainText(pValue(table_p));
  const y = name(overview.measured);
  const scale = name(overview.response);
  return sentences(
    claims.measure === "ratio" && gaps.length && !overview.distribution
      ? say("The analysis is of {scale}, so sizes are ratios of geometric means.", { scale })
      : "",
    claims.measure !== "odds_ratio" || gaps.length === 0
      ? ""
      : overview.distribution?.kind === "ordinal"
        ? say("Means are mean scores. An odds ratio compares the odds of a higher grade, wherever the line is drawn.")
        : say("The odds of a proportion p are p/(1 − p), and an odds ratio of 1 is no difference."),
    claims.measure === "carried_back" && gaps.length
      ? say(
          "The analysis is of {scale}. Sizes are between means carried back to {y}, and have no limits of their own.",
          { scale, y },
        )
      : "",
    !gaps.some(({ lower, upper }) => lower !== null && upper !== null)
      ? ""
      : hasRatios(context)
        ? say("Brackets hold {level} confidence limits.", { level })
        : say("± gives {level} confidence limits.", { level }),
    procedure && procedure !== "lsd"
      ? say("The highest mean is compared with the others by {procedure}.", {
          procedure: PROCEDURES[procedure].name,
        })
      : "",
    slices.some(({ shape }) => shape === "against_control")
      ? say("Comparisons with the control are by Dunnett's test{isTwoSided, select, true {} other {, one-sided}}.", {
          isTwoSided: alternative === "two_sided",
        })
      : "",
    ...distinctTexts(views.flatMap(({ notes }) => notes)),
    slices.some((slice) => slice.gaps.length) ? conversionNote(context) : "",
    isBesideTests && claims.told.some((claim) => claim.support !== "disputed" && isApart(claim))
      ? say("These P values are for the means as they are compared here, and so differ from the table's.")
      : "",
    fittedCovariates(context.overview).length && slices.length
      ? say("The means are adjusted for {covariates}.", {
          covariates: listed(fittedCovariates(context.overview).map(name)),
        })
      : "",
  );
}
