import { didYouMean, excerpt } from "sky-arena/host";

interface Offer {
  name: string;
  type: string;
  /** As the engine wrote it. */
  standard: string;
  min: number;
  max: number;
}

const MAX_OFFERS: number = 10_000;
const MAX_OFFER_CHARACTERS: number = 4096;
const OFFER: RegExp = /^option name (.+?) type (\S+)(?: default(.*?))?(?: (?:min|max|var) .*)?$/;

function parseOffer(line: string): Offer | undefined {
  const tidy = line.slice(0, MAX_OFFER_CHARACTERS).replace(/\s+/g, " ");
  const [, name, type = "", standard = ""] = OFFER.exec(tidy) ?? [];
  const bound = (word: string): string | undefined => new RegExp(` ${word} (-?[\\d.]+)`).exec(tidy)?.[1];
  if (name === undefined) return undefined;
  const [min, max] = [Number(bound("min") ?? -Infinity), Number(bound("max") ?? Infinity)];
  return { name, type, standard: standard.trim(), min, max };
}

function textOf(value: unknown, { type }: Offer): string {
  const text = typeof value === "string" ? value : JSON.stringify(value);
  if (type !== "check") return text;
  return /^(true|on|yes)$/i.test(text) ? "true" : /^(false|off|no)$/i.test(text) ? "false" : text;
}

/** Describes what the option accepts, if this value is not valid for it. */
function misfit(text: string, { type, min, max }: Offer): string | undefined {
  if (/[\r\n]/.test(text)) return "one line";
  if (type === "check" && text !== "true" && text !== "false") return "true or false";
  const isInRange = text !== "" && Number(text) >= min && Number(text) <= max;
  return type === "spin" && !isInRange ? `a number from ${min} to ${max}` : undefined;
}

/** The options that one process of an engine offers, and the values that it has been sent. */
export class EngineOptions {
  /** By name in lower case, since UCI ignores the case. */
  readonly #offers: Map<string, Offer> = new Map();
  #sent: Map<Offer, string> = new Map();

  hear(line: string): void {
    const offer = this.#offers.size < MAX_OFFERS ? parseOffer(line) : undefined;
    if (offer) this.#offers.set(offer.name.toLowerCase(), offer);
  }

  offers(name: string): boolean {
    return this.#offers.has(name.toLowerCase());
  }

  /** The commands that bring the engine to these values. Sending one again could make it allocate its tables again. */
  set(params: Readonly<Record<string, unknown>>, warn: (text: string) => void): string {
    const wanted = this.#check(params, warn);
    const changes = [...wanted].filter(([offer, text]) => offer.type === "button" || this.#sent.get(offer) !== text);
    for (const offer of this.#sent.keys()) {
      if (!wanted.has(offer) && offer.type !== "button") changes.push([offer, offer.standard]);
    }
    this.#sent = wanted;
    // Some engines size their hash table by their threads.
    const isThreads = ([{ name }]: [Offer, string]): number => Number(name.toLowerCase() === "threads");
    return changes
      .sort((a, b) => isThreads(b) - isThreads(a))
      .map(([{ name, type }, text]) => `setoption name ${name}${type === "button" ? "" : ` value ${text}`}\n`)
      .join("");
  }

  #check(params: Readonly<Record<string, unknown>>, warn: (text: string) => void): Map<Offer, string> {
    const wanted = new Map<Offer, string>();
    for (const [name, value] of Object.entries(params)) {
      const offer = this.#offers.get(name.trim().toLowerCase());
      if (!offer) {
        const names = [...this.#offers.values()].map((other) => other.name);
        warn(`It has no option "${excerpt(name)}", so that option is not set.${didYouMean(name, names)}`);
        continue;
      }
      const text = textOf(value, offer);
      const needed = misfit(text, offer);
      if (needed) warn(`Its option "${excerpt(name)}" takes ${needed}, so it is not set to "${excerpt(text)}".`);
      else if (offer.type !== "button" || value !== false) wanted.set(offer, text);
    }
    return wanted;
  }
}
