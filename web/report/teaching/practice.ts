// The one calculation behind practice and marking: which tables there are to fill in, and what each entry is worth.
import type { Engine, EntryMark, GroupTests, Standard } from "../../engine/engine.ts";
import { plainText } from "../../language/plain.ts";
import { say } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import { keyProject } from "../../project/assignment.ts";
import type { Assignment } from "../../project/exercise.ts";
import type { Settings } from "../../project/options.ts";
import { parted } from "../../project/project.ts";
import { resolve } from "../../project/resolve.ts";
import { type AnalysisContext, analysisContext, testsTitle } from "../analysis.ts";
import { type Blank, type BlankTable, blankTable, blankTTest } from "../blocks/blank-table.ts";
import { estimandOf, groupTestsOf, hypothesisAsTyped } from "../blocks/group-tests.ts";
import { workingTopic } from "../topics/teaching/working.ts";

export interface Question extends BlankTable {
  title: Text;
  /** What is to be known before starting. */
  given: Text;
}

export interface Paper {
  /** The analysis that has the answers. */
  context: AnalysisContext;
  standard: Standard;
  /** One or two groups have a t test, and then the same as an analysis of variance. */
  questions: readonly Question[];
}

export interface MarkedEntry extends Blank {
  typed: string;
  mark: EntryMark;
}

const SUMS = {
  sequential: say("Sums of squares are sequential (type 1)."),
  adjusted: say("Sums of squares are adjusted (type 2)."),
  type3: say("Sums of squares are type 3."),
};

function tTestQuestion(context: AnalysisContext, groups: GroupTests): Question {
  const { alternative, value } = hypothesisAsTyped(context);
  // The name of the scale would give a planted one away.
  const plain = { ...context, overview: { ...context.overview, response: context.model.response } };
  return {
    ...blankTTest(plainText(estimandOf(plain, groups)), groups),
    title: say("t test"),
    given: say(
      "Test it against {value}, {alternative, select, greater {for a greater value} less {for a smaller value} other {two-sided}}.",
      { value, alternative },
    ),
  };
}

/** `suffix` ends the key of every entry. There are no questions where every factor is random. */
export async function paperOn(context: AnalysisContext, standard: Standard, suffix = ""): Promise<Paper> {
  const { overview } = context;
  if (overview.anova.rows.length === 0) return { context, standard, questions: [] };
  const groups = await groupTestsOf(context);
  const anova = {
    ...blankTable(overview),
    title: testsTitle(overview),
    given: overview.orthogonal ? "" : SUMS[overview.ss],
  };
  const questions = [...(groups && groups.layout !== "adjusted" ? [tTestQuestion(context, groups)] : []), anova].map(
    (question) => ({
      ...question,
      rows: question.rows.map((row) => ({
        ...row,
        blanks: row.blanks.map((each) => each && { ...each, key: each.key + suffix }),
      })),
    }),
  );
  return { context, standard, questions };
}

/** The paper that a student was set. Its answers are the key's, whatever the student has changed since. Of their
 * `chosen` settings, only those that lay out the working hold. */
export async function paperSet(engine: Engine, assignment: Assignment, chosen: Settings = {}): Promise<Paper> {
  const project = await keyProject(engine, assignment);
  const [settings] = parted(chosen, (key) => workingTopic.options?.some((option) => option.key === key) ?? false);
  return paperOn(await analysisContext(engine, project, { ...(await resolve(engine, project)), settings }), "key");
}

export const blanksOf = ({ rows }: BlankTable) =>
  rows.flatMap(({ blanks }) => blanks).filter((blank) => blank !== undefined);

/** Those of the question's blanks that are filled in. */
export async function markedEntries(
  engine: Engine,
  { context, standard }: Paper,
  question: Question,
  typed: Readonly<Record<string, string>>,
): Promise<MarkedEntry[]> {
  const entries = blanksOf(question).flatMap((blank) => {
    const own = typed[blank.key];
    return own ? [{ ...blank, typed: own }] : [];
  });
  const request = {
    ...context.fit,
    ss: context.overview.ss,
    entries,
    standard,
    hypothesis: hypothesisAsTyped(context),
  };
  const marks = await engine.call("mark_entries", request, context.table);
  return marks.flatMap((mark, i) => entries.slice(i, i + 1).map((entry) => ({ ...entry, mark })));
}

export const isRight = ({ mark }: MarkedEntry) => mark.verdict === "right";
