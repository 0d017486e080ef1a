// Loaded ahead of the command: on exit it writes the process's CPU time and peak memory to descriptor 3.
process.on("exit", () => require("node:fs").writeSync(3, JSON.stringify(process.resourceUsage())));
