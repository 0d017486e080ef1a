// npm start [-- --port N]: installs what is needed, builds, and serves the page.
import { run } from "./run.mjs";

run(process.execPath, ["scripts/build.mjs"]);
await import(new URL("../lib/cli.cjs", import.meta.url).href);
