# Ranks the bundled snake bots.
game: snake
bots: [strangler, greedy, random]
logs: ../logs
tournament:
  format: round-robin # or gauntlet, swiss, knockout, double-knockout
  games: 10 # for each pairing: 5 seeds, each played from both sides
  keep: all # or faults, none
