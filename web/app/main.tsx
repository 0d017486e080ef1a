import { render } from "preact";
import { remoteEngine } from "../engine/remote.ts";
import { App } from "./app.tsx";
import { spawnWorker } from "./assets.ts";
import { keepForOffline } from "./saving/offline.ts";
import { warmUp } from "./warm-up.ts";

const engine = remoteEngine(spawnWorker);
render(<App engine={engine} />, document.getElementById("app") ?? document.body);
keepForOffline();
// Whatever goes wrong here will go wrong again with real data, where the user can be told.
warmUp(engine).catch(() => {});
