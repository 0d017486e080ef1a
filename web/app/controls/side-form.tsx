import { useLayoutEffect, useRef } from "preact/hooks";
import type { Children } from "./children.ts";

/** A form that stays in sight beside what it makes. One that is taller than the window scrolls until its foot shows, for
 * which the style sheet must know its height. */
export function SideForm({ children }: { children: Children }) {
  const form = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const element = form.current;
    if (!element) return;
    // Not prose: CSS.
    const observer = new ResizeObserver(() => element.style.setProperty("--height", `${element.offsetHeight}px`));

    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  return (
    <div class="plan-form" ref={form}>
      {children}
    </div>
  );
}
