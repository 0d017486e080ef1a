import { render } from "preact";
import { remoteEngine } from "../engine/remote.ts";
import { App } from "./app.tsx";
import { spawnWorker } from "./assets.ts";

render(<App engine={remoteEngine(spawnWorker)} />, document.getElementById("app") ?? document.body);
