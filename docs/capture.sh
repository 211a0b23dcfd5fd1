#!/usr/bin/env bash
# Replaces the README's capture with the explorer's real first screen. It needs tmux.
set -euo pipefail
cd "$(dirname "$0")/.."
cargo build --release --locked

pane() { LC_ALL=C.UTF-8 tmux -u -L "acsa-capture-$$" -f /dev/null "$@"; }
pane new-session -d -x 80 -y 24 target/release/acsa \; set status off \; resize-window -x 80 -y 24
trap 'pane kill-server' EXIT
for _ in $(seq 100); do
    screen=$(pane capture-pane -p)
    if [[ $screen == *"converged: local minimum"*"q quit"* ]]; then
        readme=$(SCREEN=$screen awk '
            /^```$/ { inside = 0 }
            !inside { print }
            /^```text$/ { inside = 1; print ENVIRON["SCREEN"] }' README.md)
        printf '%s\n' "$readme" > README.md
        exit
    fi
    sleep 0.1
done
echo "the explorer did not finish its run" >&2
exit 1
