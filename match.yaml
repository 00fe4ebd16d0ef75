# Play it with `npm start` or `sky run match.yaml`. Every key is in docs/match-file.md.
game: snake
bots:
  - greedy # bots/snake/greedy.py
  - strangler # bots/snake/strangler.js
