// The oldest browsers that the page is built for. tests/web/compatibility/ holds it to them.

/** By the names that esbuild, Lightning CSS and MDN's compatibility data share. */
export const OLDEST_BROWSERS = { chrome: "110", firefox: "115", safari: "16.4" };
