import { create } from "zustand";
import { quietly } from "../browser/quietly.ts";

export type Theme = "system" | "light" | "dark";

const KEY = "reweave-theme";
const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
export const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

export const useTheme = create<{ theme: Theme; dark: boolean }>(() => ({ theme: "system", dark: false }));

function show(theme: Theme): void {
  const dark = theme === "system" ? systemIsDark.matches : theme === "dark";
  document.documentElement.dataset.theme = dark ? "dark" : "light";
  useTheme.setState({ theme, dark });
}

export function startTheme(): void {
  const stored = quietly(() => localStorage.getItem(KEY));
  show(stored === "light" || stored === "dark" ? stored : "system");
  systemIsDark.addEventListener("change", () => show(useTheme.getState().theme));
}

export function chooseTheme(theme: Theme): void {
  quietly(() => localStorage.setItem(KEY, theme));
  show(theme);
}
