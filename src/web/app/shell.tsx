import type { ComponentChildren, VNode } from "preact";
import logo from "../logo.svg";
import { IconButton } from "../ui/icon.tsx";
import { chooseTheme, useTheme } from "./theme.ts";

interface ShellProps {
  title: string;
  /** Where the name leads. An exported page has nowhere to go. */
  home?: string;
  navigation?: ComponentChildren;
  children: ComponentChildren;
}

/** The bar at the top, and the room for a page below it. */
export function Shell({ title, home, navigation, children }: ShellProps): VNode {
  const other = useTheme() === "dark" ? "light" : "dark";
  return (
    <>
      <header class="top-bar">
        <a class="brand" href={home}>
          <img src={logo} alt="" width={26} height={26} />
          <span class="clip">{title}</span>
        </a>
        <nav aria-label="Main">{navigation}</nav>
        <IconButton icon={other} label={`Switch to the ${other} theme`} onClick={() => chooseTheme(other)} />
      </header>
      <main>{children}</main>
    </>
  );
}
