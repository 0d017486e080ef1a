import { render } from "preact";
import { remoteEngine } from "../engine/remote.ts";
import { App } from "./app.tsx";
import { spawnWorker } from "./assets.ts";
import { keepForOffline } from "./saving/offline.ts";

render(<App engine={remoteEngine(spawnWorker)} />, document.getElementById("app") ?? document.body);
keepForOffline();
