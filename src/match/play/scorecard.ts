import type { FaultKind } from "../../bot/supervise/status.ts";
import type { GameStatus } from "../../game/game.ts";
import type { Penalties } from "../../game/settings.ts";
import type { BotSummary } from "../output/summary.ts";

/** Removes the floating-point noise that fractional penalties leave, which would otherwise break ties. */
const tidy = (value: number): number => (Number.isInteger(value) ? value : Number(value.toPrecision(12)));

/** One seat's faults and time. The only place where penalties are applied. */
export class Scorecard {
  readonly faults: Record<FaultKind, number> = { "invalid-move": 0, "no-move": 0 };
  penalty: number = 0;
  seconds: number = 0;
  firstFault: BotSummary["first_fault"] = null;
  disqualifiedTurn: number | null = null;
  readonly #penalties: Penalties;
  #inARow: number = 0;

  constructor(penalties: Penalties) {
    this.#penalties = penalties;
  }

  score(gameScore: number): number {
    return this.penalty === 0 ? gameScore : tidy(gameScore - this.penalty);
  }

  accept(): void {
    this.#inARow = 0;
  }

  /** Counts a fault, and says why if it is one too many. */
  fault(turn: number, kind: FaultKind, why: string): string | undefined {
    this.faults[kind]++;
    this.#inARow++;
    this.penalty = tidy(this.penalty + this.#penalties[kind]);
    this.firstFault ??= { turn, kind, why };
    const { "disqualify-after": inARow, "max-faults": inAll } = this.#penalties;
    if (inARow !== "never" && this.#inARow >= inARow) {
      return `It reached ${inARow} in a row, the limit of \`penalties.disqualify-after\`. The last fault: ${why}`;
    }
    if (inAll !== "never" && this.faults["invalid-move"] + this.faults["no-move"] >= inAll) {
      return `It reached ${inAll} in the match, the limit of \`penalties.max-faults\`. The last fault: ${why}`;
    }
    return undefined;
  }
}

export function finalStatuses(cards: readonly Scorecard[], ranks: readonly number[]): GameStatus[] {
  const shared = ranks.filter((rank) => rank === 1).length > 1;
  return cards.map((card, seat) => {
    if (ranks[seat] !== 1 || card.disqualifiedTurn !== null) return "lost";
    return shared ? "drawn" : "won";
  });
}
