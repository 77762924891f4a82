import { quietly } from "../browser/quietly.ts";
import { useView } from "../view.ts";

export type Theme = "system" | "light" | "dark";

const KEY = "reweave-theme";
const DARK = "(prefers-color-scheme: dark)";

function show(theme: Theme): void {
  const dark = theme === "system" ? matchMedia(DARK).matches : theme === "dark";
  document.documentElement.dataset.theme = dark ? "dark" : "light";
  useView.setState({ theme, dark });
}

export function startTheme(): void {
  const stored = quietly(() => localStorage.getItem(KEY));
  show(stored === "light" || stored === "dark" ? stored : "system");
  matchMedia(DARK).addEventListener("change", () => show(useView.getState().theme));
}

export function chooseTheme(theme: Theme): void {
  quietly(() => localStorage.setItem(KEY, theme));
  show(theme);
}
