import type { ComponentChildren, VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Account } from "../../arena/api.ts";
import { request } from "../app/request.ts";
import { navigate } from "../app/router.tsx";
import { Card } from "../ui/parts.tsx";
import { useArena } from "./context.tsx";
import { Field, Form, PasswordField, useAction } from "./parts/forms.tsx";

type Way = "login" | "register" | "setup";

const WORDS: Record<Way, { title: string; lead: string; name: string; button: string; next: string }> = {
  login: { title: "Sign in", lead: "Welcome back.", name: "Name", button: "Sign in", next: "/" },
  register: {
    title: "Join the contest",
    lead: "One account is enough for a whole team.",
    name: "Team name",
    button: "Create account",
    next: "/submit",
  },
  setup: {
    title: "Become the admin",
    lead: "This link works once. Choose the name and password with which you will run the contest.",
    name: "Name",
    button: "Create admin",
    next: "/admin",
  },
};

/** With a `purpose`, it is shown instead of a page that needs an account, until the user has signed in. */
export function SignInPage({ way: first, purpose }: { way: Way; purpose?: string }): VNode {
  const { switches, needs_code, refresh } = useArena();
  const [chosen, setWay] = useState(first);
  const way = chosen === "register" && !switches.registration ? "login" : chosen;
  const words = WORDS[way];
  const action = useAction();
  useEffect(() => {
    document.title = `${words.title} · Sky`;
  }, [words]);
  async function send(fields: Record<string, string>): Promise<void> {
    await request(`/api/${way}`, { body: way === "setup" ? { ...fields, token: location.hash.slice(1) } : fields });
    await refresh();
    if (!purpose) navigate(words.next, { replace: true });
  }
  return (
    <Card class="sign-in padded">
      <Form action={action} send={send}>
        <div>
          <h1>{words.title}</h1>
          <p class="muted">{purpose ? `You need an account to ${purpose}.` : words.lead}</p>
        </div>
        <Field label={words.name}>{(id) => <input id={id} name="name" required autocomplete="username" />}</Field>
        <PasswordField label="Password" name="password" isNew={way !== "login"} />
        {way === "register" && needs_code && (
          <Field label="Join code" hint="Ask the organiser for it.">
            {(id) => <input id={id} name="code" required autocomplete="off" />}
          </Field>
        )}
        {action.failure}
        <button type="submit" class="primary" disabled={action.busy}>
          {words.button}
        </button>
        {way !== "setup" &&
          (switches.registration ? (
            <button type="button" class="quiet" onClick={() => setWay(way === "login" ? "register" : "login")}>
              {way === "login" ? "New here? Join the contest" : "I have an account already"}
            </button>
          ) : (
            <small class="muted">Registration is closed. The organiser hands out the accounts.</small>
          ))}
      </Form>
    </Card>
  );
}

export function SignedIn(props: { to: string; children(user: Account): ComponentChildren }): ComponentChildren {
  const { user } = useArena();
  return user ? props.children(user) : <SignInPage way="login" purpose={props.to} />;
}
