import { say } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";

/** How this browser may drop or mislay what it stores, though the user does nothing to it; or "". */
export function storageRisk(): Text {
  if (location.protocol === "file:" && navigator.userAgent.includes("Firefox/"))
    return say(`Firefox keeps your work with this page's place on the disk: a page that is moved or downloaded again will
      not find it.`);
  // Not prose: a media query, and a maker's name.
  const isInstalled = matchMedia("(display-mode: standalone)").matches;
  return navigator.vendor.startsWith("Apple") && !isInstalled
    ? say("Safari deletes your work after seven days of use without a visit to this page.")
    : "";
}
