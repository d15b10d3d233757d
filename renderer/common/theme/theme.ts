import { PALETTES, type Palette } from "../../../plots/palette.ts";
import { createStore } from "../store.ts";

type Theme = keyof typeof PALETTES;

const STORAGE_KEY = "flyby.theme";
const prefersDark = matchMedia("(prefers-color-scheme: dark)");
const systemTheme = (): Theme => (prefersDark.matches ? "dark" : "light");
const theme = createStore(systemTheme());

export function applyTheme(): void {
  const chosen = localStorage.getItem(STORAGE_KEY);
  const name = chosen === "light" || chosen === "dark" ? chosen : systemTheme();
  const { style } = document.documentElement;
  style.colorScheme = name;
  for (const [token, colour] of Object.entries(PALETTES[name])) style.setProperty(`--${token}`, colour);
  theme.set(name);
}
prefersDark.addEventListener("change", applyTheme);

/** Going back to the system's theme forgets the choice, so the window follows the system again. */
export function toggleTheme(): void {
  const next = theme.get() === "dark" ? "light" : "dark";
  if (next === systemTheme()) localStorage.removeItem(STORAGE_KEY);
  else localStorage.setItem(STORAGE_KEY, next);
  applyTheme();
}

export const useTheme = theme.useValue;

export function usePalette(): Palette {
  return PALETTES[useTheme()];
}
