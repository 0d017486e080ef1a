// Ready exercises, for a teacher who begins from a blank page. The stories and their figures are invented.

import type { Engine } from "../../engine/engine.ts";
import { inWords, plainText } from "../../language/plain.ts";
import { say } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import { applyChange } from "../../project/changes.ts";
import { layoutOf } from "../../project/class-list.ts";
import type { Exercise } from "../../project/exercise.ts";
import { ownName, withOwnNames } from "../../project/own-names.ts";
import { emptyProject, type Project } from "../../project/project.ts";
import { freshSeed } from "../../project/seed.ts";

export interface StartingPoint {
  label: Text;
  about: Text;
  title: Text;
  response: string;
  kind: string;
  options: Record<string, string>;
  story: Text;
  task?: Text;
  truth: Pick<Exercise, "mean" | "effects" | "noise"> & Partial<Exercise>;
}

const TASK = say("Set out the analysis of variance, and say what you conclude.");

export const plainExercise = (seed: number) =>
  ({
    task: plainText(TASK),
    names: "30",
    numbered: inWords("Student"),
    seed,
    decimals: 1,
    plant: "nothing",
    badSize: 8,
    practice: true,
  }) as const;

const T_TASK = say("Choose the t test that suits the design, work it out, and say what you conclude.");

export const startingPoints: readonly StartingPoint[] = [
  {
    label: say("Two groups"),
    about: say("A t test for two separate groups of eight."),
    title: say("Two recipes for concrete"),
    response: "strength",
    kind: "randomized",
    options: { treatments: "recipe=usual,new", reps: "8" },
    story: say(
      "Sixteen cubes of concrete were cast in random order, eight to each recipe. Strengths are in megapascals.",
    ),
    task: T_TASK,
    truth: { mean: 32, effects: { recipe: [2.5] }, noise: { units: 1.8 } },
  },
  {
    label: say("Pairs"),
    about: say("A paired t test, whose effect is lost if the pairing is ignored."),
    title: say("Two soles on each walker"),
    response: "wear",
    kind: "randomized-blocks",
    options: { treatments: "sole=rubber,resin", reps: "10" },
    story: say(`Each of ten walkers (blocks) wore one sole of each kind for a month, on a foot chosen by a coin. Wear is
      in tenths of a millimetre.`),
    task: T_TASK,
    truth: { mean: 24, effects: { sole: [1.4] }, noise: { block: 4.5, units: 0.8 } },
  },
  {
    label: say("One-way layout"),
    about: say("Four diets, with five animals on each."),
    title: say("Diets for lambs"),
    response: "gain",
    kind: "randomized",
    options: { treatments: "diet=A,B,C,D", reps: "5" },
    story: say("Twenty lambs were allotted at random to four diets. Their gain in weight is in kilograms."),
    truth: { mean: 14, effects: { diet: [0, 1, 4, 2] }, noise: { units: 1.5 } },
  },
  {
    label: say("Randomized blocks"),
    about: say("Four doses in five blocks, which differ enough to matter."),
    title: say("Nitrogen for wheat"),
    response: "yield",
    kind: "randomized-blocks",
    options: { treatments: "nitrogen=0,50,100,150", reps: "5" },
    story: say(`Four doses of nitrogen (kg/ha) were compared in five randomized blocks. Yields are in quintals a
      hectare.`),
    truth: { mean: 60, effects: { nitrogen: [0, 4, 6, 6] }, noise: { block: 5, units: 2.5 } },
  },
  {
    label: say("Latin square"),
    about: say("Five treatments, with rows and columns to take out."),
    title: say("Glues for plywood"),
    response: "strength",
    kind: "latin",
    options: { treatments: "glue=A,B,C,D,E" },
    story: say("Five glues were tested on five days (rows) in five presses (columns). Strengths are in newtons."),
    truth: { mean: 240, effects: { glue: [0, 5, 20, 0, 12] }, noise: { row: 10, column: 6, units: 8 }, decimals: 0 },
  },
  {
    label: say("Two-level factorial"),
    about: say("Three factors, run twice. Two act and interact; one does nothing."),
    title: say("Yield of a reaction"),
    response: "yield",
    kind: "factorial",
    options: { levels: "heat=160,180; time=20,40; stirring=low,high", reps: "2" },
    story: say(`Each combination of heat (°C), time (minutes) and stirring was run once in each of two weeks. Yields
      are in per cent.`),
    truth: { mean: 70, effects: { heat: [8], time: [4], "heat:time": [-3.5] }, noise: { rep: 2, units: 2 } },
  },
  {
    label: say("Incomplete blocks"),
    about: say("Five treatments in ten blocks of three, so the means need adjusting."),
    title: say("Tasting coffees"),
    response: "score",
    kind: "blocks",
    options: { treatments: "coffee=A,B,C,D,E", "block-size": "3", reps: "6" },
    story: say("Each of ten tasters (blocks) scored three of five coffees, out of 100."),
    truth: { mean: 60, effects: { coffee: [0, 3, 10, 5, -2] }, noise: { block: 6, units: 4 }, decimals: 0 },
  },
  {
    label: say("Split plot"),
    about: say("Two sizes of plot and two errors, of which one is easily mistaken for the other."),
    title: say("Watering and varieties"),
    response: "yield",
    kind: "split-plot",
    options: { whole: "water=none,weekly,daily", sub: "variety=A,B,C", reps: "4" },
    story: say(`Three ways of watering went to whole plots in four blocks, and each whole plot was split among three
      varieties of potato. Yields are in tonnes a hectare.`),
    truth: {
      mean: 38,
      effects: { water: [0, 6, 8], variety: [0, 3, 1] },
      noise: { block: 3, "block:whole_plot": 2.5, units: 2 },
    },
  },
  {
    label: say("Data that need logs"),
    about: say("A 3 × 4 factorial whose effects multiply."),
    title: say("Life of cutting tools"),
    response: "life",
    kind: "factorial",
    options: { levels: "coating=A,B,C; speed=100,150,200,250", reps: "3" },
    story: say(`Tools with three coatings were run to failure at four speeds (m/min), in three replicates. Lives are
      in minutes. Look at the residuals before you trust a test.`),
    truth: {
      mean: 40,
      effects: { coating: [-20, 0, 20], speed: [-70] },
      noise: { rep: 4, units: 9 },
      plant: "log",
    },
  },
];

/** The columns and levels above. */
const WORDS = new Map<string, Text>(
  Object.entries({
    strength: say("strength"),
    recipe: say("recipe"),
    usual: say("usual"),
    new: say("new"),
    wear: say("wear"),
    sole: say("sole"),
    rubber: say("rubber"),
    resin: say("resin"),
    gain: say("gain"),
    diet: say("diet"),
    yield: say("yield"),
    nitrogen: say("nitrogen"),
    glue: say("glue"),
    heat: say("heat"),
    time: say("time"),
    stirring: say("stirring"),
    low: say("low"),
    high: say("high"),
    score: say("score"),
    coffee: say("coffee"),
    water: say("water"),
    none: say("none"),
    weekly: say("weekly"),
    daily: say("daily"),
    variety: say("variety"),
    life: say("life"),
    coating: say("coating"),
    speed: say("speed"),
  }),
);

/** Options and terms, with each of their names in the user's language. */
const translated = (names: string) =>
  names.replace(/[a-z_]+/g, (word) =>
    WORDS.has(word) ? plainText(WORDS.get(word) ?? "").replaceAll(" ", "_") : ownName(word),
  );

const byTerm = <Value>(values: Readonly<Record<string, Value>>) =>
  Object.fromEntries(Object.entries(values).map(([term, value]) => [translated(term), value]));

/** The plan has a seed of its own, so that nothing in a student's layout depends on the secret one. */
export async function projectFrom(engine: Engine, point: StartingPoint, seed: number): Promise<Project> {
  const { kind, options, title, response, story, task = TASK, truth } = point;
  const named = Object.fromEntries(Object.entries(options).map(([key, value]) => [key, translated(value)]));
  const draft = { kind, options: named, factors: {}, seed: 1 };
  const plan = await withOwnNames(engine, await engine.call("plan", draft), draft);
  const sizes = { effects: byTerm(truth.effects), noise: byTerm(truth.noise) };
  const exercise = { ...plainExercise(seed), task: plainText([story, "\n", task]), ...truth, ...sizes };
  return applyChange(
    { ...emptyProject, title: plainText(title), draft, exercise },
    { type: "use_plan", plan, draft, responses: [translated(response)] },
  );
}

/** The project with a first exercise on its own layout. A plan that is still a draft is taken up. */
export async function withOwnExercise(engine: Engine, project: Project): Promise<Project> {
  const { draft, sheet } = project;
  const plan =
    sheet.columns.length === 0 && draft && (await withOwnNames(engine, await engine.call("plan", draft), draft));
  const laidOut = plan
    ? applyChange(project, { type: "use_plan", plan, draft, responses: [ownName("response")] })
    : project;
  const { mean, effects, noise, decimals } = (await layoutOf(engine, laidOut)).form.suggested;
  return { ...laidOut, exercise: { ...plainExercise(freshSeed()), mean, effects, noise, decimals } };
}
