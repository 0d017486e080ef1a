// The letters beside means, as they are shown, and the words that say how to read them.

import type { MeansTable, Procedure, TermName } from "../../engine/engine.ts";
import { listed, say, sentences } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import type { AnalysisContext } from "../analysis.ts";
import { testLevel } from "../compose.ts";
import { isSameTerm, lettersWithin } from "./chosen-term.ts";
import { PROCEDURE, PROCEDURES, unhyphened } from "./comparison-options.ts";

/** Runs of four letters or more are written by their ends: bcdefg as b–g. */
const shortLetters = (letters: string) =>
  letters.replace(/[a-z]{4,}/g, (some) => {
    const runs: string[] = [];
    for (const letter of some) {
      const follows = runs.at(-1)?.at(-1) === String.fromCharCode(letter.charCodeAt(0) - 1);
      runs.push((follows ? runs.pop() : "") + letter);
    }
    return runs.map((run) => (run.length >= 4 ? `${run[0]}–${run.at(-1)}` : run)).join("");
  });

/** None where they would run past z or be too long to help a reader. */
function readable(given: readonly string[]): string[] | undefined {
  const letters = given.map(shortLetters);
  return letters.some(Boolean) && letters.every((own) => /^[a-z–]{0,6}$/.test(own)) ? letters : undefined;
}

export interface Lettering {
  /** Of each mean, as in aC; undefined where there are none to show. */
  letters?: string[];
  /** The factors within whose levels the small letters hold, and the capitals. Undefined where there are none. */
  small?: readonly string[];
  capital?: readonly string[];
  areTooMany: boolean;
}

/** `within` is what the table was asked for with. Asked the other way round, it still gets the term's own letters. */
export function letteringOf(context: AnalysisContext, table: MeansTable, within?: TermName): Lettering {
  const { means, factors } = table;
  const own = { within: within?.factors ?? [], letters: readable(means.map(({ letters }) => letters)) };
  const across = {
    within: factors.filter((factor) => !own.within.includes(factor)),
    letters: readable(means.map(({ capitals }) => capitals)),
  };
  const usual = lettersWithin(context, table.term);
  const isTurned = usual && within && !isSameTerm(usual, within) && factors.length === 2;
  const [small, capital] = isTurned ? [across, own] : [own, across];
  const areShown = small.letters ?? capital.letters;
  return {
    letters: areShown?.map((_, i) => (small.letters?.[i] ?? "") + (capital.letters?.[i] ?? "").toUpperCase()),
    small: small.letters && small.within,
    capital: capital.letters && capital.within,
    areTooMany: !areShown && means.some(({ letters }) => letters),
  };
}

/** For one pair, all the procedures that use the analysis's error are the t test. */
export function procedureName({ comparisons: { procedure, pair_count } }: MeansTable): Text {
  const isPlain = pair_count === 1 && !["games_howell", "dunn", "scott_knott"].includes(procedure);
  return isPlain ? say("the t test") : PROCEDURES[procedure].name;
}

/** Says so where the procedure that was asked for does not suit the design. */
export function standInNote({ get }: AnalysisContext, { comparisons: { obstacle } }: MeansTable): Text {
  const asked = PROCEDURES[unhyphened<Procedure>(get(PROCEDURE))].name;
  return obstacle && sentences(say("These means cannot be compared by {asked}.", { asked }), obstacle);
}

export function lettersInWords(table: MeansTable, { letters, small, capital }: Lettering): Text {
  if (!letters) return "";
  const judged = { procedure: procedureName(table), level: testLevel(table.confidence) };
  const [inSmall, inCapital] = [listed(small ?? []), listed(capital ?? [])];
  const rule =
    small && capital
      ? say(
          `Means that share a small letter within a level of {inSmall}, or a capital within a level of {inCapital},
          do not differ by {procedure} at the {level} level.`,
          { ...judged, inSmall, inCapital },
        )
      : inSmall || inCapital
        ? say(
            "Within each level of {factor}, means that share a letter do not differ by {procedure} at the {level} level.",
            {
              ...judged,
              factor: inSmall || inCapital,
            },
          )
        : table.comparisons.sets.length
          ? say("Within each set, means that share a letter do not differ by {procedure} at the {level} level.", judged)
          : say("Means that share a letter do not differ by {procedure} at the {level} level.", judged);
  return sentences(rule, letters.some((own) => own.includes("–")) ? say("b–e stands for bcde.") : "");
}
