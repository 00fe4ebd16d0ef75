import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import type { Accepted, Account, BotEntry, GameDetails, Profile, VersionSource } from "../../../arena/api.ts";
import { withBase } from "../../app/base.ts";
import { request, useLoaded } from "../../app/request.ts";
import { navigate, useLocation } from "../../app/router.tsx";
import { formatCount } from "../../ui/format.ts";
import { Card, PageHeader } from "../../ui/parts.tsx";
import { Await, Notice } from "../../ui/states.tsx";
import { botPath, gameApi, pathWith, teamApi, useArena, useGame } from "../context.tsx";
import { Countdown } from "../parts/countdown.tsx";
import { asChoices, Choice, Field, FileButton, Form, useAction } from "../parts/forms.tsx";
import { GameTabs } from "../parts/game-tabs.tsx";
import { Rules } from "../parts/markdown.tsx";
import { encodeFiles, type Picked, pickFiles } from "../parts/picked-files.ts";
import { Editor } from "./editor.tsx";
import { RunPanel } from "./run-panel.tsx";
import { type Draft, textKey, useDraft } from "./use-draft.ts";

interface Start {
  game: GameDetails;
  own: BotEntry[];
  /** The version that this one is made from. */
  from: (VersionSource & { bot: number; name: string }) | undefined;
}

async function loadStart(user: string, game: string, query: URLSearchParams): Promise<Start> {
  const [details, profile] = await Promise.all([request<GameDetails>(gameApi(game)), request<Profile>(teamApi(user))]);
  const own = profile.bots.filter((bot) => bot.game === game);
  const bot = own.find(({ id }) => String(id) === query.get("bot"));
  const version = bot && (await request<VersionSource>(`/api/bots/${bot.id}/versions/${Number(query.get("version"))}`));
  return { game: details, own, from: bot && version && { ...version, bot: bot.id, name: bot.name } };
}

function firstDraft(from: Start["from"], languages: readonly string[]): Draft {
  const isPasted = from !== undefined && languages.includes(from.language);
  const kind = { language: (isPasted ? from.language : languages[0]) ?? "", protocol: from?.protocol || "sky" };
  return {
    ...kind,
    name: from?.name ?? "",
    texts: isPasted ? { [textKey(kind)]: from.files[0]?.text ?? undefined } : {},
  };
}

function starterUrl({ downloads }: GameDetails, { language, protocol }: Draft): string | undefined {
  return downloads.find((file) => file.skeleton && file.language === language && file.protocol === protocol)?.url;
}

/** Empty where there is no starter bot. */
async function loadStarter(url: string | undefined): Promise<string> {
  if (url === undefined) return "";
  const response = await fetch(withBase(url)).catch(() => undefined);
  if (response?.ok) return response.text();
  const why = response ? `the server answered with status ${response.status}` : "the server is not responding";
  throw new Error(`The starter bot could not be loaded: ${why}. Reload the page to try again.`);
}

function PickedFiles({ picked: { name, files, bytes }, drop }: { picked: Picked; drop(): void }): VNode {
  return (
    <div class="picked">
      <strong>{name}</strong>
      <span class="muted">
        {formatCount(files.length, "file")}, {formatCount(bytes, "byte")}
      </span>
      <button type="button" onClick={drop}>
        Back to the editor
      </button>
    </div>
  );
}

function Workbench({ game, own, from, user }: Start & { user: Account }): VNode {
  const { languages, upload_bytes } = useArena();
  const { frozen } = useGame();
  const written = languages.filter(({ extensions }) => extensions.length > 0).map(({ name }) => name);
  // A roster's teams share their moment of creation, and a new arena at this address gives the same ids again.
  const key = [user.id, user.created, game.name, from?.bot, from?.number].join(" ");
  const { draft, isLost, change } = useDraft(key, firstDraft(from, written));
  const { name, language, protocol, texts } = draft;
  const [picked, setPicked] = useState<Picked>();
  const url = starterUrl(game, draft);
  const { value: starter, error: starterError } = useLoaded(url, () => loadStarter(url));
  const typed = texts[textKey(draft)];
  const type = (text: string | undefined): void => change({ texts: { ...texts, [textKey(draft)]: text } });
  const runButton = useRef<HTMLButtonElement>(null);
  const action = useAction();

  function pick(files: File[]): void {
    const chosen = pickFiles(files);
    setPicked(chosen);
    if (chosen && name === "") change({ name: chosen.name.replace(/\.\w+$/, "") });
  }
  async function code(): Promise<object> {
    // Run or Submit can be pressed before the starter bot has arrived.
    const source = picked ? "" : (typed ?? starter ?? (await loadStarter(url)));
    const bytes = picked?.bytes ?? new Blob([source]).size;
    if (bytes > upload_bytes) throw new Error(`The bot has ${bytes} bytes, and the limit is ${upload_bytes}.`);
    const content = picked ? { files: await encodeFiles(picked) } : { language, source };
    // The usual protocol is not sent, so that a folder's bot.yaml can name another.
    return { game: game.name, protocol: protocol === "sky" ? undefined : protocol, ...content };
  }
  async function submit(): Promise<void> {
    const { bot, version, known } = await request<Accepted>("/api/bots", { body: { ...(await code()), name } });
    navigate(pathWith(botPath(bot), { known: known && version }));
  }

  const isVersion = own.some((bot) => bot.name.toLowerCase() === name.trim().toLowerCase());
  const extensions = languages.find((kind) => kind.name === language)?.extensions ?? [];
  return (
    <div class="workbench">
      <Card>
        <Form action={action} send={submit}>
          {frozen && <Notice>Submissions are frozen.</Notice>}
          <div class="fields">
            <Field label="Bot name">
              {(id) => (
                <input
                  id={id}
                  required
                  list="own-bots"
                  autocomplete="off"
                  value={name}
                  onInput={({ currentTarget }) => change({ name: currentTarget.value })}
                />
              )}
            </Field>
            {!picked && (
              <Choice
                label="Language"
                choices={asChoices(written)}
                value={language}
                onChange={(to) => change({ language: to })}
              />
            )}
            {game.protocols.length > 1 && (
              <Choice
                label="Protocol"
                choices={asChoices(game.protocols)}
                value={protocol}
                onChange={(to) => change({ protocol: to })}
              />
            )}
          </div>
          <datalist id="own-bots">
            {own.map((bot) => (
              <option key={bot.id} value={bot.name} />
            ))}
          </datalist>
          {picked ? (
            <PickedFiles picked={picked} drop={() => setPicked(undefined)} />
          ) : (
            <Editor
              key={textKey(draft)}
              text={typed ?? starter ?? ""}
              extensions={extensions}
              onChange={type}
              onRun={() => runButton.current?.click()}
            />
          )}
          {starterError && !picked && typed === undefined && <Notice>{starterError.message}</Notice>}
          {isLost && <Notice>This browser cannot save your draft. Copy it before you leave.</Notice>}
          {action.failure}
          <div class="row">
            <button type="submit" class="primary" disabled={action.busy || frozen}>
              {isVersion ? "Submit new version" : "Submit bot"}
            </button>
            <FileButton label="Upload a file or zip" onPick={pick} />
            {written.length < languages.length && <FileButton label="Upload a folder" folder onPick={pick} />}
            {!picked && typed !== undefined && starter && (
              <button
                type="button"
                class="quiet"
                onClick={() => confirm("Replace your code with the starter bot?") && type(undefined)}
              >
                Start over
              </button>
            )}
          </div>
          <small class="muted">
            You use {own.length} of {formatCount(user.slots, "slot")}. From a terminal:{" "}
            <code>
              sky submit BOT --game {game.name} --arena {(location.origin + withBase("/")).slice(0, -1)}
            </code>
          </small>
        </Form>
      </Card>
      <div class="stack">
        <RunPanel game={game} own={own} code={code} button={runButton} />
        <Card title={`Rules of ${game.name}`} class="submit-rules">
          <Rules text={game.rules} />
        </Card>
      </div>
    </div>
  );
}

export function SubmitPage({ user }: { user: Account }): VNode {
  const { name } = useGame();
  const { search, searchParams } = useLocation();
  const start = useLoaded(`${name} ${search}`, () => loadStart(user.name, name, searchParams));
  return (
    <>
      <PageHeader
        title="Submit a bot"
        subtitle="Your draft stays in this browser. Run it as you go, and submit it when it is ready."
      >
        <Countdown />
        <GameTabs current={name} />
      </PageHeader>
      <Await loaded={start}>{(value) => <Workbench {...value} user={user} />}</Await>
    </>
  );
}
