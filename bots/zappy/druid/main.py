"""A Zappy team that wins: it feeds, gathers, forks, meets by broadcast and levels up together.

With no arguments it speaks the sky protocol. Against any Zappy server:

    python3 main.py -p PORT -n TEAM [-h HOST]
"""
import sys

import over_sky
import over_tcp

if len(sys.argv) > 1:
    sys.exit(over_tcp.play(sys.argv[1:]))
over_sky.play()
