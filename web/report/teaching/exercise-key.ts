// What a teacher sees of a class set: how it will turn out, and the key.

import type {
  Anova,
  AnovaRow,
  ClassSet,
  ExerciseForm,
  StudentKey,
  TermName,
  TermOutlook,
} from "../../engine/engine.ts";
import { typeset } from "../../language/numbers.ts";
import { commaList, figure, say, sentences, term, termLabel } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import { classList } from "../../project/class-list.ts";
import type { Exercise } from "../../project/exercise.ts";
import { testsOf, testsTitle } from "../analysis.ts";
import { leadingTable, RESIDUAL, strataOf, stratumLabel, UNITS } from "../blocks/anova-table.ts";
import { figures, figureTable, markedIf, words } from "../blocks/figure-table.ts";
import { note, paragraph, precisionFor, warning } from "../compose.ts";
import type { Block, Section, TableBlock, TableRow } from "../section.ts";
import { runLabel } from "./run-label.ts";

const ALPHA = 0.05;

export const PLANT_LABELS: Record<Exercise["plant"], Text> = {
  nothing: say("Nothing"),
  bad_value: say("A bad value"),
  log: say("A need for logs"),
  square_root: say("A need for square roots"),
  reciprocal: say("A need for reciprocals"),
};

const PLANTED: Record<Exercise["plant"], Text> = {
  nothing: say("Planted: nothing."),
  bad_value: say("Planted: a bad value."),
  log: say("Planted: a need for logs."),
  square_root: say("Planted: a need for square roots."),
  reciprocal: say("Planted: a need for reciprocals."),
};

const asGiven = (value: number) => typeset({ value, precision: "exact" });

export const noiseLabel = ({ noises }: ExerciseForm, source: TermName) => stratumLabel(noises, source);

const trueEffect = ({ effects }: Exercise, name: string) => {
  const sizes = Object.hasOwn(effects, name) ? (effects[name] ?? []) : [];
  return new Set(sizes.length === 1 ? [0, ...sizes] : sizes).size > 1 ? commaList(sizes.map(asGiven)) : say("none");
};

export function outlookBlocks({ students, outlook, noticed, notes }: ClassSet, exercise: Exercise): Block[] {
  const size = students.length;
  const { repeated } = classList(exercise.names);
  const table = figureTable(
    outlook,
    [
      words(say("Term"), ({ term }) => termLabel(term)),
      words(say("True effect"), ({ term }) => trueEffect(exercise, term.id)),
      figures(say("Found by, of {count, number}", { count: size }), ({ found }) => found, "exact", "found_by"),
      figures(say("Power"), ({ power }) => power, "percent", "power"),
    ],
    {
      notes: [
        outlook.some(({ found }) => found !== null)
          ? say(`The students whose own test has P < 0.05, and the chance of that in the long run. A term with no
            true effect is found by 1 in 20.`)
          : say("The layout leaves no degrees of freedom for error, so there are no F tests."),
      ],
    },
  );
  const isBad = exercise.plant === "bad_value";
  const advice = isBad
    ? say("To make it plainer, make it larger.")
    : say("To make it plainer, make the effects larger beside the mean and the noise.");
  const counts = { noticed: noticed ?? 0, size };
  const shows = isBad
    ? say(
        "Runsheet's checks point to the bad value for {noticed} of {size, plural, one {# student} other {# students}}.",
        counts,
      )
    : say(
        `Runsheet's checks point to a change of scale for {noticed} of {size, plural, one {# student} other {#
        students}}.`,
        counts,
      );
  return [
    ...(outlook.length ? [table] : []),
    ...(noticed === null ? [] : [note(noticed < 0.7 * size ? sentences(shows, advice) : shows)]),
    ...(repeated.length
      ? [
          note(
            say("Some names are on the list more than once, and are told apart as {names}.", {
              names: commaList(repeated),
            }),
          ),
        ]
      : []),
    ...notes.map(warning),
  ];
}

function plantedInWords({ layout }: ClassSet, { data: { bad_row, cells, good_value } }: StudentKey): Block[] {
  if (bad_row === null) return [];
  const values = {
    row: bad_row + 1,
    levels: runLabel(layout.columns, bad_row),
    bad: cells[bad_row] ?? "",
    good: good_value,
  };
  return [paragraph(say("Row {row} ({levels}) is bad: {bad} for {good}. The answers leave it out.", values))];
}

/** Each term's test, and the errors that those use. */
export function testedRows({ rows }: Anova): AnovaRow[] {
  const tests = rows.filter(
    (row) => row.term.id !== RESIDUAL && row === rows.findLast(({ term, df }) => term.id === row.term.id && df > 0),
  );
  const isUsed = ({ term, stratum }: AnovaRow) =>
    term.id === RESIDUAL && tests.some((test) => test.stratum === stratum);
  return rows.filter((row) => tests.includes(row) || isUsed(row));
}

function residualLabel(anova: Anova, stratum: string): Text {
  const name = strataOf(anova).find(({ id }) => id === stratum && id !== UNITS);
  return name ? say("Residual of {stratum}", { stratum: stratumLabel(strataOf(anova), name) }) : say("Residual");
}

function mistakesTable({ name, mistakes }: StudentKey): TableBlock {
  const rows = mistakes.flatMap(({ label, anova }): TableRow[] => {
    const tested = testedRows(anova);
    const squares = precisionFor([tested.at(-1)?.ms], 4);
    const rowOf = ({ term, stratum, df, ss, ms, f, p }: AnovaRow): TableRow => ({
      role: term.id === RESIDUAL ? "error" : undefined,
      cells: [
        term.id !== RESIDUAL ? termLabel(term) : residualLabel(anova, stratum),
        figure(df, "df", "df"),
        figure(ss, squares, "ss"),
        figure(ms, squares, "ms"),
        figure(f, { decimals: 2 }, "f"),
        figure(p, "p"),
      ],
    });
    return tested.length ? [{ role: "heading", cells: [label] }, ...tested.map(rowOf)] : [];
  });
  const headings = [say("Source"), say("df"), say("Sum of squares"), say("Mean square"), say("F"), say("P")];
  return { kind: "table", caption: say("What common mistakes would give for {name}", { name }), headings, rows };
}

/** The right one, and what each common mistake gives. */
function tTestTables({ t_test, mistakes }: StudentKey): TableBlock[] {
  if (!t_test) return [];
  const lines = [
    { label: say("Answer"), test: t_test },
    ...mistakes.flatMap(({ label, t_test: test }) => (test ? [{ label, test }] : [])),
  ];
  const precision = precisionFor([t_test.se], 3);
  return [
    figureTable(
      lines,
      [
        words(say("t test"), ({ label }) => label),
        figures(say("Difference"), ({ test }) => test.estimate, precision, "difference"),
        figures(say("SE"), ({ test }) => test.se, precision, "sed"),
        figures("t", ({ test }) => test.statistic, { decimals: 2 }, "t"),
        figures(say("df"), ({ test }) => test.df, "df", "df"),
        figures(say("P"), ({ test }) => test.p, "p", "p"),
      ],
      { row: ({ test }) => markedIf(test === t_test) },
    ),
  ];
}

export function studentBlocks(set: ClassSet, student: StudentKey): Block[] {
  const { overview, means, effects } = student;
  const precision = precisionFor(
    [...means, ...effects.effects].map(({ se }) => se),
    3,
  );
  const se = figures<{ se: number | null }>(say("SE"), (each) => each.se, precision);
  const estimates = [
    figureTable(means, [
      words(say("Level"), ({ term, level }) => say("{factor} {level}", { factor: termLabel(term), level })),
      figures(overview.orthogonal ? say("Mean") : say("Adjusted mean"), ({ mean }) => mean, precision, "mean"),
      se,
    ]),
    figureTable(effects.effects, [
      words(say("Term"), ({ term }) => termLabel(term)),
      figures(say("Effect"), ({ estimate }) => estimate, precision, "effect"),
      se,
    ]),
  ];
  const caption = say("{tests} of {response}", { tests: testsTitle(overview), response: overview.response });
  return [
    ...plantedInWords(set, student),
    ...tTestTables(student),
    { ...leadingTable(overview, { alpha: ALPHA }), caption, notes: [] },
    { kind: "beside", parts: estimates.filter(({ rows }) => rows.length).map((table) => [table]) },
    ...[mistakesTable(student)].filter(({ rows }) => rows.length),
  ];
}

/** A line for each student, with every term: its F and P, or where it has no test its sum of squares. */
export function summaryTable({ students, outlook }: ClassSet): TableBlock {
  const errors = students.map(
    ({ overview }) => overview.variances.at(-1)?.variance ?? overview.anova.strata.at(-1)?.error_ms,
  );
  const precision = precisionFor(errors, 3);
  const hasBad = students.some(({ data }) => data.bad_row !== null);
  const hasError = errors.some((error) => error != null);
  const first = [say("Student"), ...(hasBad ? [say("Bad row")] : []), ...(hasError ? [say("Error mean square")] : [])];
  const squares = precisionFor(
    students.map(({ overview: { anova } }) => (anova.total_ss ?? 0) / anova.total_df),
    4,
  );
  const columnsOf = ({ found }: TermOutlook) =>
    found === null
      ? ([["ss", say("Sum of squares"), squares]] as const)
      : ([
          ["f", say("F"), { decimals: 2 }],
          ["p", say("P"), "p"],
        ] as const);
  return {
    kind: "table",
    spans: [
      { heading: "", columns: first.length },
      ...outlook.map((each) => ({ heading: termLabel(each.term), columns: columnsOf(each).length })),
    ],
    headings: [...first, ...outlook.flatMap((each) => columnsOf(each).map(([key, heading]) => term(heading, key)))],
    labels: 1,
    rows: students.map(({ name, data, overview }, i) => {
      const tests = testsOf(overview);
      const results = outlook.flatMap((each) =>
        columnsOf(each).map(([key, , digits]) => figure(tests.get(each.term.id)?.[key], digits, key)),
      );
      const bad = data.bad_row === null ? [] : [figure(data.bad_row + 1, "exact", "row")];
      return { cells: [name, ...bad, ...(hasError ? [figure(errors[i], precision, "ms")] : []), ...results] };
    }),
  };
}

/** The key as it is printed: the summary, and when it `isWhole` a section for each student. */
export function keySections(set: ClassSet, form: ExerciseForm, exercise: Exercise, isWhole = true): Section[] {
  const { seed, mean, noise, plant } = exercise;
  const noises = form.noises.map((source) =>
    say("{source} {sd}", { source: noiseLabel(form, source), sd: asGiven(noise[source.id] ?? 0) }),
  );
  const truth = sentences(
    say("Seed {seed}. True mean {mean}. Standard deviations: {noises}.", {
      seed,
      mean: asGiven(mean),
      noises: commaList(noises),
    }),
    PLANTED[plant],
  );
  return [
    { id: "truth", title: say("The truth"), blocks: [paragraph(truth), ...outlookBlocks(set, exercise)] },
    { id: "class", title: say("The class"), blocks: [summaryTable(set)] },
    ...(isWhole ? set.students : []).map((student, i) => ({
      id: `student-${i}`,
      title: student.name,
      blocks: studentBlocks(set, student),
    })),
  ];
}
