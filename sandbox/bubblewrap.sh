#!/usr/bin/env bash
# Hands a bot's isolation to bubblewrap 0.7 or later:  sandbox: { wrapper: [bubblewrap.sh] }
# docs/sandbox.md describes the variables that Sky sets, and which promises remain.
set -eu

if ! bwrap=$(command -v bwrap); then
  echo "bubblewrap is not installed (on Debian or Ubuntu: sudo apt-get install bubblewrap)" >&2
  exit 127
fi

# No --new-session: there is no terminal to give up, and Sky suspends a bot by its process group.
options=(--unshare-all --die-with-parent --cap-drop ALL --proc /proc --dev /dev)
options+=(--size "$SKY_SANDBOX_SCRATCH_BYTES" --tmpfs /tmp)

while IFS= read -r path && IFS= read -r target; do
  options+=(--symlink "$target" "$path")
done <<<"$SKY_SANDBOX_LINKS"
while IFS= read -r path; do
  [ -z "$path" ] || options+=(--ro-bind-try "$path" "$path")
done <<<"$SKY_SANDBOX_READ"
while IFS= read -r path; do
  [ -z "$path" ] || options+=(--bind "$path" "$path")
done <<<"$SKY_SANDBOX_WRITE"

# Sky serves a network protocol on the machine's loopback, so such a bot shares the machine's network.
[ -z "$SKY_SANDBOX_NETWORK" ] || options+=(--share-net --ro-bind-try /etc/hosts /etc/hosts)

[ "$PWD" != "$TMPDIR" ] || cd /tmp
export JAVA_TOOL_OPTIONS="${JAVA_TOOL_OPTIONS/"$TMPDIR"//tmp}" HOME=/tmp TMPDIR=/tmp
unset OLDPWD "${!SKY_SANDBOX_@}"
exec "$bwrap" "${options[@]}" --remount-ro /proc --remount-ro /dev --remount-ro / --chdir "$PWD" -- "$@"
