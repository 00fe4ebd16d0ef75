import type { ComponentChildren, VNode } from "preact";
import { useLocation } from "./router.tsx";

/** A link of the top bar, marked while its page or one below it is shown. */
export function NavLink({ href, children }: { href: string; children: ComponentChildren }): VNode {
  const { pathname } = useLocation();
  const current = pathname === href || pathname.startsWith(`${href}/`);
  return (
    <a href={href} aria-current={current ? "page" : undefined}>
      {children}
    </a>
  );
}
