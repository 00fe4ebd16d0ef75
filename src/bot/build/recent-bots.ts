import { statOf } from "../../base/paths.ts";
import type { Protocol } from "../../game/protocol.ts";
import type { MatchSettings } from "../../game/settings.ts";
import { type Prepared, prepareBot, type Runnable } from "./prepare.ts";

/** After this long, everything that went into a bot's command is looked at again. */
const HOLDS_MS: number = 1000;

interface Recent {
  prepared: Prepared & { runnable: Runnable };
  settings: MatchSettings;
  protocol: Protocol;
  hidden: string[] | undefined;
  stamp: string;
}

/** Changes when its program, its build or a path that it may read is removed, replaced or given another mode. */
function stampOf({ argv, readable }: Runnable): string {
  return [...new Set([argv[0] ?? "", ...readable])].map((path) => statOf(path)?.ctimeMs).join();
}

/** `prepareBot` with a short memory. It is for workers, which play copies of bots that nobody edits. */
export class RecentBots {
  readonly #bySpec: Map<string, Recent> = new Map();
  #since: number = -Infinity;

  readonly prepare: typeof prepareBot = async (spec, settings, protocol, hidden) => {
    if (performance.now() - this.#since > HOLDS_MS) {
      this.#bySpec.clear();
      this.#since = performance.now();
    }
    const key = JSON.stringify(spec);
    const recent = this.#bySpec.get(key);
    const isAlike = recent?.settings === settings && recent.protocol === protocol && recent.hidden === hidden;
    if (isAlike && recent.stamp === stampOf(recent.prepared.runnable)) return recent.prepared;
    const prepared = await prepareBot(spec, settings, protocol, hidden);
    if ("runnable" in prepared) {
      this.#bySpec.set(key, { prepared, settings, protocol, hidden, stamp: stampOf(prepared.runnable) });
    }
    return prepared;
  };
}
