import { nestsDeeperThan } from "../../base/json.ts";
import type {
  BotLink,
  BotUpdate,
  Conversation,
  InitCall,
  LockstepProtocol,
  Retelling,
  SeatInfo,
} from "../../game/protocol.ts";

const PROTOCOL_VERSION: number = 1;
const MAX_NESTING: number = 64;
/** A failed parse is slow, so a flood of broken JSON is read no further than this in one call. */
const MAX_BROKEN_LINES: number = 1000;
const NO_ANSWER: string =
  'is not an answer: print {"turn": N, "move": ...} on one line, and everything else on standard error';
const ACKNOWLEDGEMENT: RegExp = /^"?(ok|👍[\u{1f3fb}-\u{1f3ff}\ufe0f]?)"?$/iu;

/** The `sky` protocol: one JSON object a line. */
class SkyConversation implements Conversation {
  readonly #link: BotLink;
  readonly #seat: number;
  readonly #players: number;
  readonly #params: SeatInfo["params"];
  readonly #search: SeatInfo["search"];
  /** The turn that was last asked for; 0 until then. */
  #turn: number = 0;
  #open: boolean = false;
  #ready: boolean = false;
  #acknowledged: boolean = false;
  #brokenLines: number = 0;
  #updates: number = 0;
  #acknowledgements: number = 0;

  constructor(link: BotLink, { seat, names, params, search }: SeatInfo) {
    this.#link = link;
    this.#seat = seat;
    this.#players = names.length;
    this.#params = params;
    this.#search = search;
    link.onLine((line) => this.#hear(line.trim()));
  }

  /** A bot that has acknowledged every state so far will acknowledge the last one too. */
  get awaitsOutput(): boolean {
    return this.#updates > 1 && this.#acknowledgements === this.#updates;
  }

  initBot(call: InitCall): void {
    const message = {
      call: "init_bot",
      protocol: PROTOCOL_VERSION,
      bot_id: this.#seat,
      players: this.#players,
      game: call.game,
      options: call.options,
      params: this.#params,
      search: this.#search,
      bot_seed: call.botSeed,
      timeout: call.timeout,
    };
    this.#link.write(`${JSON.stringify(message)}\n`);
    this.#ready = true;
    if (this.#acknowledged) this.#link.ready();
  }

  getMove(update: BotUpdate, timeout: number): void {
    this.#turn = update.turn;
    this.#open = true;
    this.#brokenLines = 0;
    const news = this.#news(update, update.turn - 1);
    const bank = update.banks?.[this.#seat];
    const times = `"timeout":${timeout}${bank ? `,"bank":${bank.left},"increment":${bank.increment}` : ""}`;
    this.#link.write(`${news}{"call":"get_move","bot_id":${this.#seat},"turn":${update.turn},${times}}\n`);
  }

  timedOut(): void {
    this.#open = false;
  }

  gameOver(update: BotUpdate): undefined {
    const news = this.#news(update, update.turn);
    this.#link.write(`${news}{"call":"game_over","bot_id":${this.#seat},"turn":${update.turn}}\n`);
  }

  #news({ turn, view, scores, statuses, logs }: BotUpdate, logTurn: number): string {
    this.#updates++;
    const state = JSON.stringify({ game_stuff: view, scores, game_statuses: statuses });
    const update = `{"call":"update_game_state","bot_id":${this.#seat},"turn":${turn},"state":${state}}\n`;
    if (!logs) return update;
    return `{"call":"append_logs","bot_id":${this.#seat},"turn":${logTurn},"logs":${JSON.stringify(logs)}}\n${update}`;
  }

  #hear(line: string): void {
    if (line.startsWith("{") && line.endsWith("}")) this.#hearObject(line);
    else if (line === "OK" || (line.length <= 6 && ACKNOWLEDGEMENT.test(line))) {
      if (this.#ready && !this.#acknowledged) this.#link.ready();
      this.#acknowledged = true;
      this.#acknowledgements++;
    } else if (line !== "") this.#stray(line, NO_ANSWER);
  }

  #hearObject(line: string): void {
    const answer = this.#parse(line);
    if (!answer) return;
    const { turn } = answer;
    if (typeof turn !== "number") this.#stray(line, `has no number for "turn"`);
    else if (turn === this.#turn && this.#open) {
      this.#open = false;
      if ("move" in answer) this.#link.answer(answer.move);
      else this.#link.refuse(`the answer has no "move". Answer like {"turn": ${turn}, "move": ...}`);
    } else if (turn <= this.#turn && this.#turn > 0) this.#link.late(turn);
    else this.#stray(line, `names turn ${turn}, but this is turn ${this.#turn}`);
  }

  #parse(line: string): Record<string, unknown> | undefined {
    if (this.#brokenLines >= MAX_BROKEN_LINES) return undefined;
    let hint = `is nested more than ${MAX_NESTING} deep`;
    try {
      if (!nestsDeeperThan(line, MAX_NESTING)) return JSON.parse(line) as Record<string, unknown>;
    } catch {
      hint = "is not valid JSON, which needs double quotes around keys and strings";
    }
    this.#brokenLines++;
    this.#stray(line, hint);
    return undefined;
  }

  #stray(line: string, hint: string): void {
    this.#link.stray(line, this.#acknowledged ? hint : "is not OK, which is the answer to init_bot");
  }
}

export function retellSky(write: BotLink["write"], info: SeatInfo): Retelling {
  const link: Pick<BotLink, "write" | "onLine"> = { write, onLine: () => {} };
  return new SkyConversation(link as BotLink, info);
}

export const skyProtocol: LockstepProtocol = {
  pace: "lockstep",
  reusable: true,
  open: (link, info) => new SkyConversation(link, info),
  retell: retellSky,
};
