import type { RegionAxis } from "../engine/engine.ts";

export type Range = Pick<RegionAxis, "name" | "low" | "high">;

/** Values over two ranges, row after row from the lowest. */
export interface Gridded {
  across: Range;
  up: Range;
  side: number;
}

export const extent = (values: readonly number[]) => {
  const finite = values.filter(Number.isFinite);
  return [Math.min(...finite), Math.max(...finite)] as const;
};
