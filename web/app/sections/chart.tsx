import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { chartOptions } from "../../charts/charts.ts";
import { drawnChart } from "../../charts/draw.ts";
import { chartHeading, chartLegend } from "../../export/captions.ts";
import { optionsOf } from "../../export/picture.ts";
import { inWords, plainText } from "../../language/plain.ts";
import type { ChartBlock } from "../../report/section.ts";
import { numbersOf } from "./chart-numbers.ts";
import { useHost } from "./host.ts";
import { TextView } from "./inline.tsx";
import { SaveChart } from "./save-chart.tsx";
import { TableView } from "./table.tsx";

/** The chart as a picture whose text equivalent is its description. */
function drawChart(block: ChartBlock, width: number, isOnPaper = false): Element {
  const { title, description } = block;
  const drawn = drawnChart(isOnPaper ? optionsOf(block, width) : chartOptions(block.chart, { width }));
  for (const part of drawn.querySelectorAll("[aria-label]")) {
    part.setAttribute("data-mark", part.getAttribute("aria-label") ?? "");
    part.removeAttribute("aria-label");
  }
  drawn.setAttribute("role", "img");
  drawn.setAttribute("aria-label", inWords("{title}. {description}", { title, description }));
  return drawn;
}

const rowsOf = (element: Element) => element.getAttribute("data-rows")?.split(" ").map(Number) ?? [];

/** The point nearest to a click, so that a finger need not hit it. */
export function pointNear(frame: Element, { clientX, clientY, target }: MouseEvent): Element | undefined {
  const selector = "[data-rows], [data-change]";
  let nearest = (target as Element).closest(selector) ?? undefined;
  let least = nearest ? 0 : 16;
  for (const point of nearest ? [] : frame.querySelectorAll(selector)) {
    const { x, y, width, height } = point.getBoundingClientRect();
    const distance = Math.hypot(x + width / 2 - clientX, y + height / 2 - clientY);
    if (distance < least) [nearest, least] = [point, distance];
  }
  return nearest;
}

export function ChartView({ block }: { block: ChartBlock }) {
  const { picked, pick, act, whole } = useHost();
  const frame = useRef<HTMLDivElement>(null);
  // Undefined until it is measured, and 0 while it is hidden.
  const [width, setWidth] = useState<number>();
  const [asNumbers, setAsNumbers] = useState(false);

  useLayoutEffect(() => {
    const element = frame.current;
    if (!element) return;
    const measure = () => setWidth((last) => element.clientWidth || last || 0);
    const observer = new ResizeObserver(() => requestAnimationFrame(measure));
    // A chart below the window waits a frame, for the observer, so that what is in sight comes sooner.
    if (whole || element.getBoundingClientRect().top < innerHeight) measure();
    observer.observe(element);
    return () => observer.disconnect();
  }, []);

  useLayoutEffect(() => {
    if (width) frame.current?.replaceChildren(drawChart(block, width, whole));
  }, [block, width]);

  useLayoutEffect(() => {
    const marked = new Set(picked);
    for (const point of frame.current?.querySelectorAll("[data-rows]") ?? []) {
      point.classList.toggle("picked", marked.size > 0 && rowsOf(point).every((row) => marked.has(row)));
    }
  }, [block, width, picked]);

  const click = (event: MouseEvent) => {
    const point = frame.current ? pointNear(frame.current, event) : undefined;
    const change = point?.getAttribute("data-change");
    if (change) act({ change: JSON.parse(change) });
    else pick(point ? rowsOf(point) : []);
  };
  const legend = chartLegend(block);
  const numbers = asNumbers ? numbersOf(block) : undefined;
  return (
    <figure class={block.printed ? "chart printed" : "chart"}>
      <figcaption>
        <span class="chart-title">{plainText(chartHeading(block))}</span>
        <div class="block-tools">
          {!whole && (
            <button type="button" class="link" aria-expanded={asNumbers} onClick={() => setAsNumbers(!asNumbers)}>
              {inWords("As text")}
            </button>
          )}
          <SaveChart block={block} />
        </div>
      </figcaption>
      {/* biome-ignore lint/a11y: by keyboard, runs are picked in the grid. */}
      <div class="picture" aria-busy={width === undefined} ref={frame} onClick={click} />
      {legend && (
        <p class="footnote">
          <TextView text={legend} />
        </p>
      )}
      {asNumbers && <p class="footnote">{plainText(block.description)}</p>}
      {numbers && <TableView table={numbers} />}
    </figure>
  );
}
