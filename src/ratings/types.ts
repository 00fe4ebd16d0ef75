// Plain JSON with no NaN or Infinity. This file holds types alone, so a browser page may use it.

/** How much stronger one bot is than another. A figure is null if the results are not enough to estimate it. */
export interface Estimate {
  score: number | null;
  elo: number | null;
  elo_error: number | null;
  /** Set if `elo_error` is null because the score is too one-sided: a bound that holds with 95% confidence. */
  elo_at_least: number | null;
  elo_at_most: number | null;
  /** Normalized Elo. */
  nelo: number | null;
  nelo_error: number | null;
  /** The likelihood of superiority. */
  los: number | null;
}

export interface SprtSettings {
  elo0: number;
  elo1: number;
  alpha: number;
  beta: number;
  model: "normalized" | "logistic";
}

export interface SprtState extends SprtSettings {
  pentanomial: number[];
  llr: number;
  lower: number;
  upper: number;
  verdict: "H0" | "H1" | null;
}
