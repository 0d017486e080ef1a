import { useState } from "preact/hooks";
import { Refusal } from "../../engine/engine.ts";
import { pictureOf, titlesOf } from "../../export/picture.ts";
import { pictureAsPdf } from "../../export/pictures/pdf.ts";
import { USUAL_DPI } from "../../export/pictures/png.ts";
import { inWords } from "../../language/plain.ts";
import { say } from "../../language/say.ts";
import type { ChartBlock } from "../../report/section.ts";
import { download, fileStem } from "../controls/download.ts";
import { Field } from "../controls/fields.tsx";
import { Menu, MenuItem } from "../controls/menu.tsx";
import { letterer, rasterOf } from "../controls/raster.ts";
import { useWorkspace } from "../shell/workspace.ts";

const LABELS = [
  ["title", say("Chart title")],
  ["x", say("Horizontal axis")],
  ["y", say("Vertical axis")],
] as const;

const DPI = { least: 50, most: 2400 };

function ChartFile({ block }: { block: ChartBlock }) {
  const { refuse } = useWorkspace();
  const [titles, setTitles] = useState(() => titlesOf(block));
  const stem = fileStem(titles.title, "chart");
  const picture = () => pictureOf(block, document, titles);
  const [resolution, setResolution] = useState(String(USUAL_DPI));
  const png = async () => {
    const dpi = Number(resolution);
    if (dpi >= DPI.least && dpi <= DPI.most) return (await rasterOf(picture(), dpi)).png;
    throw new Refusal(say("Give a resolution from {least, number} to {most, number} dots per inch.", DPI));
  };
  const saving = (ending: string, type: string, write: () => BlobPart | Promise<BlobPart>) => async () => {
    try {
      download(`${stem}.${ending}`, await write(), type);
    } catch (fault) {
      refuse(fault);
    }
  };
  return (
    <>
      {LABELS.filter(([key]) => !block.printed && titles[key] !== undefined).map(([key, label]) => (
        <Field key={key} label={label}>
          {(id) => (
            <input
              id={id}
              type="text"
              value={titles[key]}
              onInput={({ currentTarget }) => setTitles({ ...titles, [key]: currentTarget.value })}
            />
          )}
        </Field>
      ))}
      <MenuItem onPick={saving("svg", "image/svg+xml", () => picture().svg)}>{inWords("Save as SVG")}</MenuItem>
      <MenuItem onPick={saving("pdf", "application/pdf", () => pictureAsPdf(picture(), letterer))}>
        {inWords("Save as PDF")}
      </MenuItem>
      <Field label={say("Resolution of PNG, in dots per inch")}>
        {(id) => (
          <input
            id={id}
            type="text"
            inputMode="numeric"
            value={resolution}
            onInput={({ currentTarget }) => setResolution(currentTarget.value)}
          />
        )}
      </Field>
      <MenuItem onPick={saving("png", "image/png", png)}>{inWords("Save as PNG")}</MenuItem>
    </>
  );
}

export const SaveChart = ({ block }: { block: ChartBlock }) => (
  <Menu label={say("Save chart")} class="link">
    <ChartFile block={block} />
  </Menu>
);
