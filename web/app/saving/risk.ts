/** How this browser may drop or mislay what it stores, though the user does nothing to it; or "". */
export function storageRisk(): string {
  if (location.protocol === "file:" && navigator.userAgent.includes("Firefox/"))
    return "Firefox keeps your work with this page's place on the disk: a page that is moved or downloaded again will not find it.";
  const isInstalled = matchMedia("(display-mode: standalone)").matches;
  return navigator.vendor.startsWith("Apple") && !isInstalled
    ? "Safari deletes your work after seven days of use without a visit to this page."
    : "";
}
