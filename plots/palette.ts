const light = {
  page: "#f2f4f6",
  panel: "#ffffff",
  raised: "#f2f4f6",
  line: "#dde1e6",
  grid: "#eceff2",
  axis: "#a3acb7",
  text: "#1a2029",
  muted: "#56616f",
  accent: "#0c6b66",
  onAccent: "#ffffff",
  selected: "#e2f2f0",
  good: "#1a6e37",
  warning: "#875400",
  danger: "#b3261e",
  H1: "#cf2222",
  L1: "#1668c4",
  V1: "#8e44ad",
};

/** Each colour is also a CSS variable of the same name, such as `var(--muted)` or `var(--H1)`. */
export type Palette = typeof light;

const dark: Palette = {
  page: "#0e1116",
  panel: "#161a21",
  raised: "#1f252e",
  line: "#2a313c",
  grid: "#222831",
  axis: "#515c6b",
  text: "#e3e7ed",
  muted: "#9ba6b4",
  accent: "#56cdc0",
  onAccent: "#06211e",
  selected: "#173233",
  good: "#6fcf8a",
  warning: "#e5b454",
  danger: "#ff8d85",
  H1: "#ff7070",
  L1: "#5cadff",
  V1: "#c58ce0",
};

export const PALETTES = { light, dark };

/** Black on white, for saved plots and the report. */
export const PAPER: Palette = { ...light, text: "#000000", muted: "#000000", axis: "#000000" };
