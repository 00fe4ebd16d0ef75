import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { IssuedPassword, UserEntry } from "../../../arena/api.ts";
import { request, useApi } from "../../app/request.ts";
import { Badge, Card } from "../../ui/parts.tsx";
import { Await, Notice } from "../../ui/states.tsx";
import { teamPath, useArena } from "../context.tsx";
import { type Action, Field, Form, useAction } from "../parts/forms.tsx";
import { useSearch } from "../parts/search.tsx";
import { Roster } from "./roster.tsx";

interface RowProps {
  user: UserEntry;
  action: Action;
  onIssued(issued: IssuedPassword): void;
}

function UserRow({ user: { name, admin, slots, bots }, action, onIssued }: RowProps): VNode {
  const api = `/api/admin/users/${encodeURIComponent(name)}`;
  const isSelf = useArena().user?.name === name;
  const [typed, setTyped] = useState<string>();
  const change = (body: object, question?: string): void =>
    action.run(() => request(api, { method: "PATCH", body }), question);
  const promotion = `Make ${name} an admin? An admin can read every team's source, and delete everything.`;
  const reset = (): Promise<void> => request<IssuedPassword>(`${api}/password`, { method: "POST" }).then(onIssued);
  return (
    <div class="list-row user-row">
      <span class="entrant">
        <a class="bot-link clip" href={teamPath(name)}>
          {name}
        </a>
        {admin && <Badge tone="accent">admin</Badge>}
      </span>
      <label class="row muted">
        {bots} {bots === 1 ? "bot" : "bots"}, slots
        <input
          type="number"
          min={0}
          aria-label={`Slots of ${name}`}
          value={typed ?? slots}
          onInput={({ currentTarget }) => setTyped(currentTarget.value)}
          onChange={({ currentTarget: { value } }) => change({ slots: value === "" ? null : Number(value) })}
        />
      </label>
      {!isSelf && (
        <span class="row actions">
          <button type="button" onClick={() => change({ admin: !admin }, admin ? undefined : promotion)}>
            {admin ? "Demote" : "Make admin"}
          </button>
          <button type="button" onClick={() => action.run(reset, `Give ${name} a new password?`)}>
            Reset password
          </button>
          <button
            type="button"
            class="danger"
            onClick={() => action.run(() => request(api, { method: "DELETE" }), `Delete ${name}, with all their bots?`)}
          >
            Delete
          </button>
        </span>
      )}
    </div>
  );
}

export function Users(): VNode {
  const users = useApi<UserEntry[]>("/api/admin/users");
  const [issued, setIssued] = useState<IssuedPassword>();
  const action = useAction(users.reload);
  const search = useSearch("Find a user");
  async function add({ name, slots }: Record<string, string>, form: HTMLFormElement): Promise<void> {
    setIssued(
      await request<IssuedPassword>("/api/admin/users", { body: { name, slots: slots ? Number(slots) : null } }),
    );
    form.reset();
  }
  return (
    <>
      <Roster onAdded={users.reload} />
      <Card title="Add a user">
        <Form action={action} send={add} class="fields in-line">
          <Field label="Name">{(id) => <input id={id} name="name" required autocomplete="off" />}</Field>
          <Field label="Slots">
            {(id) => <input id={id} name="slots" type="number" min={0} placeholder="Default" />}
          </Field>
          <button type="submit" class="primary" disabled={action.busy}>
            Add user
          </button>
        </Form>
      </Card>
      <div class="pinned stack">
        {action.failure}
        {issued && (
          <Notice tone="good">
            The password of <strong>{issued.name}</strong> is <code>{issued.password}</code>. It is shown only once.
          </Notice>
        )}
      </div>
      <Card title="Users" class="list" actions={search.field}>
        <Await loaded={users}>
          {(list) =>
            list
              .filter(({ name }) => search.finds(name))
              .map((user) => <UserRow key={user.name} user={user} action={action} onIssued={setIssued} />)
          }
        </Await>
      </Card>
    </>
  );
}
