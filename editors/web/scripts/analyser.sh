#!/usr/bin/env bash
# Compiles the analysis to WebAssembly, and writes it with its JavaScript to editors/web/generated.
set -euo pipefail
cd "$(dirname "$0")/../../.."

target=wasm32-unknown-unknown
.ci/rust-with $target cargo build --locked --package nominal-analyser --profile web --target $target --target-dir target
cargo run --locked --manifest-path editors/web/bindgen/Cargo.toml --target-dir target/bindgen -- \
  target/$target/web/nominal_analyser.wasm editors/web/generated
