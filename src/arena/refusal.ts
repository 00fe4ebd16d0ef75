export type RefusalCode =
  | "bot_not_found"
  | "deadline_passed"
  | "final_running"
  | "frozen"
  | "game_not_found"
  | "invalid_name"
  | "last_admin"
  | "name_taken"
  | "no_free_slot"
  | "not_open"
  | "too_few_bots"
  | "too_large"
  | "too_many_requests"
  | "user_not_found"
  | "version_not_ok"
  | "weak_password";

/** A request that the arena's rules do not allow. The message is for the person who made it. */
export class Refusal extends Error {
  override readonly name: string = "Refusal";
  readonly code: RefusalCode;

  constructor(code: RefusalCode, message: string) {
    super(message);
    this.code = code;
  }
}
