export type SessionErrorCode =
  | "game_not_found"
  | "game_already_registered"
  | "invalid_game_name"
  | "invalid_options"
  | "too_many_sessions"
  | "game_session_not_found"
  | "user_already_joined"
  | "user_not_in_game"
  | "game_already_started"
  | "max_users_reached"
  | "min_users_not_met"
  | "bad_turn_order"
  | "invalid_turn";

/** A call that was refused, and so changed nothing. The message is the detail. */
export class SessionError extends Error {
  override readonly name: string = "SessionError";
  readonly code: SessionErrorCode;

  constructor(code: SessionErrorCode, detail: string) {
    super(detail);
    this.code = code;
  }
}
