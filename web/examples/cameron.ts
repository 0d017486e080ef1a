import { say } from "../language/say.ts";
import type { Example } from "./example.ts";

export const cameron: readonly Example[] = [
  {
    id: "cameron-random-numbers-factorial",
    title: say("Random numbers"),
    story: say(`Sixteen random numbers are laid out as a 2⁴ factorial. Nothing here is real, so it shows how large
      effects can look by chance.`),
    notice: say(`The largest of fifteen effects looks impressive, although it is pure noise. Cameron takes low minus
      high, so his effects of one or three factors have the opposite sign.`),
    source: "Cameron, Computing the Analysis of Variance of Factorial Experiments on Automatic Computers, section 1",
    design: "factorial",
    methods: [say("Yates's algorithm"), say("half-normal plot"), say("Lenth's method")],
    model: { response: "y", treatments: "A*B*C*D", blocks: "", numeric: [] },
  },
];
