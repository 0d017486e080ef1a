import { cameron } from "./cameron.ts";
import { curvesAndGauges } from "./curves-and-gauges.ts";
import { daniel } from "./daniel.ts";
import type { Example } from "./example.ts";
import { madeUp } from "./made-up.ts";
import { montgomery } from "./montgomery.ts";
import { natrella } from "./natrella.ts";
import { yates } from "./yates.ts";

export const gallery: readonly Example[] = [
  ...yates,
  ...montgomery,
  ...natrella,
  ...daniel,
  ...cameron,
  ...madeUp,
  ...curvesAndGauges,
];
