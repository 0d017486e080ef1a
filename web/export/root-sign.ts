/** The style of a root sign, for the page and for a report as HTML; both set `--ink`. Without a mathematical font the
 * sign does not stretch, and seems to cover a numerator alone. So it is drawn. */
export const ROOT_SIGN = `
msqrt {
  --stroke: transparent calc(50% - 0.8px), var(--ink) 50%, transparent calc(50% + 0.8px);
  background:
    linear-gradient(to top right, var(--stroke)) 0 100% / 0.22em 0.55em no-repeat,
    linear-gradient(to top left, var(--stroke)) 0.22em 0 / 0.36em 100% no-repeat,
    linear-gradient(var(--ink) 0 0) 0.58em 0 / 100% 1px no-repeat;
  color: transparent;
  print-color-adjust: exact;
}
msqrt > * {
  color: var(--ink);
}`;
