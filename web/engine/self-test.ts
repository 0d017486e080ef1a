// Some browsers run WebAssembly's vector instructions wrongly, as Safari did on iOS 16.4, and give no sign of it.
// So the page's engine answers two small questions before any other. Neither analyses data, and both use those instructions.
import { say } from "../language/say.ts";
import type { Text } from "../language/text.ts";
import { engineOver, type Transport } from "./engine.ts";

const isNear = (found: number | null | undefined, known: number) => Math.abs((found ?? 0) / known - 1) < 1e-9;

async function computesRightly(transport: Transport): Promise<boolean> {
  const engine = engineOver(transport);
  const { point } = await engine.call("tail_area", { distribution: "f", df: 3, error_df: 15, value: 8.11 });
  // The engine gives this plan only if it finds that its model matrix has full rank.
  const { facts } = await engine.call("plan", { kind: "composite", options: { factors: "2" }, seed: 1 });
  // The area is from Abramowitz and Stegun's finite series, 26.6.8. A rotatable plan has its axial runs at the fourth
  // root of the number of its corners (Box and Hunter, 1957).
  return isNear(point.area, 0.00191320599095) && facts.some(({ value }) => isNear(value, Math.SQRT2));
}

const refusing =
  (refusal: Text): Transport =>
  async () => ({ refusal });

/** The engine, if it starts and passes. If not, one that refuses every call with the cause and the cure. */
export async function selfTested(starting: Promise<Transport>): Promise<Transport> {
  try {
    const transport = await starting;
    if (await computesRightly(transport).catch(() => false)) return transport;
    return refusing(
      say(`This browser gave a wrong answer to a calculation that Runsheet tests it with, so no results are shown. Your data
        are safe. Update the browser, or on an iPad or iPhone the system, or use another device.`),
    );
  } catch (fault) {
    console.error(fault);
    return refusing(
      say(
        `This browser could not start the calculations. Your data are safe. Close other tabs and reload the page,
          or update the browser.`,
      ),
    );
  }
}
