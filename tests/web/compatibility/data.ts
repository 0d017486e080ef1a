// What MDN's compatibility data say of the oldest browsers.
import { createRequire } from "node:module";
import type { CompatData, Identifier } from "@mdn/browser-compat-data";
import { OLDEST_BROWSERS } from "../../../scripts/oldest-browsers.mjs";

export const data: CompatData = createRequire(import.meta.url)("@mdn/browser-compat-data");

export const OLDEST = { ...OLDEST_BROWSERS, safari_ios: OLDEST_BROWSERS.safari };
export type Browser = keyof typeof OLDEST;

/** The first version that has the feature under its own name and with no flag, and has it still. */
export function firstWith(feature: Identifier, browser: Browser): number {
  const versions = [feature.__compat?.support[browser] ?? []]
    .flat()
    .filter((each) => !each.prefix && !each.alternative_name && !each.flags)
    .map(({ version_added, version_removed }) => ({
      from: Number.parseFloat(String(version_added).replace("≤", "")) || Infinity,
      until: Number.parseFloat(String(version_removed)) || Infinity,
    }));
  return Math.min(...versions.filter(({ until }) => until > Number(OLDEST[browser])).map(({ from }) => from));
}

/** Whether one of the oldest browsers lacks it. Nothing is known against a feature that the data do not list. */
export const isTooNew = (feature?: Identifier) =>
  feature?.__compat !== undefined &&
  (Object.keys(OLDEST) as Browser[]).some((browser) => firstWith(feature, browser) > Number(OLDEST[browser]));

export const partsOf = (feature: Identifier) =>
  Object.entries(feature).filter(([name]) => name !== "__compat") as [string, Identifier][];

export const under = (feature: Identifier | undefined, name: string) =>
  feature && Object.hasOwn(feature, name) ? feature[name] : undefined;
