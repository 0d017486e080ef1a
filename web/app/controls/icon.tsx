const PATHS = {
  search: "M8.5 3a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11Zm4 9.5L17 17",
  undo: "M7 4 3 8l4 4M3 8h9.5a4.5 4.5 0 0 1 0 9H8",
  redo: "m13 4 4 4-4 4m4-4H7.5a4.5 4.5 0 0 0 0 9H12",
  close: "m5 5 10 10m0-10L5 15",
  help: "M10 2.5a7.5 7.5 0 1 0 0 15 7.5 7.5 0 0 0 0-15ZM7.8 8a2.2 2.2 0 1 1 3.3 1.9c-.7.4-1.1.8-1.1 1.5m0 2.5v.1",
  projector: "M2 3h16M3.5 3v10h13V3M10 13v2m-3 3 3-3 3 3",
  theme: "M10 3a7 7 0 1 0 0 14 7 7 0 0 0 0-14Zm0 0v14m2-13.5v13m2-12v11",
};

export const Icon = ({ name }: { name: keyof typeof PATHS }) => (
  <svg class="icon" viewBox="0 0 20 20" aria-hidden="true">
    <path d={PATHS[name]} />
  </svg>
);

/** A 3 × 3 Latin square with one treatment picked out. */
export const Logo = () => (
  <svg class="logo" viewBox="0 0 20 20" aria-hidden="true">
    <path d="M0 0h6v6H0zm14 7h6v6h-6zm-7 7h6v6H7z" />
    <path opacity="0.28" d="M7 0h6v6H7zm7 0h6v6h-6zM0 7h6v6H0zm7 0h6v6H7zm-7 7h6v6H0zm14 0h6v6h-6z" />
  </svg>
);
