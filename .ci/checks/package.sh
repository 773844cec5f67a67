# Installs from the package that `cargo package` builds, and runs the main job in an empty folder.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
target=$(dirname "$(dirname "$PTSS")")

cargo package --locked --no-verify --allow-dirty --quiet
tar -xzf "$target"/package/ptss-*.crate -C "$work"
cargo install --locked --quiet --path "$work"/ptss-* --root "$work/root" --target-dir "$target"

mkdir "$work/empty"
cd "$work/empty"
"$work/root/bin/ptss" init
"$work/root/bin/ptss" network.yaml | grep '^GUARANTEED'
"$work/root/bin/ptss" | grep '^GUARANTEED'
