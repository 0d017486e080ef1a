// A table with a row for each item of a result, described by its columns.
import { figure, say, term } from "../../language/say.ts";
import type { Precision, Text } from "../../language/text.ts";
import { isSameText } from "../../language/text.ts";
import type { TableBlock, TableRow } from "../section.ts";

export interface TableColumn<Item> {
  heading: Text;
  /** Null where the item has nothing to show. */
  cell(item: Item): Text | null;
}

export const words = <Item>(heading: Text, of: (item: Item) => Text | null): TableColumn<Item> => ({
  heading,
  cell: (item) => of(item) || null,
});

export const figures = <Item>(
  heading: Text,
  of: (item: Item) => number | null | undefined,
  precision: Precision,
  explain?: string,
): TableColumn<Item> => ({
  heading: explain ? term(heading, explain) : heading,
  cell: (item) => (of(item) == null ? null : figure(of(item), precision, explain)),
});

interface Trimmings<Item> extends Pick<TableBlock, "caption" | "notes" | "lists"> {
  row?(item: Item): Omit<TableRow, "cells">;
  /** A heading goes over each run of items for which it is the same. */
  group?(item: Item): Text;
}

/** A column that is empty in every row is left out. */
export function figureTable<Item>(
  items: readonly Item[],
  columns: readonly TableColumn<Item>[],
  { row, group, ...rest }: Trimmings<Item> = {},
): TableBlock {
  const used = columns.filter(({ cell }) => items.some((item) => cell(item) !== null));
  const headings = items.map((item) => group?.(item));
  const rows = items.flatMap((item, i): TableRow[] => {
    const own = { cells: used.map(({ cell }) => cell(item) ?? ""), ...row?.(item) };
    const [heading, before] = [headings[i], headings[i - 1]];
    return heading && !(before && isSameText(heading, before)) ? [{ cells: [heading], role: "heading" }, own] : [own];
  });
  return { kind: "table", headings: used.map(({ heading }) => heading), rows, ...rest };
}

export const markedIf = (stands: boolean) => (stands ? ({ role: "marked" } as const) : {});

/** F, its two df and P. */
export const testColumns = <Item>(
  of: (item: Item) => { f: number; df: number; error_df: number; p: number } | null,
): TableColumn<Item>[] => [
  figures(say("F"), (item) => of(item)?.f, { decimals: 2 }, "f"),
  figures(say("df"), (item) => of(item)?.df, "df", "df"),
  figures(say("Error df"), (item) => of(item)?.error_df, "df", "error_df"),
  figures(say("P"), (item) => of(item)?.p, "p", "p"),
];
