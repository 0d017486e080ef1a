// Unpacks the rest of the page's script, whose hash the page's security policy lists.
import { unpacked } from "../../engine/unpack.ts";
import { contentOf } from "./assets.ts";
import { explain, obstacle } from "./unfit.ts";
import { startEarly } from "./workers.ts";

async function start() {
  const engine = startEarly();
  const script = document.createElement("script");
  script.text = await unpacked(contentOf("views")).text();
  await engine;
  // The script is parsed and run as it is added. It is whole, so only an old browser fails to parse it.
  const starting = new AbortController();
  addEventListener("error", ({ error }) => error instanceof SyntaxError && explain("old"), starting);
  document.body.append(script);
  starting.abort();
}

if (!obstacle()) start().catch(() => explain("damaged"));
