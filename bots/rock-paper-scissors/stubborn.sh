#!/bin/bash
# Always shows rock. This is the minimum that the protocol requires of a bot.
while read -r line; do
    if [[ $line == *'"call":"init_bot"'* ]]; then
        echo OK
    elif [[ $line =~ \"call\":\"get_move\".*\"turn\":([0-9]+) ]]; then
        echo "{\"turn\":${BASH_REMATCH[1]},\"move\":\"rock\"}"
    fi
done
