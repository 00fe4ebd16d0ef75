// An arena may be hosted under a path. The app writes its URLs from the root, and that path is added here.
import { options } from "preact";

const BASE: string = document.documentElement.dataset.base ?? "";

export const withBase = (address: string): string => (address.startsWith("/") ? BASE + address : address);

export const withoutBase = (path: string): string =>
  `${path}/`.startsWith(`${BASE}/`) ? path.slice(BASE.length) || "/" : path;

/** Adds the base path to every link. Call it once, before the first render. */
export function prefixLinks(): void {
  options.vnode = ({ type, props }) => {
    if (type === "a" && "href" in props && typeof props.href === "string") props.href = withBase(props.href);
  };
}
