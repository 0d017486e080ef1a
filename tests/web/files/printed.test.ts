import assert from "node:assert/strict";
import { test } from "node:test";
import { asCsv, remarksOn } from "./support.ts";

const TIDY = `C1,Variety,N,Dry weight
1,Golden Rain,absent,111.5
2,Golden Rain,double,
9,Victory,absent,7.5
10,Victory,double,130.5
`;

const FRAME = `       Variety      N Dry weight
1  Golden Rain absent      111.5
2  Golden Rain double         NA
9      Victory absent        7.5
10     Victory double      130.5
`;

const TIBBLE = `# A tibble: 4 × 3
# Groups:   Variety, N [4]
   Variety     N      \`Dry weight\`
   <fct>       <chr>         <dbl>
 1 Golden Rain absent        111.5
 2 Golden Rain double         NA
 9 Victory     absent          7.5
10 Victory     double        130.5
`;

const PRINTS = {
  "a data frame": FRAME,
  "a data frame between prompts": `> head(trial, 10)\n${FRAME}> `,
  "a data frame in a knitted report": FRAME.replace(/^(?=.)/gm, "## "),
  "a data frame with a title and a note": `Trial of oats\n${FRAME}\nOne plot was lost.`,
  "a tibble": TIBBLE,
  "a data frame wrapped into blocks": `       Variety      N
1  Golden Rain absent
2  Golden Rain double
9      Victory absent
10     Victory double
   Dry weight
1       111.5
2          NA
9         7.5
10      130.5`,
  "a data.table": `        Variety      N Dry weight
         <fctr> <char>      <num>
 1: Golden Rain absent      111.5
 2: Golden Rain double         NA
 9:     Victory absent        7.5
10:     Victory double      130.5
        Variety      N Dry weight`,
  "a matrix": `      Variety       N        Dry weight
 [1,] "Golden Rain" "absent" "111.5"
 [2,] "Golden Rain" "double" NA
 [9,] "Victory"     "absent" "7.5"
[10,] "Victory"     "double" "130.5"`,
};

for (const [name, text] of Object.entries(PRINTS))
  test(`${name} from R keeps its columns`, async () => assert.equal(await asCsv(text), TIDY));

test("rows may have names, and a factor may be missing", async () => {
  const printed = `             gears fuel  mpg
Roadster 4 S     4  gas 21.0
Wagon            3 <NA> 22.8
Van 240D         4  gas 18.1`;
  assert.equal(
    await asCsv(printed),
    "C1,gears,fuel,mpg\nRoadster 4 S,4,gas,21.0\nWagon,3,,22.8\nVan 240D,4,gas,18.1\n",
  );
});

test("headings that lost their indentation in copying find their columns", async () => {
  const printed = "Variety   y\n1 Golden Rain 1.5\n2     Victory 2.5\n3 Golden Rain 3.5";
  assert.equal(await asCsv(printed), "C1,Variety,y\n1,Golden Rain,1.5\n2,Victory,2.5\n3,Golden Rain,3.5\n");
});

test("a print that is cut short or rounded says so", async () => {
  const short = `${TIBBLE}# ℹ 1,062 more rows\n# ℹ 2 more variables: a <dbl>,\n#   b <dbl>`;
  assert.equal(await asCsv(short), TIDY);
  assert.match(await remarksOn(short), /only a part/);
  assert.match(await remarksOn(TIBBLE), /rounds its numbers/);
  assert.equal(
    await asCsv("  g         y\n  <chr> <dbl>\n1 a      112.\n2 b       98.5"),
    "C1,g,y\n1,a,112\n2,b,98.5\n",
  );
});
