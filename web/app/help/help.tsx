// The manual, in a panel over the work. It remembers where the reader has been for as long as the page is open.
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { inWords } from "../../language/plain.ts";
import { Icon } from "../controls/icon.tsx";
import { type ManualPage, manualPages, type Place, placeIn, resumeHelp, whenHelpIsAsked } from "./manual.ts";
import { Contents, Page } from "./pages.tsx";

/** `scrolled` is how far down the reader last was. */
type Visit = Place & { scrolled?: number };

/** The work behind listens for these on the whole window, and must not change unseen. */
const KEPT_FROM_THE_WORK = ["keydown", "cut", "paste"];

export const HelpButton = () => (
  <button type="button" class="quiet" title={inWords("Help")} aria-label={inWords("Help")} onClick={resumeHelp}>
    <Icon name="help" />
  </button>
);

interface PanelProps {
  pages: readonly ManualPage[];
  visit: Visit;
  go(place: Place): void;
  back?(): void;
  onClose(): void;
}

function Panel({ pages, visit, go, back, onClose }: PanelProps) {
  const dialog = useRef<HTMLDialogElement>(null);
  const body = useRef<HTMLDivElement>(null);
  const page = pages.find(({ id }) => id === visit.page);

  useLayoutEffect(() => {
    dialog.current?.showModal();
    const listening = new AbortController();
    for (const type of KEPT_FROM_THE_WORK)
      addEventListener(type, (event) => event.stopPropagation(), { capture: true, signal: listening.signal });
    return () => listening.abort();
  }, []);

  useLayoutEffect(() => {
    const shown = body.current;
    if (!shown) return;
    // Not prose: selectors.
    const heading = shown.querySelector<HTMLElement>(`[data-heading="${CSS.escape(visit.heading ?? "")}"]`);
    (heading ?? shown.querySelector("h1"))?.focus({ preventScroll: true });
    if (heading && visit.scrolled === undefined) heading.scrollIntoView();
    else shown.scrollTop = visit.scrolled ?? 0;
  }, [visit]);

  const remember = () => {
    visit.scrolled = body.current?.scrollTop;
  };
  const close = () => {
    remember();
    dialog.current?.close();
  };
  const leaveFor = (place: Place) => {
    remember();
    go(place);
  };
  const click = (event: MouseEvent) => {
    // A click on the backdrop has the dialog itself as its target.
    if (event.target === dialog.current) return close();
    const place = event.target instanceof Element && placeIn(event.target.closest("a")?.getAttribute("href") ?? "");
    if (!place) return;
    event.preventDefault();
    leaveFor(place);
  };

  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents: Enter on a link is a click, and Escape closes a dialog.
    <dialog
      class="help"
      ref={dialog}
      aria-label={inWords("Help")}
      onClick={click}
      onCancel={remember}
      onClose={onClose}
    >
      <div class="help-bar">
        <button type="button" class="quiet worded back" disabled={!back} onClick={back}>
          {inWords("Back")}
        </button>
        <button type="button" class="quiet worded" disabled={!page} onClick={() => leaveFor({ page: "" })}>
          {inWords("All pages")}
        </button>
        <button type="button" class="quiet" title={inWords("Close")} aria-label={inWords("Close")} onClick={close}>
          <Icon name="close" />
        </button>
      </div>
      <div class="help-body" ref={body}>
        {!document.documentElement.lang.startsWith("en") && (
          <p class="note">{inWords("The manual is in English only.")}</p>
        )}
        {page ? <Page key={page.id} page={page} /> : <Contents pages={pages} />}
      </div>
    </dialog>
  );
}

export function Help() {
  const [pages, setPages] = useState<ManualPage[]>();
  const [trail, setTrail] = useState<Visit[]>([]);
  const go = (place: Place) => setTrail((before) => [...before, place]);

  useLayoutEffect(() => {
    const open = async (place?: Place) => {
      const unpacked = await manualPages();
      setTrail((before) => (place ? [...before, place] : before.length ? before : [{ page: "" }]));
      setPages(unpacked);
    };
    whenHelpIsAsked(open);
    // A link of the manual may be opened in a new tab.
    const linked = placeIn(location.hash);
    if (!linked) return;
    history.replaceState(null, "", location.href.replace(/#.*/s, ""));
    void open(linked);
  }, []);

  const visit = trail.at(-1);
  const back = trail.length > 1 ? () => setTrail(trail.slice(0, -1)) : undefined;
  return pages && visit ? (
    <Panel pages={pages} visit={visit} go={go} back={back} onClose={() => setPages(undefined)} />
  ) : null;
}
