// The factors typed for one kind of plan, fitted to the form of another.
import type { FamilyForm, PlanFactor, PlanOption } from "../engine/engine.ts";
import { areNumbered, draftFactors, factorsOf, holdsFactors, numbered } from "./factor-text.ts";
import type { PlanDraft } from "./project.ts";

export interface Carried extends Pick<PlanDraft, "options" | "factors"> {
  /** Those that the new kind has no place for. */
  left: PlanFactor[];
  /** Those of which it cannot take every level. */
  trimmed: PlanFactor[];
}

/** Stages of sampling, objects to weigh, operators and ingredients are typed as factors are, but nothing else can stand for them. */
const NOT_FACTORS = ["stages", "objects", "operators", "ingredients"];

const slotsOf = ({ options }: FamilyForm) =>
  options.filter((option) => holdsFactors(option) && !NOT_FACTORS.includes(option.name));

/** A fraction has one number of levels for all of its factors. */
const sharedLevelsOf = ({ options }: FamilyForm) =>
  options.find(({ name, kind }) => name === "levels" && kind === "count");

/** For each of the form's lists, its factors if the user has touched it. Levels that are only counted are numbered. */
function typedFactors(family: FamilyForm, draft: PlanDraft): PlanFactor[][] {
  const shared = sharedLevelsOf(family);
  const count = (shared && Number(draft.options[shared.name])) || 2;
  return slotsOf(family).map((slot) => {
    if (!(slot.name in draft.factors || slot.name in draft.options)) return [];
    return draftFactors(draft, slot)
      .filter(({ levels }) => slot.kind !== "entries" || levels.length > 0)
      .map((factor) => (factor.levels.length ? factor : { ...factor, levels: numbered(count) }));
  });
}

/** Each list that the form needs gets a factor, and the last of them the others. What is over goes where it fits. */
function shareOut(factors: readonly PlanFactor[], slots: readonly PlanOption[]): PlanFactor[][] {
  const shares = slots.map((): PlanFactor[] => []);
  const needed = [...slots.keys()].filter((i) => slots[i]?.initial);
  const order = [...needed.toReversed(), ...slots.keys()];
  for (const factor of factors) {
    const fits = (i: number) => takes(slots[i], [...(shares[i] ?? []), factor]);
    const place = needed.find((i) => shares[i]?.length === 0 && fits(i)) ?? order.find(fits);
    if (place !== undefined) shares[place]?.push(factor);
  }
  return shares;
}

function takes(slot: PlanOption | undefined, factors: readonly PlanFactor[]): boolean {
  if (slot?.kind !== "entries") return factors.length <= (slot?.most ?? 0);
  return (
    factors.length <= 1 && factors.every(({ levels }) => levels.length >= slot.least && levels.length <= slot.most)
  );
}

/** Of too many numbers the lowest and the highest are kept. Too many words are for the user to choose among. */
function levelsWithin({ levels }: PlanFactor, count: number): string[] {
  if (areNumbered(levels)) return [];
  if (levels.length === count) return levels;
  if (count !== 2 || levels.length < 2 || levels.some((level) => Number.isNaN(Number(level)))) return [];
  return levels.toSorted((a, b) => Number(a) - Number(b)).filter((_, i) => i === 0 || i === levels.length - 1);
}

/** `count` is how many levels the factors of a plain list have. Blank factors make up the fewest that it may hold. */
function fittedTo(slot: PlanOption, factors: readonly PlanFactor[], count: number): PlanFactor[] {
  if (slot.kind === "entries") return [...factors];
  const usual = factorsOf(slot.kind, slot.initial)[0]?.levels ?? [];
  const pair = usual.length === 2 ? usual : numbered(2);
  const blank = { name: "", unit: "", levels: numbered(2) };
  return [...factors, ...Array<PlanFactor>(Math.max(0, slot.least - factors.length)).fill(blank)].map((factor) => {
    if (slot.kind === "factor_list") return { ...factor, levels: levelsWithin(factor, count) };
    return factor.levels.length === 2 && areNumbered(factor.levels) ? { ...factor, levels: pair } : factor;
  });
}

export function carriedFactors(from: FamilyForm, draft: PlanDraft, to: FamilyForm): Carried {
  const groups = typedFactors(from, draft);
  const typed = groups.flat();
  const slots = slotsOf(to);
  // Whole-plot and sub-plot factors, or those on rows and on columns, stay apart where the new form allows it.
  const staysApart = [slotsOf(from), slots].every((own) => own.filter(({ initial }) => initial).length > 1);
  const shares = staysApart ? slots.map((slot, i) => shareOut(groups[i] ?? [], [slot]).flat()) : shareOut(typed, slots);
  const taken = shares.flat();

  const shared = sharedLevelsOf(to);
  const [size = 2, ...others] = new Set(taken.map(({ levels }) => levels.length));
  const count = shared && others.length === 0 && size >= shared.least && size <= shared.most ? size : 2;
  const carried: Carried = {
    options: shared && count !== 2 ? { [shared.name]: String(count) } : {},
    factors: {},
    left: typed.filter((factor) => !taken.includes(factor)),
    trimmed: [],
  };
  for (const [i, slot] of slots.entries()) {
    const share = shares[i] ?? [];
    if (share.length) carried.factors[slot.name] = fittedTo(slot, share, count);
    if (slot.kind === "factor_list") carried.trimmed.push(...share.filter(({ levels }) => levels.length > count));
  }
  return carried;
}
