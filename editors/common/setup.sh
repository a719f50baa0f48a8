# What the editors' scripts share. Source it before changing directory.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
downloads=$root/target/editors
mkdir -p "$downloads"

# Installs Debian packages, unless the command that they are wanted for is there already.
need() {
  local command=$1 sudo=
  shift
  command -v "$command" >/dev/null && return
  if ! command -v apt-get >/dev/null; then
    echo "This test needs \`$command\` on the PATH." >&2
    exit 1
  fi
  [ "$(id -u)" = 0 ] || sudo=sudo
  $sudo apt-get update -qq
  $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

# Sets $NOMINAL to the server under test: the one that it names, or else a release build.
need_server() {
  if [ -z "${NOMINAL:-}" ]; then
    (cd "$root" && cargo build --release --bin nominal --target-dir target)
    NOMINAL=$root/target/release/nominal
  fi
  NOMINAL=$(realpath "$(command -v "$NOMINAL" || echo "$NOMINAL")")
  export NOMINAL
}

# Sets $CHROMIUM, unless it names a browser already.
need_chromium() {
  [ -n "${CHROMIUM:-}" ] || need chromium chromium fonts-dejavu-core
  export CHROMIUM=${CHROMIUM:-$(command -v chromium)}
}

# Installs the npm packages of all the editors.
need_packages() {
  (cd "$root/editors" && npm ci --loglevel=error --no-audit --no-fund)
}
