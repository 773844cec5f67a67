# Plans the reference networks, and passes each plan through the independent checker.
[ -d "$SHARED/networks" ] || { echo "skipped: there are no reference networks"; exit "$SKIPPED"; }

holds() {
  local network=$1; shift
  printf '%s %s: ' "$(basename "$network")" "$*"
  "$PTSS" plan "$network" --json "$@" | python3 "$SHARED/tools/check_plan.py" "$network" -
}

for network in "$SHARED"/networks/*-easy.yaml; do
  holds "$network" --method ptss
  holds "$network" --method ptss-gm --fill
done

for network in "$SHARED"/{networks,bursty,packets,routed}/*.yaml; do
  holds "$network" --first
  holds "$network"
done
