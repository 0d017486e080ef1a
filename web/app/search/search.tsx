// Find a method: one search over topics, plans, examples, explanations and the manual.

import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { Refusal } from "../../engine/engine.ts";
import { inWords } from "../../language/plain.ts";
import { analysisContext } from "../../report/analysis.ts";
import { applicable, unlessRefused } from "../../report/topic.ts";
import { analysisTopics } from "../../report/topics/list.ts";
import { Icon } from "../controls/icon.tsx";
import { useWork, WorkStatus } from "../controls/work.tsx";
import { manualPages } from "../help/manual.ts";
import { isTyping } from "../shell/intake.ts";
import { useWorkspace } from "../shell/workspace.ts";
import { entriesOf } from "./entries.ts";
import { finderOf } from "./finder.ts";
import { Hit } from "./hit.tsx";

const MOST_SHOWN = 20;

// Not prose: names that are the same in every language.
const SUGGESTED = ["ANCOVA", "RCBD", "Tukey", "LS-means", "Gage R&R", "Box-Cox", "ED50"];

/** The ids of the topics that apply to the data. Null where there is no analysis. */
function useApplicable() {
  const { project, resolved } = useWorkspace();
  return useWork(async (engine) => {
    if (project.sheet.columns.length === 0) return null;
    const context = await unlessRefused(
      resolved(engine, project).then((found) => analysisContext(engine, project, found)),
    );
    return context instanceof Refusal ? null : (await applicable(analysisTopics, context)).map(({ id }) => id);
  }, []);
}

function Panel({ onClose }: { onClose(): void }) {
  const dialog = useRef<HTMLDialogElement>(null);
  const [query, setQuery] = useState("");
  const index = useWork(
    async (engine) => finderOf(entriesOf(await engine.call("families", {}), await manualPages())),
    [],
  );
  const applying = useApplicable();
  const found = useMemo(() => index.value?.(query) ?? [], [index.value, query]);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  const close = () => dialog.current?.close();

  const press = (event: KeyboardEvent) => {
    // The work behind listens on the whole window.
    event.stopPropagation();
    // Not prose: a selector.
    const stops = [...(dialog.current?.querySelectorAll<HTMLElement>("input, .hits button") ?? [])];
    const at = stops.indexOf(event.target as HTMLElement);
    if (event.key === "Escape") close();
    else if (event.key === "Enter" && at === 0)
      dialog.current?.querySelector<HTMLElement>(".hits > :first-child button.hit-title")?.click();
    else if (event.key === "ArrowDown" || event.key === "ArrowUp")
      stops[at + (event.key === "ArrowUp" ? -1 : 1)]?.focus();
    else return;
    event.preventDefault();
  };
  return (
    <dialog
      class="search"
      ref={dialog}
      aria-label={inWords("Find a method")}
      aria-busy={index.busy || applying.busy}
      onClick={({ target }) => target === dialog.current && close()}
      onKeyDown={press}
      onPaste={(event) => event.stopPropagation()}
      onClose={onClose}
    >
      <div class="search-bar">
        <input
          type="search"
          aria-label={inWords("Find a method")}
          placeholder={inWords("A method, a plan or a word, by any name")}
          value={query}
          onInput={({ currentTarget }) => setQuery(currentTarget.value)}
        />
        <button type="button" class="quiet" title={inWords("Close")} aria-label={inWords("Close")} onClick={close}>
          <Icon name="close" />
        </button>
      </div>
      <div class="search-body">
        {query.trim() === "" ? (
          <div class="suggestions">
            {SUGGESTED.map((words) => (
              <button key={words} type="button" class="suggestion" onClick={() => setQuery(words)}>
                {words}
              </button>
            ))}
          </div>
        ) : (
          <p class={found.length ? "unseen" : "footnote"} role="status">
            {index.value &&
              inWords(
                "{count, plural, =0 {Nothing was found. Try fewer words.} one {# thing was found.} other {# things were found.}}",
                { count: found.length },
              )}
          </p>
        )}
        <ul class="hits">
          {found.slice(0, MOST_SHOWN).map((each) => (
            <Hit found={each} applying={applying.value} onLeave={close} />
          ))}
        </ul>
        {index.error && <WorkStatus work={index} />}
      </div>
    </dialog>
  );
}

export function Search() {
  const [isOpen, setOpen] = useState(false);
  useLayoutEffect(() => {
    const press = (event: KeyboardEvent) => {
      if (event.key !== "k" || !(event.ctrlKey || event.metaKey) || isTyping(event.target)) return;
      event.preventDefault();
      setOpen(true);
    };
    addEventListener("keydown", press);
    return () => removeEventListener("keydown", press);
  }, []);
  return (
    <>
      <button
        type="button"
        class="quiet find"
        title={inWords("Find a method")}
        aria-label={inWords("Find a method")}
        onClick={() => setOpen(true)}
      >
        <Icon name="search" />
        <span>{inWords("Find a method")}</span>
      </button>
      {isOpen && <Panel onClose={() => setOpen(false)} />}
    </>
  );
}
