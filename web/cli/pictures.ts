// The drawing code is large, so it is bundled apart and loaded only when a chart is wanted.
import { parseHTML } from "linkedom";
import { pictureOf } from "../export/picture.ts";

const { document } = parseHTML("<html></html>");

export const svgOf = (chart: Parameters<typeof pictureOf>[0]) => pictureOf(chart, document).svg;
