import { fstatSync, writeSync } from "node:fs";

let stream: NodeJS.WriteStream | undefined;

/** Node's stream is slow to load, so it is kept for a terminal, and for a pipe that will not wait. */
export const printer = (endOn: (fault: NodeJS.ErrnoException) => never) => (text: string) => {
  let rest = Buffer.from(text);
  try {
    const isDirect = !stream && !fstatSync(1).isCharacterDevice();
    while (isDirect && rest.length > 0) rest = rest.subarray(writeSync(1, rest));
  } catch (fault) {
    if ((fault as NodeJS.ErrnoException).code !== "EAGAIN") endOn(fault as NodeJS.ErrnoException);
  }
  if (rest.length === 0) return;
  stream ??= process.stdout.on("error", endOn);
  stream.write(rest);
};
