#!/usr/bin/env bash
# Runs a server in a process group of its own, prints its id, and stops it when standard input closes.
# That happens however the parent ends, even by kill -9.
# Arguments: the log file, the signal that stops the server cleanly, the command.
log=$1 signal=$2
shift 2
set -m
exec 3<&0 2>/dev/null
"$@" >>"$log" 2>&1 </dev/null 3<&- &
server=$!
(
  read -r _ <&3
  kill "-$signal" "$server"
  sleep 30
  kill -KILL -- "-$server"
) >/dev/null &
watcher=$!
set +m
trap '' INT TERM HUP PIPE
echo "$server"
wait "$server"
status=$?
kill -KILL -- "-$watcher" "-$server"
wait
exit "$status"
