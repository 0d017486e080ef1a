import { useState } from "preact/hooks";
import type { Children } from "./children.ts";

interface FoldProps {
  summary: Children;
  class?: string;
  id?: string;
  /** Opens it, as when something inside needs attention. */
  open?: boolean;
  children: Children;
}

/** A part that opens on demand. What is inside is not made until then. */
export function Fold({ summary, class: kind = "fold", id, open: forced, children }: FoldProps) {
  const [opened, setOpened] = useState(false);
  const open = opened || forced === true;
  return (
    <details class={kind} id={id} open={open} onToggle={({ currentTarget }) => setOpened(currentTarget.open)}>
      <summary>{summary}</summary>
      {open && <div class="folded">{children}</div>}
    </details>
  );
}
