# Compiles the export for Contiki-NG against stand-in headers, and runs it on a stand-in stack.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

for header in contiki lib/random net/linkaddr net/mac/tsch/tsch net/netstack net/nullnet/nullnet \
  net/packetbuf sys/critical; do
  mkdir -p "$(dirname "$work/include/$header")"
  echo '#include "stand-in.h"' > "$work/include/$header.h"
done

keeps_its_plan() {
  local verb=$1 network=$2 export
  export=$work/$(basename "$network" .yaml)
  "$PTSS" "$verb" "$network" --json > "$work/plan.json"
  "$PTSS" export "$network" --plan "$work/plan.json" --to contiki -o "$export" 2>/dev/null
  cc -std=c99 -O1 -Wall -Wextra -Wpedantic -Wshadow -Werror -shared -fPIC \
    -I "$export" -I "$work/include" -I .ci/contiki "$export"/*.c .ci/contiki/stand-in.c -o "$export/mote.so"
  python3 .ci/contiki/air.py "$export" "$export/mote.so" | python3 .ci/contiki/judge.py "$work/plan.json"
}

keeps_its_plan check .ci/contiki/network.yaml
keeps_its_plan check .ci/contiki/no-spare-cells.yaml
