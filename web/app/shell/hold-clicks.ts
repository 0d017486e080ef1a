// A click that comes straight from a field must act on what was typed there. Leaving the field redraws the page, which
// may move the button from under the pointer, or leave it with an old result. So the click is held, and made afterwards.
import type { Desk } from "./desk.ts";

/** A pointer that moves further than this, in pixels, has been dragged off the button. */
const STEADY = 12;

const nextTask = () => new Promise((resume) => setTimeout(resume));

export function holdClicks(desk: Desk, signal: AbortSignal): void {
  const hold = async (down: MouseEvent) => {
    const button = down.target instanceof Element ? down.target.closest("button") : null;
    if (!button || down.button !== 0 || !desk.typed) return;
    const swallow = (click: Event) => {
      click.preventDefault();
      click.stopImmediatePropagation();
    };
    addEventListener("click", swallow, true);
    const up = await new Promise<MouseEvent>((done) =>
      addEventListener("mouseup", done, { capture: true, once: true }),
    );
    await nextTask();
    removeEventListener("click", swallow, true);
    if (Math.hypot(up.clientX - down.clientX, up.clientY - down.clientY) > STEADY) return;
    await desk.idle;
    do await nextTask();
    while (button.isConnected && button.closest('[aria-busy="true"]'));
    if (button.isConnected) button.click();
  };
  addEventListener("mousedown", hold, { capture: true, signal });
}
