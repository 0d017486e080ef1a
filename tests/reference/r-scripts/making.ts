// Making a case from a table, a model and some settings.

import type { Model } from "../../../web/engine/engine.ts";
import { applyChange, type Change } from "../../../web/project/changes.ts";
import { takeIn } from "../../../web/project/intake.ts";
import { type Project, projectOf } from "../../../web/project/project.ts";
import { engine } from "../../web/support.ts";

export type Settings = Record<string, string | number | boolean>;
type Maker = (model?: Partial<Model>, settings?: Settings, lost?: number[]) => () => Promise<Project>;

export const from =
  (text: string, usual: Partial<Model>): Maker =>
  (model = {}, settings = {}, lost = []) =>
  async () => {
    const { sheet } = (await takeIn(engine, text)).project;
    const changes = Object.entries(settings).map(([key, value]): Change => ({ type: "setting", key, value }));
    if (lost.length) changes.push({ type: "exclude", rows: lost });
    return changes.reduce(applyChange, projectOf(sheet, { blocks: "", ...usual, ...model }));
  };

export const rows = (heading: string, count: number, row: (i: number) => unknown[]) =>
  [heading, ...Array.from({ length: count }, (_, i) => row(i).join(","))].join("\n");
