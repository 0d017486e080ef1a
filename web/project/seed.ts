import { say } from "../language/say.ts";
import type { NumberOption } from "./options.ts";

export const SEED: NumberOption = {
  kind: "number",
  key: "seed",
  label: say("Seed"),
  help: say("The same seed gives the same plan everywhere. Without one, a seed is drawn and reported."),
  default: null,
  min: 0,
  max: 2 ** 31 - 1,
  whole: true,
};

/** Short enough to copy into a notebook. */
export const freshSeed = () => 100_000 + Math.floor(900_000 * Math.random());
