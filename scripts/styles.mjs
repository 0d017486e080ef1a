// Rewrites the page's CSS for the oldest browsers, so that the sheets can use `light-dark()` and nesting.
import { transform } from "lightningcss";
import { OLDEST_BROWSERS } from "./oldest-browsers.mjs";

const targets = Object.fromEntries(
  Object.entries(OLDEST_BROWSERS).map(([browser, version]) => {
    const [major = 0, minor = 0] = version.split(".").map(Number);
    return [browser, (major << 16) | (minor << 8)];
  }),
);

/** `content: "1" / ""` hides its text from screen readers. A browser that cannot do so must still show the text. */
const CONTENT_WITH_ALTERNATIVE = /(?<=[{;])content:((?:"[^"]*"|[^";{}/])+)\/(?:"[^"]*"|[^";{}])+/g;

/** @param {string} css */
export function forOldestBrowsers(css) {
  const { code } = transform({ filename: "page.css", code: Buffer.from(css), minify: true, targets });
  return code.toString().replace(CONTENT_WITH_ALTERNATIVE, "content:$1;$&");
}
