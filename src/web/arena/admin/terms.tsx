import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Terms } from "../../../arena/config/terms.ts";
import { request, useApi } from "../../app/request.ts";
import { Card } from "../../ui/parts.tsx";
import { Await, Notice } from "../../ui/states.tsx";
import { useArena } from "../context.tsx";
import { Check, Field, Form, useAction } from "../parts/forms.tsx";
import { Markdown } from "../parts/markdown.tsx";

const MEGABYTE: number = 2 ** 20;

/** As a `datetime-local` field holds it. */
function localTime(moment: string | null): string {
  if (!moment) return "";
  const date = new Date(moment);
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
}

function fieldsOf(terms: Terms): Record<keyof Terms, string> {
  return {
    opens: localTime(terms.opens),
    deadline: localTime(terms.deadline),
    "join-code": terms["join-code"] ?? "",
    private: terms.private ? "on" : "",
    disk: terms.disk === null ? "" : String(Number((terms.disk / MEGABYTE).toFixed(3))),
    welcome: terms.welcome ?? "",
  };
}

function termOf(name: string, text: string): unknown {
  if (text === "") return null;
  if (name === "opens" || name === "deadline") return new Date(text).toISOString();
  return name === "disk" ? `${text}MB` : name === "private" || text;
}

export function TermsForm(): VNode {
  const { refresh } = useArena();
  const terms = useApi<Terms>("/api/admin/terms");
  const [isSaved, setSaved] = useState(false);
  const action = useAction(refresh);
  // Only what was changed is sent, so that the rest still follows the configuration.
  async function send(before: Record<string, string>, fields: Record<string, string>): Promise<void> {
    const changed = Object.keys(before).filter((name) => (fields[name] ?? "") !== before[name]);
    const body = Object.fromEntries(changed.map((name) => [name, termOf(name, fields[name] ?? "")]));
    setSaved(false);
    await request("/api/admin/terms", { method: "PATCH", body });
    terms.reload();
    setSaved(true);
  }
  return (
    <Card title="Terms">
      <Await loaded={terms}>
        {(value) => {
          const shown = fieldsOf(value);
          return (
            <Form action={action} send={(fields) => send(shown, fields)}>
              <div class="fields roomy-fields">
                <Field label="Opens" hint="In your time zone.">
                  {(id) => <input id={id} name="opens" type="datetime-local" defaultValue={shown.opens} />}
                </Field>
                <Field label="Deadline" hint="Bots cannot be changed after this time.">
                  {(id) => <input id={id} name="deadline" type="datetime-local" defaultValue={shown.deadline} />}
                </Field>
              </div>
              <div class="fields roomy-fields">
                <Field label="Join code" hint="Teams need it to register.">
                  {(id) => (
                    <input
                      id={id}
                      name="join-code"
                      autocomplete="off"
                      placeholder="None"
                      defaultValue={shown["join-code"]}
                    />
                  )}
                </Field>
                <Field label="Disk space for matches, in MB" hint="The oldest replays are deleted first.">
                  {(id) => (
                    <input
                      id={id}
                      name="disk"
                      type="number"
                      min={0}
                      step="any"
                      placeholder="No limit"
                      defaultValue={shown.disk}
                    />
                  )}
                </Field>
              </div>
              <Check name="private" label="Private: show nothing without signing in" checked={value.private === true} />
              <Field label="Welcome text" hint="On the home page, in Markdown.">
                {(id) => <textarea id={id} name="welcome" rows={6} defaultValue={shown.welcome} />}
              </Field>
              {action.failure}
              {isSaved && <Notice tone="good">Saved.</Notice>}
              <button type="submit" class="primary" disabled={action.busy}>
                Save
              </button>
            </Form>
          );
        }}
      </Await>
    </Card>
  );
}

export function Announcements(): VNode {
  const { announcements, refresh } = useArena();
  const action = useAction(refresh);
  const api = "/api/admin/announcements";
  return (
    <Card title="Announcements" class="list">
      <Form
        action={action}
        class="list-row setting"
        send={(body, form) => request(api, { body }).then(() => form.reset())}
      >
        <input name="text" aria-label="Announcement" placeholder="Shown above every page" required autocomplete="off" />
        <button type="submit" disabled={action.busy}>
          Announce
        </button>
      </Form>
      {action.failure}
      {announcements.map(({ id, text }) => (
        <div key={id} class="list-row setting">
          <Markdown text={text} />
          <button
            type="button"
            class="quiet danger"
            onClick={() => action.run(() => request(`${api}/${id}`, { method: "DELETE" }))}
          >
            Remove
          </button>
        </div>
      ))}
    </Card>
  );
}
