// Factors and their levels, as they are typed.

import { type PlanFactor, type PlanOption, Refusal } from "../engine/engine.ts";
import { say } from "../language/say.ts";
import type { PlanDraft } from "./project.ts";
import { withPoints } from "./typed-numbers.ts";

export const numbered = (count: number) => Array.from({ length: Math.min(count, 100_000) }, (_, i) => String(i + 1));

/** True for 1, 2, 3, ..., which is what a count of levels gives. */
export const areNumbered = (levels: readonly string[]) =>
  levels.length > 0 && levels.every((level, i) => level === String(i + 1));

export const holdsFactors = ({ kind }: PlanOption) =>
  kind === "entries" || kind === "factors" || kind === "factor_list";

/** Where levels may be left out, a larger number by itself is a setting, such as 150 °C, and not a count. */
export const MOST_COUNTED = 12;

const namesIn = (list: string) => list.split(/[,\n]/).flatMap((name) => name.trim() || []);

/** Lines with three or more names each, and none twice. A line such as "Smith, early" is one name. */
function areLinesOfNames(list: string): boolean {
  const full = list
    .split("\n")
    .filter((line) => line.trim())
    .slice(0, -1);
  const names = namesIn(list);
  return (
    full.length > 0 &&
    full.every((line) => /,\s*$/.test(line) || namesIn(line).length > 2) &&
    new Set(names).size === names.length
  );
}

/** A count, or a list split by lines, tabs, semicolons or commas: the first of those that it has. */
export function levelsOf(typed: string, mostCounted = Number.POSITIVE_INFINITY): string[] {
  const list = typed.trim();
  if (/^\d+$/.test(list)) {
    if (Number(list) <= mostCounted) return numbered(Number(list));
    throw new Refusal(
      say("{low} is only one level. Give the low and the high, such as {low}, {high}.", {
        low: list,
        high: Math.round(1.2 * Number(list)),
      }),
    );
  }
  if (areLinesOfNames(list)) return namesIn(list);
  const separator =
    [/\r?\n/, /\t/, /;/].find((mark) => mark.test(list)) ?? (/^(-?\d+,\d+, +)+-?\d+,\d+$/.test(list) ? /, / : /,/);
  return withPoints(list.split(separator).flatMap((level) => level.replaceAll("\t", " ").trim() || []));
}

/** The factors in an option's text, for the editor to start from. */
export function factorsOf(kind: PlanOption["kind"], text: string): PlanFactor[] {
  const factorOf = (written: string): PlanFactor => {
    const [heading = "", levels = ""] = written.includes("=")
      ? written.split("=")
      : kind === "factor_list"
        ? [written]
        : ["", written];
    const [, name = heading, unit = ""] = /^(.+)\((.*)\)\s*$/.exec(heading) ?? [];
    return { name: name.trim(), unit, levels: levelsOf(levels) };
  };
  if (kind === "entries") return [factorOf(text)];
  if (kind === "factor_list" && /^\d+$/.test(text)) return numbered(Number(text)).map(() => factorOf(""));
  return text
    .split(/[=;]/.test(text) ? ";" : ",")
    .filter((part) => part.trim())
    .map(factorOf);
}

/** The factors that a draft has for an option: ready split, or else in its text. */
export const draftFactors = ({ factors, options }: PlanDraft, { name, kind, initial }: PlanOption) =>
  factors[name] ?? factorsOf(kind, options[name] ?? initial);
