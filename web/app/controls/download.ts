import type { FileAction } from "../../report/section.ts";

/** Hands the user a file. */
export function download(name: string, content: BlobPart, type: string): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content], { type }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** A title as the start of a file's name. */
export const fileStem = (title: string, otherwise = "experiment") =>
  [...title.normalize("NFC").replace(/[^\p{L}\p{M}\p{N}\p{Join_Control}]+/gu, "-")]
    .slice(0, 60)
    .join("")
    .replace(/^-|-$/g, "") || otherwise;

/** Prints a page of HTML from a hidden frame, which stays until the next one takes its place. */
export function printPage(html: string): void {
  const frame = Object.assign(document.createElement("iframe"), { id: "printed", hidden: true, srcdoc: html });
  frame.onload = () => frame.contentWindow?.print();
  document.getElementById(frame.id)?.remove();
  document.body.append(frame);
}

export const handOver = ({ name, type, content }: FileAction["file"]) =>
  type === "text/html" ? printPage(content) : download(name, content, type);
