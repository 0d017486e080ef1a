// Repeated measures, unequal variances, fields and series, on the gallery's made-up tables.

import { readFileSync } from "node:fs";
import { MEASURED } from "../../../web/project/distribution.ts";
import { pathOf } from "../../web/support.ts";
import { from } from "./making.ts";

const data = (id: string) => readFileSync(pathOf(`web/examples/data/made-up-${id}.csv`), "utf8");
const weighings = { response: "weight", treatments: "diet*week", blocks: "lamb", repeated: "week" };
const lambs = from(data("lambs-repeated"), weighings);
const mice = from(data("enzyme-unequal"), { response: "enzyme", treatments: "treatment" });
const wheat = from(data("wheat-patchy-field"), {
  response: "yield",
  treatments: "variety",
  blocks: "rep",
  spatial: ["row", "col"],
});
const maize = from(data("maize-series"), { response: "yield", treatments: "site*hybrid", blocks: "site/block" });
const LOST = [4, 13, 14, 37, 61];

/** The first three sites, each laid out as 5 rows of 6 plots. */
const mapped = data("maize-series")
  .split("\n")
  .slice(0, 91)
  .map((line, i) =>
    i ? `${line},${1 + ((((i - 1) * 7) % 30) % 5)},${1 + Math.floor((((i - 1) * 7) % 30) / 5)}` : `${line},row,col`,
  )
  .join("\n");

export const errorCases = Object.entries({
  "repeated, power": lambs({ covariance: "power" }, {}, LOST),
  "repeated, power with a variance for each time": lambs({ covariance: "power", variance_by: "week" }),
  "repeated, unstructured with gaps": lambs({}, {}, LOST),
  "repeated, few subjects": lambs(
    {},
    {},
    Array.from({ length: 60 }, (_, i) => i + 30),
  ),
  "repeated, with a baseline": lambs({ baseline: true }),
  "repeated, a baseline and gaps": lambs({ baseline: true }, {}, LOST),
  "repeated, logs": lambs({ scale: { kind: "log", shift: 0, power: 1, whole: 1 } }, { ss: "type3" }, LOST),
  "repeated, gamma": lambs({ covariance: "power", distribution: { ...MEASURED, kind: "gamma" } }),
  "variance by treatment": mice({ variance_by: "treatment" }),
  "variance by site": maize({ variance_by: "site" }, {}, LOST),
  "variance by site, sites random": maize({ variance_by: "site", random: ["site"] }),
  "field with no nugget, with gaps": wheat({ spatial_model: "ar1" }, {}, LOST),
  "field at each site": from(mapped, { response: "yield", treatments: "site*hybrid" })({
    spatial: ["row", "col"],
    spatial_model: "ar1",
  }),
});
