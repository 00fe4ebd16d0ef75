import type { VNode } from "preact";
import type { Account, BotEntry } from "../../../arena/api.ts";
import { request, useApi } from "../../app/request.ts";
import { useLocation } from "../../app/router.tsx";
import { Card, PageHeader } from "../../ui/parts.tsx";
import { Await, Empty } from "../../ui/states.tsx";
import { LADDER_REFRESH_MS, pathWith } from "../context.tsx";
import { BotTable } from "../parts/bots.tsx";
import { useAction } from "../parts/forms.tsx";
import { useSearch } from "../parts/search.tsx";
import { DeleteBot } from "../profile-page.tsx";
import { CleanUp } from "./clean-up.tsx";
import { Contest } from "./contest.tsx";
import { Finals } from "./finals.tsx";
import { Users } from "./users.tsx";

function Bots(): VNode {
  const bots = useApi<BotEntry[]>("/api/admin/bots", LADDER_REFRESH_MS);
  const action = useAction(bots.reload);
  const search = useSearch("Find a bot or team");
  function actions(bot: BotEntry): VNode {
    const disabled = bot.status !== "disabled";
    const toggle = (): Promise<unknown> =>
      request(`/api/admin/bots/${bot.id}`, { method: "PATCH", body: { disabled } });
    return (
      <>
        {bot.owner !== null && <DeleteBot bot={bot} action={action} />}
        <button type="button" onClick={() => action.run(toggle)}>
          {disabled ? "Disable" : "Enable"}
        </button>
      </>
    );
  }
  return (
    <>
      {action.failure}
      <Card title="Bots" class="list" actions={search.field}>
        <Await loaded={bots}>
          {(list) =>
            list.length === 0 ? (
              <Empty title="No bots yet" />
            ) : (
              <BotTable
                bots={list.filter(({ name, owner, game }) => search.finds(name, owner, game)).toReversed()}
                owners
                actions={actions}
              />
            )
          }
        </Await>
      </Card>
    </>
  );
}

const SECTIONS: Map<string, [title: string, Section: () => VNode]> = new Map([
  ["contest", ["Contest", Contest]],
  ["users", ["Users", Users]],
  ["bots", ["Bots", Bots]],
  ["final", ["Final", Finals]],
  ["clean-up", ["Clean up", CleanUp]],
]);

export function AdminPage({ user }: { user: Account }): VNode {
  const wanted = useLocation().searchParams.get("section") ?? "";
  const current = SECTIONS.has(wanted) ? wanted : "contest";
  const Section = SECTIONS.get(current)?.[1] ?? Contest;
  if (!user.admin) return <Empty title="This page is for admins only" icon="warning" />;
  return (
    <>
      <PageHeader title="Admin">
        <nav class="tabs" aria-label="Section">
          {[...SECTIONS].map(([section, [title]]) => (
            <a
              key={section}
              href={pathWith("/admin", { section })}
              aria-current={section === current ? "page" : undefined}
            >
              {title}
            </a>
          ))}
        </nav>
      </PageHeader>
      <Section />
    </>
  );
}
