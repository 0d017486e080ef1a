// The hosted page as an app. The build gives a manifest to that page, and none to the single file.
import { download } from "../controls/download.ts";

const MANIFEST = 'link[rel="manifest"]';

export const isHosted = location.protocol !== "file:" && document.querySelector(MANIFEST) !== null;

// The page is all in one file, so a copy of it, taken before anything is drawn, is the single file.
const untouched = isHosted ? (document.documentElement.cloneNode(true) as HTMLElement) : undefined;
untouched?.querySelector(MANIFEST)?.remove();

// Not prose: HTML.
export const saveSingleFile = () => download("runsheet.html", `<!doctype html>\n${untouched?.outerHTML}`, "text/html");

/** Where the browser allows no service worker, the page still works while there is a network. */
export function keepForOffline(): void {
  if (isHosted) navigator.serviceWorker?.register("service-worker.js").catch(() => {});
}
