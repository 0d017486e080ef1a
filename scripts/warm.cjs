// Saves compiled code beside the command, for the Node and the processor at hand, so that it starts sooner. It runs
// after a build and after installing. The command works without it, so nothing here may fail an installation.
const { spawnSync } = require("node:child_process");
const { existsSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");

const lib = join(__dirname, "..", "lib");

if (process.env.RUNSHEET_WARM) {
  const script = require(join(lib, "cli.cjs"));
  if (process.env.RUNSHEET_WARM === "script") {
    process.on("exit", () => writeFileSync(join(lib, "command.bytecode"), script.createCachedData()));
  }
} else if (existsSync(lib)) {
  // Two processes, because bytecode is accepted only under V8's usual flags, and saving the engine changes them.
  for (const part of ["script", "engine"]) {
    const env = { ...process.env, RUNSHEET_WARM: part };
    const { status } = spawnSync(process.execPath, [__filename], { env, stdio: "ignore", timeout: 120_000 });
    if (status !== 0)
      console.log(`This Node cannot save the compiled ${part}, so Runsheet will start a little slower.`);
  }
}
