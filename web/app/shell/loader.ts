// The one script that stands in the page as it is. It unpacks the rest, whose hash the page's security policy lists.
import { unpacked } from "../../engine/unpack.ts";
import { contentOf } from "./assets.ts";
import { startEarly } from "./workers.ts";

async function start() {
  const engine = startEarly();
  const script = document.createElement("script");
  script.text = await unpacked(contentOf("views")).text();
  await engine;
  document.body.append(script);
}

// Not prose: this is shown only when the script that puts messages into words could not be loaded.
start().catch(() => {
  document.body.textContent =
    "Runsheet could not start. It needs a browser from 2024 or later, and a whole copy of this file.";
});
