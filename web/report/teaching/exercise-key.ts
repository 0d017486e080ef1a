// What a teacher sees of a class set: how it will turn out, and the key.

import type { Anova, AnovaRow, ClassSet, ExerciseForm, StudentKey, TermName } from "../../engine/engine.ts";
import { figure, term, termLabel } from "../../language/say.ts";
import { classList } from "../../project/class-list.ts";
import type { Exercise } from "../../project/exercise.ts";
import { testsOf, testsTitle } from "../analysis.ts";
import { leadingTable, RESIDUAL, strataOf, stratumLabel, UNITS } from "../blocks/anova-table.ts";
import { figures, figureTable, words } from "../blocks/figure-table.ts";
import { counted, note, paragraph, precisionFor, warning } from "../compose.ts";
import type { Block, Section, TableBlock, TableRow } from "../section.ts";

const ALPHA = 0.05;
const MOST_SUMMARIZED = 7;

export const PLANT_LABELS: Record<Exercise["plant"], string> = {
  nothing: "Nothing",
  bad_value: "A bad value",
  log: "A need for logs",
  square_root: "A need for square roots",
  reciprocal: "A need for reciprocals",
};

export const noiseLabel = ({ noises }: ExerciseForm, source: TermName) => stratumLabel(noises, source);

const trueEffect = ({ effects }: Exercise, name: string) => {
  const sizes = Object.hasOwn(effects, name) ? (effects[name] ?? []) : [];
  return new Set(sizes.length === 1 ? [0, ...sizes] : sizes).size > 1 ? sizes.join(", ").replaceAll("-", "−") : "none";
};

export function outlookBlocks({ students, outlook, noticed, notes }: ClassSet, exercise: Exercise): Block[] {
  const size = students.length;
  const { repeated } = classList(exercise.names);
  const table = figureTable(
    outlook,
    [
      words("Term", ({ term }) => termLabel(term)),
      words("True effect", ({ term }) => trueEffect(exercise, term.id)),
      figures(`Found by, of ${size}`, ({ found }) => found, "exact", "found_by"),
      figures("Power", ({ power }) => power, "percent", "power"),
    ],
    {
      notes: [
        outlook.some(({ found }) => found !== null)
          ? "The students whose own test has P < 0.05, and the chance of that in the long run. A term with no true effect is found by 1 in 20."
          : "The layout leaves no degrees of freedom for error, so there are no F tests.",
      ],
    },
  );
  const isBad = exercise.plant === "bad_value";
  const advice = isBad ? "make it larger" : "make the effects larger beside the mean and the noise";
  const shows = `Runsheet's checks point to ${isBad ? "the bad value" : "a change of scale"} for ${noticed} of ${counted(size, "student")}.`;
  return [
    ...(outlook.length ? [table] : []),
    ...(noticed === null ? [] : [note(noticed < 0.7 * size ? `${shows} To make it plainer, ${advice}.` : shows)]),
    ...(repeated.length
      ? [note(`Some names are on the list more than once, and are told apart as ${repeated.join(", ")}.`)]
      : []),
    ...notes.map(warning),
  ];
}

function plantedInWords({ layout }: ClassSet, { data: { bad_row, cells, good_value } }: StudentKey): Block[] {
  if (bad_row === null) return [];
  const place = layout.columns.map(({ name, cells }) => `${name} ${cells[bad_row]}`).join(", ");
  return [
    paragraph(`Row ${bad_row + 1} (${place}) is bad: ${cells[bad_row]} for ${good_value}. The answers leave it out.`),
  ];
}

/** Each term's test, and the errors that those use. */
function testedRows({ rows }: Anova): AnovaRow[] {
  const tests = rows.filter(
    (row) => row.term.id !== RESIDUAL && row === rows.findLast(({ term, df }) => term.id === row.term.id && df > 0),
  );
  const isUsed = ({ term, stratum }: AnovaRow) =>
    term.id === RESIDUAL && tests.some((test) => test.stratum === stratum);
  return rows.filter((row) => tests.includes(row) || isUsed(row));
}

function residualLabel(anova: Anova, stratum: string): string {
  const name = strataOf(anova).find(({ id }) => id === stratum && id !== UNITS);
  return name ? `Residual of ${stratumLabel(strataOf(anova), name)}` : "Residual";
}

function mistakesTable({ mistakes }: StudentKey): TableBlock {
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
  const headings = ["Source", "df", "Sum of squares", "Mean square", "F", "P"];
  return { kind: "table", caption: "What common mistakes would give", headings, rows };
}

export function studentBlocks(set: ClassSet, student: StudentKey): Block[] {
  const { overview, means, effects } = student;
  const precision = precisionFor(
    [...means, ...effects.effects].map(({ se }) => se),
    3,
  );
  const se = figures<{ se: number | null }>("SE", (each) => each.se, precision);
  const estimates = [
    figureTable(means, [
      words("Level", ({ term, level }) => `${termLabel(term)} ${level}`),
      figures(overview.orthogonal ? "Mean" : "Adjusted mean", ({ mean }) => mean, precision, "mean"),
      se,
    ]),
    figureTable(effects.effects, [
      words("Term", ({ term }) => termLabel(term)),
      figures("Effect", ({ estimate }) => estimate, precision, "effect"),
      se,
    ]),
  ];
  const caption = `${testsTitle(overview)} of ${overview.response}`;
  return [
    ...plantedInWords(set, student),
    { ...leadingTable(overview, { alpha: ALPHA }), caption, notes: [] },
    { kind: "beside", parts: estimates.filter(({ rows }) => rows.length).map((table) => [table]) },
    ...[mistakesTable(student)].filter(({ rows }) => rows.length),
  ];
}

/** A line for each student. */
export function summaryTable({ students, outlook }: ClassSet): TableBlock {
  const terms = outlook.filter(({ found }) => found !== null).slice(0, MOST_SUMMARIZED);
  const errors = students.map(
    ({ overview }) => overview.variances.at(-1)?.variance ?? overview.anova.strata.at(-1)?.error_ms,
  );
  const precision = precisionFor(errors, 3);
  const hasBad = students.some(({ data }) => data.bad_row !== null);
  const first = ["Student", ...(hasBad ? ["Bad row"] : []), "Error mean square"];
  return {
    kind: "table",
    spans: [
      { heading: "", columns: first.length },
      ...terms.map(({ term }) => ({ heading: termLabel(term), columns: 2 })),
    ],
    headings: [...first, ...terms.flatMap(() => [term("F", "f"), term("P", "p")])],
    rows: students.map(({ name, data, overview }, i) => {
      const tests = testsOf(overview);
      const results = terms.flatMap(({ term }) => [
        figure(tests.get(term.id)?.f, { decimals: 2 }, "f"),
        figure(tests.get(term.id)?.p, "p"),
      ]);
      const bad = data.bad_row === null ? [] : [figure(data.bad_row + 1, "exact", "row")];
      return { cells: [name, ...bad, figure(errors[i], precision, "ms"), ...results] };
    }),
  };
}

/** The key as it is printed: the summary, and when it `isWhole` a section for each student. */
export function keySections(set: ClassSet, form: ExerciseForm, exercise: Exercise, isWhole = true): Section[] {
  const { seed, mean, noise, plant } = exercise;
  const noises = form.noises.map((source) => `${noiseLabel(form, source)} ${noise[source.id] ?? 0}`).join(", ");
  const truth = `Seed ${seed}. True mean ${mean}. Standard deviations: ${noises}. Planted: ${PLANT_LABELS[plant].toLowerCase()}.`;
  return [
    { id: "truth", title: "The truth", blocks: [paragraph(truth), ...outlookBlocks(set, exercise)] },
    { id: "class", title: "The class", blocks: [summaryTable(set)] },
    ...(isWhole ? set.students : []).map((student, i) => ({
      id: `student-${i}`,
      title: student.name,
      blocks: studentBlocks(set, student),
    })),
  ];
}
