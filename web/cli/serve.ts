// Serves dist/ on loopback. Only the files that were built are ever read, whatever path is asked for.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import type { RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Refusal } from "../engine/engine.ts";
import { inWords } from "../language/plain.ts";
import { say } from "../language/say.ts";
import { type NumberOption, settingOf } from "../project/options.ts";
import type { Command } from "./command.ts";
import { flagsHelp, parseFlags } from "./flags.ts";

const HOST = "127.0.0.1";

// A browser keeps saved work by address, so the port is the same each time unless it is taken.
const USUAL_PORT = 8735;

const PORT: NumberOption = {
  kind: "number",
  key: "port",
  label: say("Port"),
  help: say("The port to listen on; 0 for any. Without it, {port} if that is free.", { port: USUAL_PORT }),
  default: null,
  min: 0,
  max: 65535,
  whole: true,
};

// Not prose: media types.
const MEDIA_TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
  ".webmanifest": "application/manifest+json",
};

const filesOf =
  (folder: string): RequestListener =>
  ({ url = "/" }, response) => {
    const name = url.slice(1).replace(/\?.*/s, "") || "index.html";
    if (!existsSync(folder) || !readdirSync(folder).includes(name))
      return response.writeHead(404).end(inWords("Not found"));
    const type = MEDIA_TYPES[extname(name)] ?? "application/octet-stream";
    response
      .writeHead(200, { "Content-Type": type, "Cache-Control": "no-cache" })
      .end(readFileSync(join(folder, name)));
  };

async function listen(folder: string, port: number): Promise<number> {
  const server = (await import("node:http")).createServer(filesOf(folder));
  await new Promise<void>((listening, failed) => server.once("error", failed).listen(port, HOST, listening));
  return (server.address() as AddressInfo).port;
}

// Not prose: the command is named as it is typed.
export const serveCommand: Command = {
  name: "",
  usage: "runsheet [--port N]",
  summary: say("Serve the page on this computer."),
  help: () => flagsHelp([PORT]),
  async run(args, terminal) {
    const asked = settingOf(parseFlags(args, [PORT], "runsheet"), PORT);
    const folder = fileURLToPath(new URL("../dist", import.meta.url));
    const single = join(folder, "runsheet.html");
    if (!existsSync(single))
      throw new Refusal(say('The page is missing from {folder}. Run "npm run build".', { folder }));
    const port = await listen(folder, asked ?? USUAL_PORT).catch(() => {
      if (asked === null) return listen(folder, 0);
      throw new Refusal(
        say("Port {port} is in use, or is not open to you. Choose another with --port.", { port: asked }),
      );
    });
    terminal.print(
      `${inWords("Runsheet is at {address} (Ctrl+C stops it)", { address: `http://${HOST}:${port}/` })}\n`,
    );
    terminal.print(`${inWords("The same page as one file, which needs no server: {path}", { path: single })}\n`);
  },
};
