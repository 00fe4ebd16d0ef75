import { useEffect, useState } from "preact/hooks";

export type Theme = "light" | "dark";

const STORAGE_KEY: string = "sky-theme";
const CHANGED: string = "sky-theme-change";
const prefersDark: MediaQueryList = matchMedia("(prefers-color-scheme: dark)");

/** A browser may refuse storage, as in a sandboxed preview of an exported page. The choice then lasts for the visit. */
function withStorage(use: (storage: Storage) => void): void {
  try {
    use(localStorage);
  } catch {}
}

withStorage((storage) => {
  document.documentElement.dataset.theme = storage.getItem(STORAGE_KEY) ?? "";
});

function currentTheme(): Theme {
  const chosen = document.documentElement.dataset.theme;
  return chosen === "dark" || (chosen !== "light" && prefersDark.matches) ? "dark" : "light";
}

export function chooseTheme(theme: Theme): void {
  document.documentElement.dataset.theme = theme;
  withStorage((storage) => storage.setItem(STORAGE_KEY, theme));
  dispatchEvent(new Event(CHANGED));
}

/** The person's choice, or else the system's. */
export function useTheme(): Theme {
  const [theme, setTheme] = useState(currentTheme);
  useEffect(() => {
    const update = (): void => setTheme(currentTheme());
    addEventListener(CHANGED, update);
    prefersDark.addEventListener("change", update);
    return () => {
      removeEventListener(CHANGED, update);
      prefersDark.removeEventListener("change", update);
    };
  }, []);
  return theme;
}
