/** Text made safe for HTML and XML, between tags or in double quotes. XML has no way to write control characters. */
export const escaped = (text: string) =>
  text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`).replace(/[^\P{Cc}\t\n\r]|[\ufffe\uffff]/gu, " ");
