import { formatBytes } from "../base/text.ts";
import type { BotLink, BotUpdate, Conversation, LockstepProtocol } from "../game/protocol.ts";
import { shownBy } from "../game/referee.ts";

/** A bot that reads and prints a game's own lines, with no handshake. Its move is its lines, as one string. */
class LineConversation implements Conversation {
  readonly #link: BotLink;
  /** As in the original runners, lines beyond those that were asked for answer the next request. */
  readonly #lines: string[] = [];
  #characters: number = 0;
  #open: { turn: number; lines: number } | undefined;
  /** Requests that ran out of time. Their lines are dropped when they come. */
  readonly #overdue: { turn: number; lines: number }[] = [];

  constructor(link: BotLink) {
    this.#link = link;
    link.onLine((line) => this.#hear(line));
  }

  initBot(): void {
    this.#link.ready();
  }

  getMove({ turn, view, state }: BotUpdate): void {
    this.#open = { turn, lines: shownBy(state).request?.lines ?? 1 };
    this.#link.write(view as string);
    this.#answerIfWhole();
  }

  timedOut(): void {
    if (this.#open) this.#overdue.push(this.#open);
    this.#open = undefined;
  }

  /** Such a bot is never told that its game is over, and would treat the end of its input as an error. */
  gameOver(): "kill" {
    return "kill";
  }

  #hear(line: string): void {
    const limit = this.#link.replyLimit;
    this.#characters += line.length + 1;
    if (this.#characters > limit) {
      const detail = `It printed more than ${formatBytes(limit)} ahead of the game. Raise \`limits.reply\` to allow more.`;
      this.#link.fail("output-limit", detail);
      return;
    }
    this.#lines.push(line);
    this.#answerIfWhole();
  }

  #answerIfWhole(): void {
    const request = this.#overdue[0] ?? this.#open;
    if (!request || this.#lines.length < request.lines) return;
    const move = this.#lines.splice(0, request.lines).join("\n");
    this.#characters -= move.length + 1;
    if (request === this.#open) {
      this.#open = undefined;
      this.#link.answer(move);
    } else {
      this.#overdue.shift();
      this.#link.late(request.turn);
    }
  }
}

export const lineProtocol: LockstepProtocol = {
  pace: "lockstep",
  open: (link) => new LineConversation(link),
  retell: (write) => ({ initBot: () => {}, getMove: ({ view }) => write(view as string), gameOver: () => {} }),
};
