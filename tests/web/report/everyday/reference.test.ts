// The everyday analyses, against what R finds on seeded data. tests/reference/everyday.R makes the cases.
import { testAgainstR } from "../against-r.ts";

testAgainstR("tests/reference/everyday.json");
