// What a project stores of an exercise. The teacher's set-up and the hand-ins stay out of links and workbooks.
import type { Model, Table } from "../engine/engine.ts";
import { say } from "../language/say.ts";
import type { Text } from "../language/text.ts";
import { boolean, both, fields, listOf, number, recordOf, someFields, string, such, whole } from "./shape.ts";

export const PLANTS = ["nothing", "bad_value", "log", "square_root", "reciprocal"] as const;

export interface Exercise {
  /** What the students are asked to do. */
  task: string;
  /** As typed: a name on each line, or a number of students. */
  names: string;
  /** The word before each student's number, where only a number was typed. A name seeds its student's data, so this is
   * kept as it was when the exercise was set, in any language. */
  numbered?: string;
  seed: number;
  mean: number;
  /** By term: one size, or a number for each level or cell. */
  effects: Readonly<Record<string, readonly number[]>>;
  /** Standard deviations, by stratum or random term. */
  noise: Readonly<Record<string, number>>;
  decimals: number;
  /** A bad value, or the scale on which the model holds. */
  plant: (typeof PLANTS)[number];
  /** In standard deviations of single runs. */
  badSize: number;
  /** Students' links open in practice mode. */
  practice: boolean;
}

/** What a student was given. */
export interface Assignment {
  /** The layout, and then the results. */
  table: Table;
  /** As the student is told it. */
  model: Partial<Model>;
  /** A digest, from which the engine finds the scale and the runs that the key uses. */
  seal: string;
}

export interface Work {
  /** The name that the student gave. */
  student: string;
  /** The data as the work says that they were handed out; null where they did not come in a link. */
  given: Table | null;
  /** The data as they stood, with the results last. */
  data: Table;
  /** As typed, by cell. No mark is kept. */
  entries: Readonly<Record<string, string>>;
}

export interface HandIn {
  /** The file's name, or the words beside the link. */
  source: string;
  work: Work | null;
  /** Why there is none. */
  fault: Text;
}

/** The same file or link, added again, is not a second hand-in. */
export const withHandIns = (held: readonly HandIn[], added: readonly HandIn[]) => [
  ...new Map([...held, ...added].map((each) => [JSON.stringify(each), each])).values(),
];

export const exerciseShape = both(
  someFields({ numbered: string }),
  fields({
    task: string,
    names: string,
    seed: whole,
    mean: number,
    effects: recordOf(listOf(number)),
    noise: recordOf(number),
    decimals: whole,
    plant: such(
      (place) => say("The field {place} is not something to plant.", { place }),
      (value) => PLANTS.some((plant) => plant === value),
    ),
    badSize: number,
    practice: boolean,
  }),
);
