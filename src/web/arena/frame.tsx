import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import type { Message } from "../../arena/api.ts";
import { request } from "../app/request.ts";
import { useLocation } from "../app/router.tsx";
import { formatMoment } from "../ui/format.ts";
import type { Tone } from "../ui/states.tsx";
import { useArena } from "./context.tsx";
import { useAction } from "./parts/forms.tsx";
import { Markdown } from "./parts/markdown.tsx";
import { readStored, store } from "./parts/storage.ts";
import { SignInPage } from "./sign-in-page.tsx";

const SEEN_KEY: string = "announcement seen";

function Bulletin(props: { message: Message; tone: Tone; dismiss(): void; children: ComponentChildren }): VNode {
  return (
    <div class={`notice bulletin ${props.tone}`} role="status">
      <div>{props.children}</div>
      <small class="muted wide-only">{formatMoment(props.message.created)}</small>
      <button type="button" class="quiet" onClick={props.dismiss}>
        Dismiss
      </button>
    </div>
  );
}

/** The newest announcement until it is dismissed. The home page lists them all. */
function Announcement(): VNode | null {
  const [newest] = useArena().announcements;
  const [seen, setSeen] = useState(() => readStored<string>(SEEN_KEY) ?? "");
  if (!newest || newest.created <= seen) return null;
  const dismiss = (): void => {
    setSeen(newest.created);
    store(SEEN_KEY, newest.created);
  };
  return (
    <Bulletin message={newest} tone="accent" dismiss={dismiss}>
      <Markdown text={newest.text} />
    </Bulletin>
  );
}

/** Puts the news above every page, and a private arena's pages behind a sign-in. */
export function Frame({ children }: { children: ComponentChildren }): ComponentChildren {
  const { user, messages, private: isPrivate, refresh } = useArena();
  const { pathname } = useLocation();
  const action = useAction(refresh);
  if (isPrivate && !user && !["/login", "/register", "/setup"].includes(pathname)) {
    return <SignInPage way="login" purpose="see this contest" />;
  }
  const dismiss = ({ id }: Message): void => action.run(() => request(`/api/messages/${id}`, { method: "DELETE" }));
  return (
    <>
      {pathname !== "/" && <Announcement />}
      {messages.map((message) => (
        <Bulletin key={message.id} message={message} tone="warn" dismiss={() => dismiss(message)}>
          {message.text}
        </Bulletin>
      ))}
      {action.failure}
      {children}
    </>
  );
}
