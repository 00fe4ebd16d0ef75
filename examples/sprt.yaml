# Is the first bot stronger than the second? Plays until it can tell: sky run examples/sprt.yaml
game: connect-four
bots: [minimax, random]
logs: ../logs
tournament:
  games: 2000 # the cap
  keep: faults
  # Tells "no better" from "50 normalized Elo better", and errs either way 1 time in 20.
  # For a small change to a bot, lower elo1: half the gap takes up to four times the games.
  sprt: { elo0: 0, elo1: 50, alpha: 0.05, beta: 0.05, model: normalized }
