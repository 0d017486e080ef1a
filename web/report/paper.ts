// Sections as they are printed or saved: without controls, without what is meant for the screen, and with no heading
// over nothing.
import type { Block, Section } from "./section.ts";

function blocksOnPaper(blocks: readonly Block[]): Block[] {
  return blocks.flatMap((block): Block[] => {
    if (block.onPaper) return blocksOnPaper(block.onPaper);
    switch (block.kind) {
      case "controls":
      case "actions":
        return [];
      case "table":
        return block.headings.length ? [block] : [];
      case "note":
        return [{ ...block, blocks: blocksOnPaper(block.blocks ?? []) }];
      case "fold": {
        const inside = blocksOnPaper(block.blocks);
        return inside.length && !block.warns ? [{ ...block, blocks: inside }] : inside;
      }
      case "beside": {
        const parts = block.parts.map(blocksOnPaper);
        return parts.flat().length ? [{ ...block, parts }] : [];
      }
      default:
        return [block];
    }
  });
}

export const sectionsOnPaper = (sections: readonly Section[]): Section[] =>
  sections
    .map((section) => ({ ...section, blocks: blocksOnPaper(section.blocks) }))
    .filter(({ blocks }) => blocks.length > 0);
