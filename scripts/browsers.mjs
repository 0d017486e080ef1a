// Finds the browser for the tests, and installs Debian's where it may. Without one the tests fail; they never skip.
import { attempt, fail, isExecutable, onPath } from "./run.mjs";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"];
const MAC_CHROME = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";

const found = () => onPath(...NAMES) ?? [MAC_CHROME].find(isExecutable);

function installFromDebian() {
  if (!onPath("apt-get")) return;
  const asRoot = process.getuid?.() === 0;
  if (!asRoot && !(onPath("sudo") && attempt("sudo", ["-n", "true"]))) return;
  /** @param {string[]} args */
  const apt = (args) => (asRoot ? attempt("apt-get", args) : attempt("sudo", ["-n", "apt-get", ...args]));
  console.log("Installing Chromium for the browser tests");
  if (apt(["update", "-qq"])) apt(["install", "-y", "-qq", "--no-install-recommends", "chromium"]);
}

/** The path of Chromium or Chrome. */
export function chromiumPath() {
  const set = process.env.RUNSHEET_CHROMIUM;
  if (set) return isExecutable(set) ? set : fail(`RUNSHEET_CHROMIUM is "${set}", which is not a program. Correct it.`);
  if (!found()) installFromDebian();
  return (
    found() ??
    fail(
      "The browser tests need Chromium or Chrome. Install one (on Debian: sudo apt-get install chromium), or set RUNSHEET_CHROMIUM to its path.",
    )
  );
}
