// The benchmark's experiments: seeded data, and the model as the command takes it.

export interface Experiment {
  /** The file's text. Its last column is the response, `y`, and the others are factors. */
  csv(): string;
  flags: Record<string, string>;
}

/** Park and Miller's generator, with Box and Muller's normal values. */
function chance(seed: number) {
  let state = seed;
  const uniform = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const effects = new Map<string, number>();
  /** A normal value that is the same whenever the key is. */
  const effect = (key: string) => effects.get(key) ?? (effects.set(key, normal()).get(key) as number);
  return { uniform, normal, effect };
}

const upTo = (count: number) => Array.from({ length: count }, (_, i) => i + 1);

const crossed = (levels: number[]) =>
  levels.reduce<number[][]>((rows, count) => rows.flatMap((row) => upTo(count).map((level) => [...row, level])), [[]]);

const csvOf = (names: string[], rows: number[][], response: (row: number[]) => number) =>
  `${names},y\n${rows.map((row) => `${row},${(50 + response(row)).toFixed(2)}\n`).join("")}`;

export function splitSplitPlot(blocks: number): Experiment {
  return {
    flags: { treatments: "A*B*C", blocks: "block/A/B" },
    csv() {
      const { normal, effect } = chance(1);
      return csvOf(["block", "A", "B", "C"], crossed([blocks, 6, 8, 5]), ([block, a, b, c]) => {
        const plots = effect(`${block}`) + effect(`${block} ${a}`) + effect(`${block} ${a} ${b}`);
        return plots + effect(`A${a}`) + effect(`B${b}`) + effect(`C${c}`) + effect(`AC${a} ${c}`) / 3 + normal();
      });
    },
  };
}

export function twoLevelFactorial(factors: number, replicates: number): Experiment {
  const names = [..."ABCDEFGHJKL"].slice(0, factors);
  return {
    flags: { treatments: names.join("*") },
    csv() {
      const { normal } = chance(2);
      const rows = crossed([replicates, ...names.map(() => 2)]).map((row) =>
        row.slice(1).map((level) => 2 * level - 3),
      );
      return csvOf(names, rows, ([a = 0, b = 0, c = 0]) => 2 * a - b + c / 2 + (a * b) / 2 + normal());
    },
  };
}

export function randomizedBlocks(blocks: number): Experiment {
  return {
    flags: { treatments: "variety", blocks: "block" },
    csv() {
      const { normal, effect } = chance(3);
      const response = ([block, variety]: number[]) => effect(`b${block}`) + effect(`v${variety}`) + normal();
      return csvOf(["block", "variety"], crossed([blocks, 20]), response);
    },
  };
}

export const varietyTrialOf = (varieties: number): Experiment => ({
  flags: { treatments: "variety", blocks: "rep/block" },
  csv() {
    const { uniform, normal, effect } = chance(4);
    const rows = allotted(varieties, uniform).map(({ rep, plot, variety }) => [
      rep,
      Math.floor(plot / 10) + 1,
      variety,
    ]);
    const response = ([rep, block, variety]: number[]) =>
      effect(`r${rep}`) + effect(`b${block}`) + 2 * effect(`v${variety}`) + normal();
    return csvOf(["rep", "block", "variety"], rows, response);
  },
});

export const varietyTrial = varietyTrialOf(1000);

export const unbalanced: Experiment = {
  flags: { treatments: "A*B*C" },
  csv() {
    const { uniform, normal, effect } = chance(5);
    const rows = upTo(20_000).map(() => [8, 9, 10].map((levels) => 1 + Math.floor(levels * uniform())));
    const response = ([a, b, c]: number[]) =>
      effect(`A${a}`) + effect(`B${b}`) + effect(`C${c}`) + effect(`AB${a} ${b}`) / 3 + normal();
    return csvOf(["A", "B", "C"], rows, response);
  },
};

export const countedSplitPlot = (blocks: number): Experiment => ({
  flags: { treatments: "A*B", blocks: "block/A", distribution: "poisson" },
  csv() {
    const { uniform, normal, effect } = chance(6);
    const rows = crossed([blocks, 6, 8]).map(([block, a, b]) => {
      const effects = effect(`${block}`) + effect(`${block} ${a}`) + effect(`A${a}`) + effect(`B${b}`) + normal() / 2;
      const mean = Math.exp(2 + 0.3 * effects);
      let count = 0;
      for (let product = uniform(); Math.log(product) > -mean; product *= uniform()) count++;
      return `${[block, a, b, count]}\n`;
    });
    return `block,A,B,y\n${rows.join("")}`;
  },
});

const lostAtRandom = (rows: number[][], share: number, uniform: () => number) => rows.filter(() => uniform() >= share);

export const series = (sites: number, varieties: number): Experiment => ({
  flags: { treatments: "site*variety", blocks: "site:block", random: "site" },
  csv() {
    const { uniform, normal, effect } = chance(7);
    const response = ([site, block, variety]: number[]) =>
      3 * effect(`s${site}`) +
      effect(`b${site} ${block}`) / 2 +
      effect(`v${variety}`) +
      0.7 * effect(`${site} ${variety}`) +
      normal();
    return csvOf(["site", "block", "variety"], lostAtRandom(crossed([sites, 2, varieties]), 0.02, uniform), response);
  },
});

/** Varieties in a fresh order in each replicate. */
const allotted = (varieties: number, uniform: () => number) =>
  upTo(3).flatMap((rep) =>
    upTo(varieties)
      .map((variety) => ({ variety, place: uniform() }))
      .sort((a, b) => a.place - b.place)
      .map(({ variety }, plot) => ({ rep, plot: varieties * (rep - 1) + plot, variety })),
  );

/** Three replicates, in columns of 40 plots. */
export const patchyField = (varieties: number): Experiment => ({
  flags: { treatments: "variety", blocks: "rep", spatial: "row,col" },
  csv() {
    const { uniform, normal, effect } = chance(8);
    const smooth = (values: number[]) => {
      let last = values[0] ?? 0;
      return values.map((value, i) => {
        last = i ? 0.8 * last + 0.6 * value : value;
        return last;
      });
    };
    const across = upTo(40).map(() => smooth(upTo((3 * varieties) / 40).map(normal)));
    const soil = upTo((3 * varieties) / 40).map((col) => smooth(across.map((line) => line[col - 1] ?? 0)));
    const rows = allotted(varieties, uniform).map(({ rep, plot, variety }) => [
      rep,
      1 + (plot % 40),
      1 + Math.floor(plot / 40),
      variety,
    ]);
    const response = ([, row = 0, col = 0, variety]: number[]) =>
      (soil[col - 1]?.[row - 1] ?? 0) + effect(`v${variety}`) + normal() / 2;
    return csvOf(["rep", "row", "col", "variety"], rows, response);
  },
});

export const weighings = (animals: number): Experiment => ({
  flags: { treatments: "diet*week", blocks: "animal", repeated: "week", covariance: "unstructured" },
  csv() {
    const { uniform, normal, effect } = chance(9);
    const rows = crossed([animals, 10]).map(([animal = 0, week = 0]) => [animal, 11 + (animal % 4), week]);
    const response = ([animal, diet = 0, week = 0]: number[]) =>
      upTo(week).reduce(
        (sum, each) => sum + 2 + (diet - 10) / 5 + effect(`g${animal}`) / 3 + effect(`${animal} ${each}`),
        0,
      ) +
      2 * effect(`${animal}`) +
      normal() / 2;
    return csvOf(["animal", "diet", "week"], lostAtRandom(rows, 0.05, uniform), response);
  },
});

/** Each subject has two of six treatments. */
export const pairedSubjects = (subjects: number): Experiment => ({
  flags: { treatments: "drug", blocks: "subject" },
  csv() {
    const { uniform, normal, effect } = chance(10);
    const rows = upTo(subjects).flatMap((subject) => {
      const first = Math.floor(6 * uniform());
      return [first, (first + 1 + Math.floor(5 * uniform())) % 6].map((drug) => [subject, drug + 1]);
    });
    return csvOf(
      ["subject", "drug"],
      rows,
      ([subject, drug]) => 2 * effect(`s${subject}`) + effect(`d${drug}`) + normal(),
    );
  },
});

export const curvedSurface = (replicates: number): Experiment => ({
  flags: { treatments: "(A+B+C)^2+I(A^2)+I(B^2)+I(C^2)", numeric: "A,B,C" },
  csv() {
    const { normal } = chance(11);
    const rows = crossed([replicates, 3, 3, 3]).map((row) => row.slice(1));
    return csvOf(
      ["A", "B", "C"],
      rows,
      ([a = 0, b = 0, c = 0]) => a * b - (a - 1) ** 2 - (b - 1) ** 2 - (c - 2) ** 2 + normal(),
    );
  },
});

export const gaugeStudy = (parts: number): Experiment => ({
  flags: { gauge: "part,operator" },
  csv() {
    const { normal, effect } = chance(12);
    const rows = crossed([parts, 3, 3]).map((row) => row.slice(0, 2));
    return csvOf(
      ["part", "operator"],
      rows,
      ([part, operator]) => 4 * effect(`p${part}`) + effect(`o${operator}`) + normal(),
    );
  },
});

export const manyTraits = (traits: number): Experiment => ({
  flags: { treatments: "variety", blocks: "block" },
  csv() {
    const { normal, effect } = chance(13);
    const names = upTo(traits - 1).map((trait) => `trait${trait}`);
    const rows = crossed([4, 20]).map((row) => [
      ...row,
      ...names.map((name) => Math.round(5000 + 100 * (effect(`${name} ${row[1]}`) + normal())) / 100),
    ]);
    return csvOf(["block", "variety", ...names], rows, ([, variety]) => effect(`${variety}`) + normal());
  },
});
