// Results derived from the project. Work that is out of date is given up, and the last result stays on show meanwhile.

import { useEffect, useLayoutEffect, useMemo, useState } from "preact/hooks";
import type { Engine } from "../../engine/engine.ts";
import { locale } from "../../language/locale.ts";
import { inWords, plainText } from "../../language/plain.ts";
import { say } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import { messageOf, useWorkspace } from "../shell/workspace.ts";

export interface Work<Value> {
  /** While `busy`, the result before. */
  value: Value | undefined;
  /** A message for the user. */
  error: Text | undefined;
  busy: boolean;
  stopped: boolean;
  stop(): void;
  retry(): void;
}

/** Runs `work` whenever one of `inputs` changes, or the locale, since a result may hold words. It must make its calls
 * through the engine that it is given. */
export function useWork<Value>(
  work: (engine: Engine, signal: AbortSignal) => Promise<Value>,
  inputs: readonly unknown[],
): Work<Value> {
  const { engine } = useWorkspace();
  const [attempt, setAttempt] = useState(0);
  const run = useMemo(() => new AbortController(), [...inputs, attempt, locale()]);
  const [outcome, setOutcome] = useState<{ run?: AbortController; value?: Value; error?: Text }>({});

  // A plain effect would wait for the next frame before the engine even began.
  useLayoutEffect(() => {
    const { signal } = run;
    work(engine.until(signal), signal).then(
      (value) => signal.aborted || setOutcome({ run, value }),
      (fault) => signal.aborted || setOutcome({ run, error: messageOf(fault) }),
    );
    return () => run.abort();
  }, [run]);

  return {
    value: outcome.value,
    error: outcome.error,
    busy: outcome.run !== run,
    stopped: outcome.run === run && run.signal.aborted,
    stop() {
      run.abort();
      setOutcome({ run });
    },
    retry: () => setAttempt(attempt + 1),
  };
}

/** Gives what a click calls to act on the result. The click may come straight from a field, while the result for its new
 * value is still being made, so it waits for that. */
export function useWhenDone<Value>(work: Work<Value>, act: (value: Value) => unknown): () => void {
  const { refuse } = useWorkspace();
  const [isWanted, setWanted] = useState(false);
  useEffect(() => {
    if (!isWanted || work.busy) return;
    setWanted(false);
    if (work.value !== undefined) Promise.resolve(work.value).then(act).catch(refuse);
  }, [isWanted, work.busy]);
  return () => setWanted(true);
}

/** What there is to say about a piece of work: that it is taking a while, was stopped, or was refused. */
export function WorkStatus({ work, label = say("Calculating") }: { work: Work<unknown>; label?: Text }) {
  return (
    <>
      {work.error && (
        <p class="note warning" role="alert">
          {plainText(work.error)}
        </p>
      )}
      {work.stopped && (
        <p class="note">
          {inWords("Stopped.")}{" "}
          <button type="button" class="link" onClick={work.retry}>
            {inWords("Start again")}
          </button>
        </p>
      )}
      {work.busy && (
        <p class="working" role="status">
          <progress aria-label={plainText(label)} /> {inWords("{work}…", { work: label })}
          <button type="button" onClick={work.stop}>
            {inWords("Stop")}
          </button>
        </p>
      )}
    </>
  );
}
