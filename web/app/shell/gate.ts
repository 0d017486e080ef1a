// The page's first script. It is ES5, so that a browser that cannot even parse the others still says what is wrong.
import { explain, obstacle } from "./unfit.ts";

var found = obstacle();
if (found) explain(found);
// The loader is the last thing in the file, so a download that was cut short lacks it.
else addEventListener("load", () => document.getElementById("loader") || explain("damaged"));
