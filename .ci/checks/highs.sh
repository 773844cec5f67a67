# Solves exported programs with HiGHS, and compares each optimum with that of `plan --method exact`.
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

agrees() {
  local deadline=$1 rate=$2 limits=$3
  cat > "$folder/network.yaml" <<YAML
{capacity: 100, $limits, links: [[a, b], [b, c], [c, d]], flows: [
  {name: out, from: a, to: c, rate: $rate, deadline: $deadline},
  {name: back, from: ${4:-c}, to: a, rate: 1, deadline: $deadline}]}
YAML
  "$PTSS" export "$folder/network.yaml" --to lp -o "$folder/program.lp" 2>/dev/null
  "$PTSS" plan "$folder/network.yaml" --method exact --json > "$folder/plan.json"
  python3 - "$folder" "$limits" <<'PYTHON'
import json, math, sys
import highspy

folder, limits = sys.argv[1:]
plan = json.load(open(f"{folder}/plan.json"))
highs = highspy.Highs()
highs.setOptionValue("output_flag", False)
highs.setOptionValue("mip_rel_gap", 1e-6)
assert highs.readModel(f"{folder}/program.lp") == highspy.HighsStatus.kOk
highs.run()
ours, theirs = plan["total_slice_width"]["value"], highs.getObjectiveValue()
print(f"{limits}: ptss {ours:g}, HiGHS {theirs:g}")
assert plan["exact"]["status"] == "optimal" and highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
assert math.isclose(ours, theirs, rel_tol=1e-5)
PYTHON
}

agrees 6 9 "max_frame: 8"
agrees 8 9 "frame: 7"
agrees 8 8.3 "max_frame: 7, whole_packets: true"
agrees 9 9 "max_frame: 6, interference: none, channels: 2" d
