import { inWords } from "../../language/plain.ts";

/** The way back to the list of kinds. */
export const AllKinds = ({ onBack }: { onBack(): void }) => (
  <button type="button" class="link back" onClick={onBack}>
    {inWords("All kinds of plan")}
  </button>
);
