// How columns group the runs.

/** For each run, the label of its class. */
export type Classes = readonly string[];

export const countOf = (classes: Classes) => new Set(classes).size;

export const crossed = (...all: Classes[]): Classes =>
  (all[0] ?? []).map((_, run) => JSON.stringify(all.map((classes) => classes[run])));

export const isNested = (fine: Classes, coarse: Classes) => countOf(crossed(fine, coarse)) === countOf(fine);

/** For each class of `by`, the classes of `classes` that it meets. */
export function metWithin(classes: Classes, by: Classes): Map<string, Set<string>> {
  const met = new Map<string, Set<string>>();
  for (const [run, key] of by.entries()) met.set(key, (met.get(key) ?? new Set<string>()).add(classes[run] ?? ""));
  return met;
}

/** The sets of runs that chains of the two groupings join. */
export function linked(first: Classes, second: Classes): Classes {
  const leaders = new Map<string, string>();
  const leaderOf = (key: string) => {
    let leader = key;
    for (let next = leaders.get(leader); next !== undefined; next = leaders.get(leader)) leader = next;
    if (leader !== key) leaders.set(key, leader);
    return leader;
  };
  for (const met of metWithin(first, second).values()) {
    const [leader = "", ...others] = new Set([...met].map(leaderOf));
    for (const other of others) leaders.set(other, leader);
  }
  return first.map(leaderOf);
}
