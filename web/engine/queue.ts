// Calls are pure, so their results can be remembered, and those that nobody waits for can be dropped.
import type { CallName, Engine, RequestOf, ResultOf, Table } from "./engine.ts";

const REMEMBERED = 60;
/** A longer text in a request, such as the cells of a file, is too large to keep. */
const LONGEST_KEPT = 100_000;
const NO_TABLE: Table = { columns: [] };

export interface QueuedEngine extends Engine {
  /** The same engine, for work that is given up when the signal aborts. */
  until(signal: AbortSignal): Engine;
}

/** Passes on one call at a time. `abandon` is told when the call under way is no longer wanted. */
export function queued(engine: Engine, abandon?: (call: Promise<unknown>) => void): QueuedEngine {
  const memory = new WeakMap<Table, Map<string, unknown>>();
  let last: Promise<unknown> = Promise.resolve();

  const until = (signal?: AbortSignal): Engine => ({
    call<Name extends CallName>(name: Name, request: RequestOf<Name>, table?: Table) {
      const isKept = !Object.values(request).some((field) => typeof field === "string" && field.length > LONGEST_KEPT);
      const known = (isKept && memory.get(table ?? NO_TABLE)) || new Map<string, unknown>();
      if (isKept) memory.set(table ?? NO_TABLE, known);
      const key = isKept ? name + JSON.stringify(request) : name;
      const answer = async () => {
        signal?.throwIfAborted();
        let result = known.get(key);
        if (!known.delete(key)) {
          const call = engine.call(name, request, table);
          const giveUp = () => abandon?.(call);
          signal?.addEventListener("abort", giveUp);
          result = await call.finally(() => signal?.removeEventListener("abort", giveUp));
        }
        known.set(key, result);
        if (known.size > REMEMBERED) known.delete(known.keys().next().value ?? "");
        return result as ResultOf<Name>;
      };
      if (known.has(key)) return answer();
      const answered = last.then(answer);
      last = answered.catch(() => {});
      return answered;
    },
  });
  return { ...until(), until };
}
