import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import type { Accepted, Account, BotEntry, GameDetails, Profile, VersionSource } from "../../arena/api.ts";
import { request, useLoaded } from "../app/request.ts";
import { navigate, useLocation } from "../app/router.tsx";
import { formatCount } from "../ui/format.ts";
import { Card, PageHeader } from "../ui/parts.tsx";
import { Await, Notice } from "../ui/states.tsx";
import { botPath, gameApi, teamApi, useArena, useGame } from "./context.tsx";
import { asChoices, Choice, Field, Form, useAction } from "./parts/forms.tsx";
import { GameTabs } from "./parts/game-tabs.tsx";
import { Markdown } from "./parts/markdown.tsx";
import { encodeFiles, type Picked, pickFiles } from "./parts/picked-files.ts";

interface Start {
  game: GameDetails;
  own: BotEntry[];
  /** The version that this one is made from. */
  from: (VersionSource & { name: string }) | undefined;
}

async function loadStart(user: string, game: string, query: URLSearchParams): Promise<Start> {
  const [details, profile] = await Promise.all([request<GameDetails>(gameApi(game)), request<Profile>(teamApi(user))]);
  const own = profile.bots.filter((bot) => bot.game === game);
  const bot = own.find(({ id }) => String(id) === query.get("bot"));
  const version = bot && (await request<VersionSource>(`/api/bots/${bot.id}/versions/${Number(query.get("version"))}`));
  return { game: details, own, from: bot && version && { ...version, name: bot.name } };
}

function FileButton(props: { label: string; folder?: boolean; onPick(picked: Picked | undefined): void }): VNode {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <button type="button" onClick={() => input.current?.click()}>
        {props.label}
      </button>
      <input
        ref={input}
        type="file"
        hidden
        {...(props.folder && { webkitdirectory: true })}
        onChange={({ currentTarget }) => {
          props.onPick(pickFiles([...(currentTarget.files ?? [])]));
          currentTarget.value = "";
        }}
      />
    </>
  );
}

/** Nothing while it loads, and empty where there is none. */
function useSkeleton({ downloads }: GameDetails, language: string, protocol: string): string | undefined {
  const url = downloads.find((file) => file.skeleton && file.language === language && file.protocol === protocol)?.url;
  const load = async (): Promise<string> => {
    const response = url === undefined ? undefined : await fetch(url);
    return response?.ok ? response.text() : "";
  };
  const { value, error } = useLoaded(url, load);
  return error ? "" : value;
}

function SubmitForm({ game, own, from, user }: Start & { user: Account }): VNode {
  const { languages, switches, upload_bytes } = useArena();
  const written = languages.filter(({ extensions }) => extensions.length > 0).map(({ name }) => name);
  const isPasted = from !== undefined && written.includes(from.language);
  const [name, setName] = useState(from?.name ?? "");
  const [language, setLanguage] = useState((isPasted ? from.language : written[0]) ?? "");
  const [protocol, setProtocol] = useState(from?.protocol || "sky");
  const [typed, setTyped] = useState(isPasted ? (from.files[0]?.text ?? undefined) : undefined);
  const [picked, setPicked] = useState<Picked>();
  const skeleton = useSkeleton(game, language, protocol);
  const action = useAction();

  function pick(chosen: Picked | undefined): void {
    setPicked(chosen);
    if (chosen && name === "") setName(chosen.name.replace(/\.\w+$/, ""));
  }
  async function send(): Promise<void> {
    const source = typed ?? skeleton ?? "";
    const bytes = picked?.bytes ?? new Blob([source]).size;
    if (bytes > upload_bytes) throw new Error(`The bot has ${bytes} bytes, and the limit is ${upload_bytes}.`);
    const content = picked ? { files: await encodeFiles(picked) } : { language, source };
    // The usual protocol is left unsaid, so that a folder's bot.yaml can name another.
    const body = { game: game.name, name, protocol: protocol === "sky" ? undefined : protocol, ...content };
    navigate(botPath((await request<Accepted>("/api/bots", { body })).bot));
  }

  const isVersion = own.some((bot) => bot.name.toLowerCase() === name.trim().toLowerCase());
  return (
    <Form action={action} send={send}>
      {switches.frozen && <Notice>Submissions are frozen.</Notice>}
      <div class="fields">
        <Field label="Bot name">
          {(id) => (
            <input
              id={id}
              required
              list="own-bots"
              autocomplete="off"
              value={name}
              onInput={({ currentTarget }) => setName(currentTarget.value)}
            />
          )}
        </Field>
        {!picked && <Choice label="Language" choices={asChoices(written)} value={language} onChange={setLanguage} />}
        {game.protocols.length > 1 && (
          <Choice label="Protocol" choices={asChoices(game.protocols)} value={protocol} onChange={setProtocol} />
        )}
      </div>
      <datalist id="own-bots">
        {own.map((bot) => (
          <option key={bot.id} value={bot.name} />
        ))}
      </datalist>
      {picked ? (
        <div class="picked">
          <strong>{picked.name}</strong>
          <span class="muted">
            {formatCount(picked.files.length, "file")}, {formatCount(picked.bytes, "byte")}
          </span>
          <button type="button" onClick={() => setPicked(undefined)}>
            Back to the editor
          </button>
        </div>
      ) : (
        <textarea
          class="editor"
          aria-label="Source"
          placeholder={skeleton === undefined ? "Loading the skeleton…" : "Paste your bot's source here."}
          spellcheck={false}
          autocapitalize="off"
          wrap="off"
          value={typed ?? skeleton ?? ""}
          onInput={({ currentTarget }) => setTyped(currentTarget.value)}
        />
      )}
      {action.failure}
      <div class="row">
        <button type="submit" class="primary" disabled={action.busy || switches.frozen}>
          {isVersion ? "Submit new version" : "Submit bot"}
        </button>
        <FileButton label="Upload a file" onPick={pick} />
        {written.length < languages.length && <FileButton label="Upload a folder" folder onPick={pick} />}
        {!picked && typed !== undefined && skeleton && (
          <button
            type="button"
            class="quiet"
            onClick={() => confirm("Replace your text with the skeleton?") && setTyped(undefined)}
          >
            Start over
          </button>
        )}
      </div>
      <small class="muted">
        You use {own.length} of {formatCount(user.slots, "slot")}. From a terminal:{" "}
        <code>
          sky submit BOT --game {game.name} --arena {location.origin}
        </code>
      </small>
    </Form>
  );
}

export function SubmitPage({ user }: { user: Account }): VNode {
  const { name } = useGame();
  const { search, searchParams } = useLocation();
  const start = useLoaded(`${name} ${search}`, () => loadStart(user.name, name, searchParams));
  return (
    <>
      <PageHeader title="Submit a bot" subtitle="It is built and tried at once, and then joins the ladder.">
        <GameTabs current={name} />
      </PageHeader>
      <Await loaded={start}>
        {(value) => (
          <div class="submit">
            <Card>
              <SubmitForm {...value} user={user} />
            </Card>
            <Card title={`Rules of ${name}`} class="submit-rules">
              <Markdown text={value.game.rules} />
            </Card>
          </div>
        )}
      </Await>
    </>
  );
}
