import { useState } from "preact/hooks";
import { pictureOf, titlesOf } from "../../export/picture.ts";
import { inWords } from "../../language/plain.ts";
import { say } from "../../language/say.ts";
import type { ChartBlock } from "../../report/section.ts";
import { download, fileStem } from "../controls/download.ts";
import { Field } from "../controls/fields.tsx";
import { Menu, MenuItem } from "../controls/menu.tsx";
import { rasterOf } from "../controls/raster.ts";
import { messageOf, useWorkspace } from "../shell/workspace.ts";

const LABELS = [
  ["title", say("Chart title")],
  ["x", say("Horizontal axis")],
  ["y", say("Vertical axis")],
] as const;

function ChartFile({ block }: { block: ChartBlock }) {
  const { tell } = useWorkspace();
  const [titles, setTitles] = useState(() => titlesOf(block));
  const stem = fileStem(titles.title, "chart");
  const picture = () => pictureOf(block, document, titles);
  const savePng = () =>
    rasterOf(picture()).then(
      ({ png }) => download(`${stem}.png`, png, "image/png"),
      (fault) => tell({ level: "warning", text: messageOf(fault) }),
    );
  return (
    <>
      {LABELS.filter(([key]) => titles[key] !== undefined).map(([key, label]) => (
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
      <MenuItem onPick={() => download(`${stem}.svg`, picture().svg, "image/svg+xml")}>
        {inWords("Save as SVG")}
      </MenuItem>
      <MenuItem onPick={savePng}>{inWords("Save as PNG")}</MenuItem>
    </>
  );
}

export const SaveChart = ({ block }: { block: ChartBlock }) => (
  <Menu label={say("Save chart")} class="link">
    <ChartFile block={block} />
  </Menu>
);
