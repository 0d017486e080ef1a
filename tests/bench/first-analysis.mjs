// node first-analysis.mjs FILE OPTIONS: prints the time of the first analysis in a process that has loaded the library.
import { readFileSync } from "node:fs";

const [file = "", options = "{}"] = process.argv.slice(2);
const { analyze, plan } = await import(new URL("../../lib/index.js", import.meta.url).href);
// R's packages are loaded before its clock starts. Likewise this loads the engine, and is refused before any work.
await plan("").catch(() => {});

const [start, used] = [performance.now(), process.cpuUsage()];
await analyze(readFileSync(file), JSON.parse(options));
const { user, system } = process.cpuUsage(used);
console.log(JSON.stringify({ wall: (performance.now() - start) / 1000, cpu: (user + system) / 1e6 }));
