// Counts, proportions and grades, against what R finds on seeded data. tests/reference/counts.R makes the cases.
import { testAgainstR } from "../against-r.ts";

testAgainstR("tests/reference/counts.json");
