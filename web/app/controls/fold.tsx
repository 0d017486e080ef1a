import { useRef, useState } from "preact/hooks";
import { bringIntoView, useWanted } from "../shell/wanted.ts";
import type { Children } from "./children.ts";

interface FoldProps {
  summary: Children;
  class?: string;
  id?: string;
  /** Opens it, as when something inside needs attention. */
  open?: boolean;
  /** It opens and comes into view when one of these is asked for. */
  answers?: readonly string[];
  onWanted?(id: string): void;
  children: Children;
}

/** A part that opens on demand. What is inside is not made until then. */
export function Fold({ summary, class: kind = "fold", id, open: forced, answers = [], onWanted, children }: FoldProps) {
  const [opened, setOpened] = useState(false);
  const whole = useRef<HTMLDetailsElement>(null);
  useWanted(answers, (asked) => {
    setOpened(true);
    onWanted?.(asked);
    bringIntoView(whole.current);
  });
  const open = opened || forced === true;
  return (
    <details
      class={kind}
      id={id}
      ref={whole}
      open={open}
      onToggle={({ currentTarget }) => setOpened(currentTarget.open)}
    >
      <summary>{summary}</summary>
      {open && <div class="folded">{children}</div>}
    </details>
  );
}
