// Not prose: its strings are the commands of SVG's paths.
// The shapes of SVG as straight lines and cubic curves, which are all that PDF has.
import { numbersIn, type SvgNode } from "./svg-tree.ts";

/** A move, a line, a curve or a closing, by its operator in PDF. The last two numbers are the point that it reaches. */
export interface Step {
  operator: "m" | "l" | "c" | "h";
  points: number[];
}

/** An elliptical arc in curves of at most a quarter turn (SVG 1.1, appendix F.6). */
function arc(x0: number, y0: number, given: readonly number[]): Step[] {
  const [radiusX = 0, radiusY = 0, degrees = 0, large, sweep, x = 0, y = 0] = given;
  if (x === x0 && y === y0) return [];
  if (!radiusX || !radiusY) return [{ operator: "l", points: [x, y] }];
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  // Half of the chord, where the ellipse is a unit circle.
  const halfU = (cos * (x0 - x) + sin * (y0 - y)) / 2 / radiusX;
  const halfV = (cos * (y0 - y) - sin * (x0 - x)) / 2 / radiusY;
  const growth = Math.max(1, Math.hypot(halfU, halfV));
  const [u, v, rx, ry] = [halfU / growth, halfV / growth, radiusX * growth, radiusY * growth];
  const away = (large === sweep ? -1 : 1) * Math.sqrt(Math.max(0, 1 / (u * u + v * v) - 1));
  const [centreU, centreV] = [away * v, -away * u];
  const start = Math.atan2(v - centreV, u - centreU);
  let turn = Math.atan2(-v - centreV, -u - centreU) - start;
  if (sweep ? turn < 0 : turn > 0) turn += (sweep ? 2 : -2) * Math.PI;
  const count = Math.ceil(Math.abs(turn) / (Math.PI / 2) - 1e-9);
  const handle = (4 / 3) * Math.tan(turn / count / 4);
  const at = (angle: number, along: number) => {
    const across = rx * (centreU + Math.cos(angle) - along * Math.sin(angle));
    const down = ry * (centreV + Math.sin(angle) + along * Math.cos(angle));
    return [(x0 + x) / 2 + cos * across - sin * down, (y0 + y) / 2 + sin * across + cos * down];
  };
  return Array.from({ length: count }, (_, i) => {
    const [from, to] = [start + (turn * i) / count, start + (turn * (i + 1)) / count];
    return { operator: "c", points: [...at(from, handle), ...at(to, -handle), ...at(to, 0)] };
  });
}

const COUNTS: Readonly<Record<string, number>> = { M: 2, L: 2, H: 1, V: 1, C: 6, Q: 4, A: 7 };

function stepsFor(command: string, given: number[], x: number, y: number): Step[] {
  const [a = 0, b = 0, c = 0, d = 0] = given;
  if (command === "A") return arc(x, y, given);
  if (command === "H" || command === "V") return [{ operator: "l", points: command === "H" ? [a, y] : [x, a] }];
  if (command !== "Q") return [{ operator: command === "M" ? "m" : command === "L" ? "l" : "c", points: given }];
  return [{ operator: "c", points: [(x + 2 * a) / 3, (y + 2 * b) / 3, (c + 2 * a) / 3, (d + 2 * b) / 3, c, d] }];
}

function pathSteps(path: string): Step[] {
  const steps: Step[] = [];
  let [x, y, start] = [0, 0, [0, 0]];
  for (const [, letter = "", rest] of path.matchAll(/([a-df-z])([^a-df-z]*)/gi)) {
    const command = letter.toUpperCase();
    if (command === "Z") {
      steps.push({ operator: "h", points: [] });
      [x = 0, y = 0] = start;
      continue;
    }
    const [count, numbers] = [COUNTS[command], numbersIn(rest)];
    if (!count) throw new Error(`A path has the command ${letter}, which PDF figures lack.`);
    for (let at = 0; at < numbers.length; at += count) {
      const origin = command === "A" ? [0, 0, 0, 0, 0, x, y] : command === "V" ? [y] : [x, y, x, y, x, y];
      const given = numbers.slice(at, at + count).map((each, i) => each + (letter === command ? 0 : (origin[i] ?? 0)));
      const made = stepsFor(command === "M" && at ? "L" : command, given, x, y);
      steps.push(...made);
      [x = 0, y = 0] = made.at(-1)?.points.slice(-2) ?? [x, y];
      if (command === "M" && !at) start = [x, y];
    }
  }
  return steps;
}

function pathOf({ tag, attributes }: SvgNode): string {
  const get = (name: string) => Number(attributes[name] ?? 0);
  switch (tag) {
    case "path":
      return attributes.d ?? "";
    case "line":
      return `M${get("x1")} ${get("y1")}L${get("x2")} ${get("y2")}`;
    case "circle": {
      const r = get("r");
      return `M${get("cx") - r} ${get("cy")}a${r} ${r} 0 0 0 ${2 * r} 0a${r} ${r} 0 0 0 ${-2 * r} 0z`;
    }
    case "rect": {
      const [width, height] = [get("width"), get("height")];
      if (!width || !height) return "";
      const r = Math.min(get("rx") || get("ry"), width / 2, height / 2);
      const corner = (dx: number, dy: number) => `a${r} ${r} 0 0 1 ${dx} ${dy}`;
      const top = `M${get("x") + r} ${get("y")}h${width - 2 * r}${corner(r, r)}v${height - 2 * r}${corner(-r, r)}`;
      return `${top}h${2 * r - width}${corner(-r, -r)}v${2 * r - height}${corner(r, -r)}z`;
    }
    default:
      throw new Error(`A chart has the element ${tag}, which PDF figures lack.`);
  }
}

export const outlineOf = (shape: SvgNode) => pathSteps(pathOf(shape));
