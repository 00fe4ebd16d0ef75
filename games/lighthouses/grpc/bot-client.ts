import {
  Client,
  type ClientUnaryCall,
  credentials,
  Metadata,
  type MethodDefinition,
  type ServiceError,
  status,
} from "@grpc/grpc-js";
import type { BotUpdate, Conversation, Reports } from "sky-arena/game";
import { excerpt } from "sky-arena/host";
import type { View } from "../view.ts";
import type { State } from "../world.ts";
import { createTurnEncoder, makeInitialState, parseAction } from "./messages.ts";
import { SERVICE } from "./service.ts";

export interface BotClientOptions {
  /** As gRPC names it: `dns:HOST:PORT` or `unix:PATH`. */
  target: string;
  maxReplyBytes: number;
  /** Whether a turn's call carries its limit as a deadline. That is right only under the wall clock. */
  deadlines: boolean;
  /** The InitialState call has been answered. */
  onReady?(): void;
  /** A Turn call has been answered, with whatever action. A second call says if that turned out to be too late. */
  onAnswer?(inTime: boolean): void;
}

/** A call to a bot that has stopped reading stays in memory even once it is cancelled. */
const MAX_SILENT_CALLS: number = 1000;

const asItIs = (message: Buffer): Buffer => message;
const describe = (error: ServiceError): string => `${status[error.code]}: ${excerpt(error.details ?? "", 200)}`;

/** Calls the bot's half of the service. */
export class BotClient implements Conversation<State, View> {
  readonly #reports: Reports;
  readonly #options: BotClientOptions;
  readonly #client: Client;
  readonly #encodeTurn: (view: View) => Buffer = createTurnEncoder();
  #open: ClientUnaryCall | undefined;
  #silentCalls: number = 0;

  constructor(reports: Reports, options: BotClientOptions) {
    this.#reports = reports;
    this.#options = options;
    this.#client = new Client(options.target, credentials.createInsecure(), {
      "grpc.enable_channelz": 0,
      "grpc.enable_http_proxy": 0,
      "grpc.enable_retries": 0,
      "grpc.service_config_disable_resolution": 1,
      "grpc.use_local_subchannel_pool": 1,
      "grpc.max_receive_message_length": options.maxReplyBytes,
      "grpc-node.max_session_memory": 8,
      // A bot opens its port only after it has joined.
      "grpc.initial_reconnect_backoff_ms": 10,
      "grpc.max_reconnect_backoff_ms": 100,
      "grpc.dns_min_time_between_resolutions_ms": 250,
    });
  }

  initBot({ view }: Pick<BotUpdate<State, View>, "view">): void {
    this.#call(
      SERVICE.InitialState,
      SERVICE.InitialState.requestSerialize(makeInitialState(view)),
      new Metadata({ waitForReady: true }),
      Infinity,
      (error) => {
        if (error) this.#reports.fail("protocol-error", `Its InitialState call failed with ${describe(error)}`);
        else {
          this.#options.onReady?.();
          this.#reports.ready();
        }
      },
    );
  }

  getMove({ view }: BotUpdate<State, View>, timeout: number): void {
    if (this.#silentCalls++ === MAX_SILENT_CALLS) {
      this.#reports.fail("protocol-error", `${MAX_SILENT_CALLS} Turn calls in a row timed out.`);
      return;
    }
    const [from, height] = [view.position, view.map.length];
    const deadline = this.#options.deadlines ? Date.now() + Math.ceil(timeout * 1000) + 1 : Infinity;
    this.#call(SERVICE.Turn, this.#encodeTurn(view), new Metadata(), deadline, (error, action) => {
      if (error?.code !== status.DEADLINE_EXCEEDED) this.#silentCalls = 0;
      if (error || !action) {
        this.#reports.giveUp(`The Turn call failed with ${error ? describe(error) : "no reply"}`);
        return;
      }
      this.#options.onAnswer?.(true);
      const command = parseAction(action, from, height);
      if (typeof command === "string") this.#reports.refuse(command);
      else this.#reports.answer(command);
    });
  }

  timedOut(): void {
    const call = this.#open;
    this.#open = undefined;
    call?.cancel();
  }

  tooLate(): void {
    this.#options.onAnswer?.(false);
  }

  /** The protocol has no last message. */
  gameOver(): "kill" {
    return "kill";
  }

  close(): void {
    this.timedOut();
    this.#client.close();
  }

  #call<Request, Response>(
    { path, responseDeserialize }: MethodDefinition<Request, Response>,
    message: Buffer,
    metadata: Metadata,
    deadline: number,
    done: (error: ServiceError | null, response?: Response) => void,
  ): void {
    let call: ClientUnaryCall;
    const settle = (error: ServiceError | null, response?: Response): void => {
      if (this.#open !== call) return;
      this.#open = undefined;
      done(error, response);
    };
    // The library records a stack for every call, which costs more than the message.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    try {
      call = this.#client.makeUnaryRequest(path, asItIs, responseDeserialize, message, metadata, { deadline }, settle);
    } finally {
      Error.stackTraceLimit = stackTraceLimit;
    }
    this.#open = call;
  }
}
