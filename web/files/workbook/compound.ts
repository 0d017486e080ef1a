// The container of an xls file: sectors in chains, and a tree of streams. SheetJS follows both without looking for
// loops, and one damaged byte can then take all the memory that there is.

const ENTRY_BYTES = 128;

/** True when a chain of sectors, or the tree, comes back on itself. */
export function hasLoops(bytes: Uint8Array): boolean {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const size = bytes[26] === 4 ? 4096 : 512;
  const [count, width] = [Math.ceil(bytes.length / size) - 1, size / 4];
  // A negative number ends a chain.
  const numberAt = (at: number) => (at >= 0 && at + 4 <= bytes.length ? view.getInt32(at, true) : -1);
  const inSector = (sector: number, at: number) => (sector < 0 ? -1 : numberAt((sector + 1) * size + at));

  const tables = Array.from({ length: 109 }, (_, i) => numberAt(76 + 4 * i));
  for (let more = numberAt(68); more >= 0 && tables.length < count; more = inSector(more, size - 4))
    for (let i = 0; i < width - 1; i++) tables.push(inSector(more, 4 * i));
  const after = (sector: number) => inSector(tables[Math.floor(sector / width)] ?? -1, 4 * (sector % width));

  const reachedFrom = new Map<number, number>();
  for (let start = 0; start < count; start++) {
    let sector = start;
    for (; sector >= 0 && !reachedFrom.has(sector); sector = after(sector)) reachedFrom.set(sector, start);
    if (reachedFrom.get(sector) === start) return true;
  }

  // Each entry in use names two siblings and a child, and in a tree none is named twice.
  const named = [0];
  for (let sector = numberAt(48); sector >= 0 && sector < count; sector = after(sector)) {
    for (let entry = 0; entry < size; entry += ENTRY_BYTES) {
      if (!bytes[(sector + 1) * size + entry + 66]) continue;
      named.push(...[68, 72, 76].map((field) => inSector(sector, entry + field)).filter((other) => other >= 0));
    }
  }
  return new Set(named).size < named.length;
}
