import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Account, BotEntry, Profile } from "../../arena/api.ts";
import { request, useApi } from "../app/request.ts";
import { navigate } from "../app/router.tsx";
import { formatCount, formatMoment } from "../ui/format.ts";
import { Card, PageHeader } from "../ui/parts.tsx";
import { Await, Empty, Notice } from "../ui/states.tsx";
import { LADDER_REFRESH_MS, teamApi, teamPath, useArena } from "./context.tsx";
import { BotTable, formatRating, Stats } from "./parts/bots.tsx";
import { type Action, Form, PasswordField, RenameButton, useAction } from "./parts/forms.tsx";

export function DeleteBot({ bot: { id, name }, action }: { bot: BotEntry; action: Action }): VNode {
  const remove = (): Promise<unknown> => request(`/api/bots/${id}`, { method: "DELETE" });
  return (
    <button
      type="button"
      class="danger"
      aria-label={`Delete ${name}`}
      onClick={() => action.run(remove, `Delete ${name}, with its versions and its rating?`)}
    >
      Delete
    </button>
  );
}

function ChangePassword(): VNode {
  const [isChanged, setChanged] = useState(false);
  const action = useAction();
  async function send(body: Record<string, string>, form: HTMLFormElement): Promise<void> {
    setChanged(false);
    await request("/api/password", { body });
    form.reset();
    setChanged(true);
  }
  return (
    <Card title="Password">
      <Form action={action} send={send}>
        <div class="fields">
          <PasswordField label="Current password" name="current" isNew={false} />
          <PasswordField label="New password" name="password" isNew />
        </div>
        {action.failure}
        {isChanged && (
          <Notice tone="good">Your password has been changed, and you have been signed out everywhere else.</Notice>
        )}
        <div class="row">
          <button type="submit" disabled={action.busy}>
            Change password
          </button>
        </div>
      </Form>
    </Card>
  );
}

function Team({ profile, reload }: { profile: Profile; reload(): void }): VNode {
  const { user, games, refresh } = useArena();
  const { name, created, best, matches, slots, bots } = profile;
  const isOwn = user?.name === name;
  const action = useAction(reload);
  async function signOut(): Promise<void> {
    await request("/api/logout", { method: "POST" });
    await refresh();
    navigate("/");
  }
  async function rename(to: string): Promise<void> {
    const renamed = await request<Account>(teamApi(name), { method: "PATCH", body: { name: to } });
    await refresh();
    navigate(teamPath(renamed.name), { replace: true });
  }
  const enter = ({ id, entry }: BotEntry): void =>
    action.run(() => request(`/api/bots/${id}`, { method: "PATCH", body: { entry: !entry } }));
  const actions = (bot: BotEntry): VNode => (
    <>
      {bots.some(({ id, game }) => id !== bot.id && game === bot.game) && (
        <button
          type="button"
          aria-pressed={bot.entry}
          aria-label={`Enter ${bot.name} in the final`}
          onClick={() => enter(bot)}
        >
          {bot.entry ? "Our entry" : "Make it our entry"}
        </button>
      )}
      <DeleteBot bot={bot} action={action} />
    </>
  );
  const room = slots !== null && `${formatCount(slots, "slot")}${games.length > 1 ? " in each game" : ""}`;
  return (
    <>
      <PageHeader title={name} subtitle={`Joined ${formatMoment(created)}`}>
        {slots !== null && <RenameButton name={name} action={action} rename={rename} />}
        {isOwn && (
          <>
            <button type="button" onClick={() => action.run(signOut)}>
              Sign out
            </button>
            <a class="button primary" href="/submit">
              Submit a bot
            </a>
          </>
        )}
      </PageHeader>
      {action.failure}
      <Stats
        figures={[
          ["Best rating", best ? formatRating(best) : "–"],
          ["Active bots", bots.filter(({ status }) => status === "ok").length, room],
          ["Matches", matches],
        ]}
      />
      <Card title="Bots" class="list">
        {bots.length === 0 ? (
          <Empty title="No bots yet">
            {isOwn && "The starter bot plays without changes, so you can submit your first bot in one click."}
          </Empty>
        ) : (
          <BotTable bots={bots} actions={slots === null ? undefined : actions} />
        )}
      </Card>
      {isOwn && bots.length > 1 && <p class="muted">Unless you choose an entry, your strongest bot plays the final.</p>}
      {isOwn && <ChangePassword />}
    </>
  );
}

export function ProfilePage({ name }: { name: string }): VNode {
  const profile = useApi<Profile>(teamApi(name), LADDER_REFRESH_MS);
  return <Await loaded={profile}>{(value) => <Team profile={value} reload={profile.reload} />}</Await>;
}
