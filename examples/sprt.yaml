# Is the first bot stronger than the second? Plays until it can tell.
game: connect-four
bots: [minimax, random]
logs: ../logs
tournament:
  games: 2000 # the maximum
  keep: faults
  # Decides between "no better" and "50 normalized Elo better", with a 5% error rate in each direction.
  # For a small change to a bot, lower elo1: halving the gap takes up to four times as many games.
  sprt: { elo0: 0, elo1: 50, alpha: 0.05, beta: 0.05, model: normalized }
