#!/usr/bin/env bash
# The reference prior for springs that are measured at 1 s and 1.7 s. It uses the times of the measurements and not their
# values. Prints the priors, each with its `information` in nats, and then the reference prior's spiky weights.
# Needs a running service; set API and KEY if it is not the one that ./run starts.
set -euo pipefail
cd "$(dirname "$0")/../.."
API=${API:-http://127.0.0.1:8080/api/v2} KEY=${KEY:-$(<data/admin.key)} id=reference-$$
call() { curl -sS --fail-with-body -w '\n' -H "Authorization: Bearer $KEY" "$API$1" "${@:2}"; }
post() { call "$1" -H "Content-Type: application/json" -d "$2"; }

post /populations "{\"id\": \"$id\", \"model\": \"spring\"}" >/dev/null
call "/populations/$id/imports" --data-binary @examples/reference-prior/springs.csv >/dev/null
post "/populations/$id/estimations" '{"methods": ["REFERENCE"], "nodes": {"strategy": "GRID", "count": 200}}' >/dev/null
until [[ $(call "/populations/$id/estimations") == *finishedAt* ]]; do sleep 0.5; done

priors=$(call "/populations/$id/priors")
echo "$priors"
call "/priors/$(grep -o '"id":"[^"]*"[^{}]*"method":"REFERENCE"' <<<"$priors" | cut -d'"' -f4)/nodes"
