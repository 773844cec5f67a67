# Validates the examples against the JSON Schema with an independent validator.
"$PTSS" schema | python3 -c '
import glob, json, sys, jsonschema, yaml
schema = json.load(sys.stdin)
for path in sorted(glob.glob("configs/*.yaml")):
    jsonschema.validate(yaml.safe_load(open(path, encoding="utf-8")), schema)
    print(path, "is valid")
'
