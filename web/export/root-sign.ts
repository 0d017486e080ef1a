/** The style of a root sign in this colour, for the page and for a report as HTML. Without a mathematical font the sign
 * does not stretch, and seems to cover a numerator alone. So it is drawn. */
export function rootSignStyle(ink: string): string {
  // Not prose: CSS.
  const stroke = `transparent calc(50% - 0.8px), ${ink} 50%, transparent calc(50% + 0.8px)`;
  return `
msqrt {
  background:
    linear-gradient(to top right, ${stroke}) 0 100% / 0.22em 0.55em no-repeat,
    linear-gradient(to top left, ${stroke}) 0.22em 0 / 0.36em 100% no-repeat,
    linear-gradient(${ink} 0 0) 0.58em 0 / 100% 1px no-repeat;
  color: transparent;
  -webkit-print-color-adjust: exact;
  print-color-adjust: exact;
}
msqrt > * {
  color: ${ink};
}`;
}
