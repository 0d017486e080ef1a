import { plainText } from "../language/plain.ts";
import type { Text } from "../language/text.ts";
import type { Calls, Table } from "./generated/types.ts";

export type * from "./generated/types.ts";

/** A request may leave out any field; the engine then takes that field's default. */
export type Loose<T> = T extends Float64Array
  ? T
  : T extends (infer Item)[]
    ? readonly Loose<Item>[]
    : T extends object
      ? { readonly [Key in keyof T]?: Loose<T[Key]> }
      : T;

export type CallName = Exclude<keyof Calls, "use_table">;
export type RequestOf<Name extends keyof Calls> = Loose<Calls[Name]["request"]>;
export type ResultOf<Name extends keyof Calls> = Calls[Name]["result"];

/** The engine declined. The text is for the user, and gives the place, the cause and the cure. */
export class Refusal extends Error {
  constructor(readonly text: Text) {
    super(plainText(text));
  }
}

/** Calls are pure. Those about data take the table, which crosses to the engine only when it is a new object. */
export interface Engine {
  call<Name extends CallName>(name: Name, request: RequestOf<Name>, table?: Table): Promise<ResultOf<Name>>;
}

export type Reply = { result: unknown } | { refusal: Text };

/** Carries one request to the WebAssembly module. Replies come in the order of the requests. */
export type Transport = (name: string, request: unknown) => Promise<Reply>;

export const CELL_END = "\x1f";

type Column = Table["columns"][number];

/** Columns that have come from the engine and have not yet gone back, as they came. */
const asPacked = new WeakMap<Column, string>();

/** Its cells are split only when they are first looked at, which a command that prints numbers may never do. */
export function unpackedColumn(name: string, packed: string): Column {
  let cells: string[] | string = packed;
  const column = {
    name,
    get cells() {
      if (typeof cells === "string") cells = cells ? cells.slice(0, -1).split(CELL_END) : [];
      return cells;
    },
  };
  asPacked.set(column, packed);
  return column;
}

function packed({ columns }: Table): RequestOf<"use_table"> {
  const cellsOf = (column: Column) => {
    const known = asPacked.get(column);
    asPacked.delete(column);
    if (known !== undefined) return known;
    const { cells } = column;
    const safe = cells.join("").includes(CELL_END) ? cells.map((cell) => cell.replaceAll(CELL_END, " ")) : cells;
    return cells.length ? safe.join(CELL_END) + CELL_END : "";
  };
  return { names: columns.map(({ name }) => name), columns: columns.map(cellsOf) };
}

function resultOf(reply: Reply): unknown {
  if ("refusal" in reply) throw new Refusal(reply.refusal);
  return reply.result;
}

export function engineOver(send: Transport): Engine {
  let current: { table: Table; reply: Promise<Reply> } | undefined;
  return {
    async call<Name extends CallName>(name: Name, request: RequestOf<Name>, table?: Table) {
      if (table && table !== current?.table) current = { table, reply: send("use_table", packed(table)) };
      const [loaded, reply] = await Promise.all([table && current?.reply, send(name, request)]);
      if (loaded) resultOf(loaded);
      return resultOf(reply) as ResultOf<Name>;
    },
  };
}
