// Finds the browsers for the tests, and installs Debian's where it may. Without them the tests fail; they never skip.
import { attempt, fail, isExecutable, onPath } from "./run.mjs";

const BROWSERS = {
  Chromium: {
    debian: "chromium",
    names: ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"],
    mac: "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  },
  Firefox: {
    debian: "firefox-esr",
    names: ["firefox", "firefox-esr"],
    mac: "/Applications/Firefox.app/Contents/MacOS/firefox",
  },
};

/** @param {string} name */
function installFromDebian(name) {
  if (!onPath("apt-get")) return;
  const asRoot = process.getuid?.() === 0;
  if (!asRoot && !(onPath("sudo") && attempt("sudo", ["-n", "true"]))) return;
  /** @param {string[]} args */
  const apt = (args) => (asRoot ? attempt("apt-get", args) : attempt("sudo", ["-n", "apt-get", ...args]));
  console.log(`Installing ${name} for the browser tests`);
  if (apt(["update", "-qq"])) apt(["install", "-y", "-qq", "--no-install-recommends", name]);
}

/** RUNSHEET_CHROMIUM and RUNSHEET_FIREFOX override the search. @param {keyof typeof BROWSERS} browser */
export function browserPath(browser) {
  const { debian, names, mac } = BROWSERS[browser];
  const variable = `RUNSHEET_${browser.toUpperCase()}`;
  const set = process.env[variable];
  if (set) return isExecutable(set) ? set : fail(`${variable} is "${set}", which is not a program. Correct it.`);
  const found = () => onPath(...names) ?? [mac].find(isExecutable);
  if (!found()) installFromDebian(debian);
  return (
    found() ??
    fail(
      `The browser tests need ${browser}. Install it (on Debian: sudo apt-get install ${debian}), or set ${variable} to its path.`,
    )
  );
}
