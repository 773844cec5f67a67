# Imports operators' real files, reads each result with PyYAML, and holds it to counts that were made independently.
[ -d "$SHARED/imports" ] || { echo "skipped: there are no reference imports"; exit "$SKIPPED"; }

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Compares the nodes and pairs of nodes, then plans a flow and has the independent checker replay it.
imports() {
  local file=$1 nodes=$2 pairs=$3; shift 3
  printf '%s %s: ' "$file" "$*"
  "$PTSS" import "$SHARED/imports/$file" -o "$work/network.yaml" "$@" 2>"$work/report" || { cat "$work/report"; exit 1; }
  python3 - "$work/network.yaml" "$nodes" "$pairs" <<'PYTHON'
import sys, yaml
text = open(sys.argv[1], encoding="utf-8").read()
links = [link if isinstance(link, list) else [link["from"], link["to"]] for link in yaml.safe_load(text)["links"]]
names = {end for link in links for end in link}
found = [len(names), len({frozenset(link) for link in links})]
assert found == [int(count) for count in sys.argv[2:]], found
assert all(isinstance(name, str) for name in names) and "@" not in text
PYTHON
  sed 's/^# flows:/flows:/; s/^#   - {name: first/  - {name: first/' "$work/network.yaml" >"$work/flows.yaml"
  "$PTSS" plan "$work/flows.yaml" --first --json >"$work/plan.json"
  # The checker reads no units.
  if grep -q '^slot:' "$work/flows.yaml"; then
    "$PTSS" check "$work/flows.yaml" "$work/plan.json" | sed -n 1p
  else
    python3 "$SHARED/tools/check_plan.py" "$work/flows.yaml" "$work/plan.json"
  fi
}

imports rome.netjson.json 146 190
imports firenze.netjson.json 8 10
imports leipzig.meshviewer.json 157 295
imports leipzig.meshviewer.json 87 198 --largest-island
imports aachen.nodelink.json 1770 2083
imports small.batadv.json 5 4
imports karen.graphml 25 28
imports olsr.dot 15 31
imports nyc.csv 436 818
imports grenoble.k7.gz 50 243
imports ring8.tsnkit-topology.csv 16 16 --flows "$SHARED/imports/ring8.tsnkit-streams.csv"
