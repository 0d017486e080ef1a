// The list of contents. It stands beside the results where there is room, and behind a button where there is not.

import { useEffect, useState } from "preact/hooks";
import { inWords, plainText } from "../../language/plain.ts";
import type { Text } from "../../language/text.ts";
import { sectionElement } from "../sections/blocks.tsx";
import { bringIntoView, want } from "../shell/wanted.ts";

interface Entry {
  id: string;
  title: Text;
}

/** A part is being read once its top has come this near the top of the window, in pixels. */
const READING_LINE = 110;

const elementOf = (id: string) => document.getElementById(id) ?? sectionElement(id);

function useCurrent(ids: readonly string[]): string | undefined {
  const [current, setCurrent] = useState<string>();
  useEffect(() => {
    const follow = () => {
      const passed = ids
        .map((id) => ({ id, top: elementOf(id)?.getBoundingClientRect().top ?? Infinity }))
        .filter(({ top }) => top < READING_LINE);
      setCurrent(passed.find(({ top }) => top === passed.at(-1)?.top)?.id);
    };
    follow();
    addEventListener("scroll", follow, { passive: true });
    return () => removeEventListener("scroll", follow);
  }, [ids.join()]);
  return current ?? ids[0];
}

export function Contents({ sections, questions }: { sections: readonly Entry[]; questions: readonly Entry[] }) {
  const [isOpen, setOpen] = useState(false);
  const current = useCurrent([...sections, ...questions].map(({ id }) => id));
  const listOf = (entries: readonly Entry[], goTo: (id: string) => void) => (
    <ul>
      {entries.map(({ id, title }) => (
        <li key={id}>
          <a
            href={`#${id}`}
            aria-current={id === current ? "location" : undefined}
            onClick={(event) => {
              // The address's fragment is kept for shared projects.
              event.preventDefault();
              setOpen(false);
              goTo(id);
            }}
          >
            {plainText(title)}
          </a>
        </li>
      ))}
    </ul>
  );
  const show = (id: string) => (id === sections[0]?.id ? scrollTo(0, 0) : bringIntoView(elementOf(id)));
  return (
    <nav
      class="on-this-page"
      aria-label={inWords("Contents")}
      onKeyDown={({ key }) => key === "Escape" && setOpen(false)}
    >
      <button type="button" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
        {inWords("Contents")}
      </button>
      <div class={isOpen ? "open" : undefined}>
        {listOf(sections, show)}
        {questions.length > 0 && listOf(questions, want)}
      </div>
    </nav>
  );
}
