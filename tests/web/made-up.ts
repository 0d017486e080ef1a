// Two made-up experiments with several responses, as they would be pasted.

/** Between -1 and 1, and the same on every run. */
const noise = (i: number) => Math.sin(1 + 7.3 * i * i);

const lines = (rows: (string | number)[][]) => rows.map((row) => `${row.join("\t")}\n`).join("");

/** Irrigation was applied to whole plots, which vary a good deal, though no column says so. */
export const FIELD_TRIAL = lines([
  ["Block", "Irrigation", "Variety", "Yield", "Height", "Protein"],
  ...Array.from({ length: 24 }, (_, i) => {
    const [block, wet, variety] = [Math.floor(i / 6), Math.floor(i / 3) % 2, i % 3];
    const plot = 3 * noise(100 + Math.floor(i / 3));
    return [
      block + 1,
      ["dry", "wet"][wet] ?? "",
      ["Ajax", "Bond", "Clare"][variety] ?? "",
      (40 + 2 * wet + 3 * variety + plot + 0.5 * noise(i)).toFixed(2),
      (90 + 4 * wet - 2 * variety + 2 * plot + noise(30 + i)).toFixed(1),
      (11 + 0.2 * block + 0.3 * variety * wet + 0.4 * noise(60 + i)).toFixed(2),
    ];
  }),
]);

const AXIAL = Math.SQRT2;
const POINTS = [
  [-1, -1],
  [1, -1],
  [-1, 1],
  [1, 1],
  [-AXIAL, 0],
  [AXIAL, 0],
  [0, -AXIAL],
  [0, AXIAL],
  ...Array(5).fill([0, 0]),
];

/** A composite plan. The yield is highest at Heat 175 and Time 33, where the impurity is 2.5. */
export const PROCESS = lines([
  ["Heat", "Time", "Yield", "Impurity"],
  ...POINTS.map(([x = 0, z = 0], i) => [
    (170 + 10 * x).toFixed(2),
    (30 + 5 * z).toFixed(2),
    (80 - 2 * (x - 0.5) ** 2 - (z - 0.6) ** 2 + 0.1 * noise(i)).toFixed(2),
    (2 + 0.4 * x + 0.5 * z + 0.02 * noise(20 + i)).toFixed(3),
  ]),
]);

/** The cell of B in block 2 should be 27.9, which the totals of its row and its column still say. */
export const WRONG_MARGINS = lines([
  ["Variety", "Block 1", "Block 2", "Block 3", "Total"],
  ["A", 23.4, 25.1, 22.8, 71.3],
  ["B", 28.1, 29.7, 29.3, 85.3],
  ["C", 21.0, 20.2, 22.5, 63.7],
  ["Total", 72.5, 73.2, 74.6, 220.3],
]);
