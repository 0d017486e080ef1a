// The page uses nothing that the oldest browsers lack, by MDN's compatibility data, except what it can do without.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";
import { forBrowser } from "../../../scripts/bundle.mjs";
import { OLDEST_BROWSERS } from "../../../scripts/oldest-browsers.mjs";
import { forOldestBrowsers } from "../../../scripts/styles.mjs";
import { reportAsHtml } from "../../../web/export/html.ts";
import { pathOf } from "../support.ts";
import { type Browser, data, firstWith, isTooNew, OLDEST, under } from "./data.ts";
import { tooNewInCss } from "./in-css.ts";
import { tooNewInScript } from "./in-script.ts";

/** What the reader gets in a browser that lacks each. Any other such feature belongs under `@supports`. */
const CSS_TO_SPARE = {
  ":-webkit-scrollbar": "the usual scroll bar",
  "@page": "the printer's own margins",
  "animation-timeline": "no shadow at the edge of a wide table",
  "break-after: avoid": "a heading may end a printed page",
  "color-mix()": "a darker underline",
  "field-sizing": "a list as wide as its longest choice",
  "math-style": "a taller fraction in a table",
  resize: "a box of text that keeps its height",
  "scrollbar-gutter": "a small shift when the page begins to scroll",
  "text-size-adjust": "larger type on a phone that is turned",
  "text-wrap": "lines broken in the usual way",
  zoom: "larger charts in print; projector.css has another way for the screen",
};

/** Why each is safe. */
const SCRIPT_TO_SPARE = {
  "Error.captureStackTrace": "fflate asks first",
  "Symbol.dispose": "the Brotli decoder asks first",
  ariaRowCount: "aria-properties.ts supplies it",
  createWritable: "only on what showSaveFilePicker gives",
  detached: "@exodus/bytes asks first",
  getHourCycles: "intl-messageformat asks first",
  memory: "an export of the engine, and not the browser's",
  moveBefore: "Preact asks first",
  showSaveFilePicker: "asked for first",
  toArray: "a method of SlickGrid's sorter, and not of an iterator",
};

// A touch screen has no pointer to shape.
const unsparedIn = (css: string) =>
  tooNewInCss(css).filter((name) => !(name in CSS_TO_SPARE || name.startsWith("cursor: ")));

test("the searches find what is too new, and pass over what is old or guarded", () => {
  assert.deepEqual(
    tooNewInCss(`a:has(b) { color: light-dark(red, blue); top: 1rlh; display: grid; & i { transition-behavior: normal } }
      @starting-style { a { height: 1dvh } } @supports (zoom: 1) { a { zoom: 2 } }`),
    ["&", ":has", "@starting-style", "light-dark()", "rlh", "transition-behavior"],
  );
  assert.deepEqual(
    tooNewInScript(`Object.groupBy(a.toSorted()); a.isSubsetOf(b); AbortSignal.any([]); Temporal.Now; a.showPopover();
      h("div", { popover: "auto", title: "" }); h("search", {}); new RegExp("a", "v"); ({ union() {} }).union();`),
    [
      "<div popover>",
      "<search>",
      "AbortSignal.any",
      "Object.groupBy",
      "RegExp.unicodeSets",
      "Temporal",
      "isSubsetOf",
      "showPopover",
    ],
  );
});

test("the page's style needs nothing newer", async () => {
  const { text } = await forBrowser("web/app/style/page.css", true);
  assert.deepEqual(unsparedIn(forOldestBrowsers(text)), []);
});

test("generated text that is hidden from screen readers still shows in a browser that cannot hide it", () =>
  assert.match(forOldestBrowsers('a::before{content:"/;" attr(b) / ""}'), /\{content:"\/;" ?attr\(b\) ?;content:"/));

test("the style of a saved report needs nothing newer", () => {
  const html = reportAsHtml({ title: "", notes: "", sections: [] }, () => "");
  assert.deepEqual(unsparedIn(/<style>(.+)<\/style>/s.exec(html)?.[1] ?? assert.fail(html)), []);
});

for (const entry of ["app/shell/loader.ts", "app/shell/main.tsx", "app/shell/reading-worker.ts", "engine/worker.ts"]) {
  test(`${entry} and its libraries need nothing newer`, async () => {
    const { text } = await forBrowser(`web/${entry}`, true);
    assert.deepEqual(
      tooNewInScript(text).filter((name) => !(name in SCRIPT_TO_SPARE)),
      [],
    );
  });
}

test("the engine and its decoder need no newer WebAssembly", () => {
  // WABT reads these by default, and refuses any later extension that it is not told of.
  const allowed = [
    "bulk-memory-operations",
    "exception-handling",
    "fixed-width-SIMD",
    "multi-value",
    "non-trapping-float-to-int-conversions",
    "reference-types",
    "sign-extension-operations",
  ];
  for (const name of allowed) assert.ok(!isTooNew(under(data.webassembly, name) ?? assert.fail(name)), name);
  const instructionsOf = (path: string) => {
    const args = [pathOf("node_modules/wabt/bin/wasm-stats"), "--enable-exceptions", path];
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8", maxBuffer: 1e8 });
    assert.equal(status, 0, stderr);
    return stdout;
  };
  const decoder = createRequire(import.meta.url).resolve("brotli-dec-wasm/web/bg.wasm");
  const used = [pathOf("web/engine/generated/engine.wasm"), decoder].map(instructionsOf).join("");
  // That one flag also admits the second design of exceptions, which came years later.
  assert.match(used, /^try: /m);
  assert.doesNotMatch(used, /^(try_table|throw_ref): /m);
});

test("what the page looks for at its start marks exactly the oldest browsers", () => {
  const sought = [data.javascript.builtins.Array.toSorted, data.api.DecompressionStream];
  for (const [browser, version] of Object.entries(OLDEST))
    assert.equal(Math.max(...sought.map((each) => firstWith(each, browser as Browser))), Number(version), browser);
});

test("the manual, and the message for an older browser in each language, name the oldest browsers", () => {
  const { safari, chrome, firefox } = OLDEST_BROWSERS;
  const named = new RegExp(`Safari ${safari}, Chrome \\w+ Edge ${chrome},? (and )?Firefox ${firefox}`, "g");
  const countIn = (path: string) => readFileSync(pathOf(path), "utf8").match(named)?.length;
  assert.deepEqual(["web/app/shell/unfit.ts", "docs/limits.md", "README.md"].map(countIn), [3, 1, 1]);
});
