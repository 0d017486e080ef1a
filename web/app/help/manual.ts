// The manual inside the page, and the way to open it from anywhere. scripts/manual.mjs makes it.
import { packedText } from "../shell/assets.ts";

export interface ManualPage {
  /** The name of its file in docs/, without the ending. */
  id: string;
  title: string;
  /** What it covers, in a few words. */
  summary: string;
  /** The heading under which the README lists it. */
  group: string;
  /** Those below the title. An id is what follows the # in a link from another page of docs/. */
  headings: { id: string; text: string; depth: number }[];
  html: string;
}

/** A page that the manual does not have, such as "", stands for the list of pages. */
export interface Place {
  page: string;
  heading?: string;
}

let pages: Promise<ManualPage[]> | undefined;

/** They are unpacked when they are first asked for. */
export function manualPages(): Promise<ManualPage[]> {
  pages ??= packedText("manual").then(JSON.parse);
  return pages;
}

export const linkTo = ({ page, heading }: Place) => `#help/${page}${heading ? `/${heading}` : ""}`;

export function placeIn(link: string): Place | undefined {
  const [start, page = "", heading] = link.split("/");
  return start === "#help" ? { page, heading } : undefined;
}

let listener: ((place?: Place) => void) | undefined;

/** For the one view that shows the manual. */
export function whenHelpIsAsked(show: typeof listener): void {
  listener = show;
}

export function openHelp(page: string, heading?: string): void {
  listener?.({ page, heading });
}

/** Opens the manual where the reader left it. */
export function resumeHelp(): void {
  listener?.();
}
