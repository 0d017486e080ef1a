import { loosened } from "../../export/fit-formula.ts";
import { inWords, plainText } from "../../language/plain.ts";
import type { Text } from "../../language/text.ts";
import type { Block, Section } from "../../report/section.ts";
import { BuildUp } from "../classroom/build-up.tsx";
import { Movable } from "../classroom/movable.tsx";
import { handOver } from "../controls/download.ts";
import { OptionField } from "../controls/fields.tsx";
import { Fold } from "../controls/fold.tsx";
import { ChartView } from "./chart.tsx";
import { useHost } from "./host.ts";
import { FormulaView, TextView } from "./inline.tsx";
import { Lighting } from "./lighting.tsx";
import { Profiler } from "./profiler.tsx";
import { TableView } from "./table.tsx";

const holdsTable = (blocks: readonly Block[]) => blocks.some(({ kind }) => kind === "table");

function BlockView({ block }: { block: Block }) {
  const { act, set, show, saveWorkbook, whole } = useHost();
  switch (block.kind) {
    case "paragraph":
      return (
        <p class={block.lead ? "lead" : undefined}>
          <TextView text={block.text} />
        </p>
      );
    case "heading":
      return (
        <h3>
          <TextView text={block.text} />
        </h3>
      );
    case "list": {
      const List = block.ordered ? "ol" : "ul";
      return (
        <List>
          {block.items.map((item) => (
            <li>
              <TextView text={item} />
            </li>
          ))}
        </List>
      );
    }
    case "table":
      return <TableView table={block} />;
    case "chart":
      if (block.chart.type === "profiler" && !whole) return <Profiler block={block} data={block.chart.data} />;
      if (block.chart.type === "buildUp" && !whole) return <BuildUp block={block} data={block.chart.data} />;
      if (block.chart.type === "movable" && !whole) return <Movable block={block} data={block.chart.data} />;
      return <ChartView block={block} />;
    case "formula":
      return (
        <div class="formula">
          <FormulaView formula={whole ? loosened(block.formula) : block.formula} />
        </div>
      );
    case "note":
      return (
        <div class={`note ${block.level}`}>
          <p>
            {block.level === "warning" && <strong class="flag">{inWords("Warning")} </strong>}
            <TextView text={block.text} />
          </p>
          <Blocks blocks={block.blocks ?? []} />
        </div>
      );
    case "fold":
      return whole ? (
        <>
          <h3>
            <TextView text={block.summary} />
          </h3>
          <Blocks blocks={block.blocks} />
        </>
      ) : (
        <Fold
          class={block.warns ? "fold warns" : "fold"}
          summary={
            <>
              {block.warns && <strong class="flag">{inWords("Warning")} </strong>}
              <TextView text={block.summary} inert />
            </>
          }
        >
          <Blocks blocks={block.blocks} />
        </Fold>
      );
    case "beside":
      if (block.lights) {
        const [data = [], steps = []] = block.parts;
        return (
          <Lighting data={<Blocks blocks={data} />}>
            <Blocks blocks={steps} />
          </Lighting>
        );
      }
      return (
        <div class={block.parts.some(holdsTable) ? "beside with-table" : "beside"}>
          {block.parts.map((part) => (
            <div class={holdsTable(part) ? "with-table" : undefined}>
              <Blocks blocks={part} />
            </div>
          ))}
        </div>
      );
    case "controls":
      return whole || block.controls.length === 0 ? null : (
        <div class="controls">
          {block.controls.map(({ option, value }) => (
            <OptionField key={option.key} option={option} value={value} onSet={(next) => set(option.key, next)} />
          ))}
        </div>
      );
    case "actions":
      return whole ? null : (
        <div class="actions">
          {block.actions.map((action) => (
            <button
              type="button"
              onClick={() =>
                "file" in action
                  ? handOver(action.file)
                  : "workbook" in action
                    ? saveWorkbook?.()
                    : "rows" in action
                      ? show?.(action.rows)
                      : act(action)
              }
            >
              {plainText(action.label)}
            </button>
          ))}
        </div>
      );
  }
}

export const Blocks = ({ blocks }: { blocks: readonly Block[] }) => (
  <>
    {blocks.map((block, i) => (
      // Controls keep their key when blocks before them come and go, and so keep the focus.
      <BlockView
        key={block.kind === "controls" ? `${block.controls.map(({ option }) => option.key)}` : i}
        block={block}
      />
    ))}
  </>
);

// Not prose: a selector.
export const sectionElement = (id = "") => document.querySelector(`[data-section="${id}"]`);

/** `under` is the title that is already on show above them, which is not shown again. */
export function Sections({ sections, under = "" }: { sections: readonly Section[]; under?: Text }) {
  const Heading = under ? "h3" : "h2";
  return (
    <>
      {sections.map(({ id, title, blocks }) => (
        <section key={id} class="section" data-section={id}>
          {title && JSON.stringify(title) !== JSON.stringify(under) && <Heading>{plainText(title)}</Heading>}
          <Blocks blocks={blocks} />
        </section>
      ))}
    </>
  );
}
