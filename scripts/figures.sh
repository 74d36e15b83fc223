#!/bin/sh
# Regenerates docs/figures. It builds the command, and keeps its Python packages under target/.
set -eu
cd "$(dirname "$0")/.."
target=${CARGO_TARGET_DIR:-target}
cargo build --release
python3 -m venv "$target/venv"
"$target/venv/bin/pip" install -q -r scripts/requirements.txt
"$target/venv/bin/python" scripts/figures.py "$target/release/posetgen"
