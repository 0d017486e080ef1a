// A teacher's set-up of an exercise on the project's layout. It stays out of links and workbooks.
import { say } from "../language/say.ts";
import { boolean, fields, listOf, number, recordOf, string, such, whole } from "./shape.ts";

export const PLANTS = ["nothing", "bad_value", "log", "square_root", "reciprocal"] as const;

export interface Exercise {
  /** What the students are asked to do. */
  task: string;
  /** As typed: a name on each line, or a number of students. */
  names: string;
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

export const exerciseShape = fields({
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
});
