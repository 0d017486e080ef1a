// npm run build [-- --quick]: the engine, then the page and the command.
import { buildWasm } from "./build-engine.mjs";
import { installPackages } from "./toolchain.mjs";

installPackages();
await buildWasm(process.argv.includes("--quick"));
