# shellcheck shell=bash
# Finds the tools that the scripts need, and installs those that are missing.
# Sourced from the project's root. Works in the bash 3.2 of macOS.

WASM_TARGET=wasm32-unknown-unknown
OLDEST_RUST=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
OLDEST_NODE=20.19

# Makes the build fail rather than go without WebAssembly or the npm packages.
export DAYBOARD_REQUIRE_WASM=1

say() { printf '\n==> %s\n' "$*" >&2; }

fail() {
  printf '\nerror: %s\n' "$*" >&2
  exit 1
}

have() { command -v "$1" >/dev/null; }

# absolute PATH FOLDER   A relative PATH starts from FOLDER.
absolute() {
  if [[ $1 == /* ]]; then echo "$1"; else echo "$2/$1"; fi
}

sha256() {
  if have sha256sum; then sha256sum "$@"; else shasum --algorithm 256 "$@"; fi
}

# is_at_least VERSION OLDEST
is_at_least() {
  [[ -n $1 && $(printf '%s\n' "$1" "$2" | sort -t. -k1,1n -k2,2n | head -n 1) == "$2" ]]
}

as_root() {
  if [[ $(id -u) == 0 ]]; then "$@"; else sudo "$@"; fi
}

# apt_install WHAT ADVICE PACKAGE...   ADVICE is for systems without apt.
apt_install() {
  local what=$1 advice=$2
  shift 2
  have apt-get || fail "Dayboard needs $what. $advice, then run this again."
  [[ $(id -u) == 0 ]] || have sudo || fail "Dayboard needs $what. As root, run: apt-get install $*"
  say "Installing $what: $*"
  if [[ -z ${apt_lists_updated:-} ]]; then
    as_root apt-get update || say "Some package lists could not be updated; trying with those at hand"
    apt_lists_updated=yes
  fi
  # Debian's Rust packages conflict with each other, and nothing of the user's may go to make room.
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends --no-remove "$@" ||
    fail "apt could not install $what. $advice, then run this again."
}

need_c_compiler() {
  have cc || apt_install "a C compiler" "Install gcc or clang (on macOS: xcode-select --install)" build-essential
}

need_cpp_compiler() {
  have c++ || apt_install "a C++ compiler" "Install g++ or clang (on macOS: xcode-select --install)" build-essential
}

rust_is_recent() {
  have cargo && is_at_least "$(rustc --version 2>/dev/null | cut -d' ' -f2)" "$OLDEST_RUST"
}

need_rust() {
  # Debian's cargo in /usr/bin is for the WebAssembly half only, so rustup's must come first.
  local rustup_bin=${CARGO_HOME:-$HOME/.cargo}/bin
  if [[ -x $rustup_bin/rustup ]]; then
    PATH=$rustup_bin:$PATH
  fi
  rust_is_recent && return
  have rustup || fail "Dayboard needs Rust $OLDEST_RUST or later. Install it from https://rustup.rs, then run this again."
  export RUSTUP_TOOLCHAIN=$OLDEST_RUST.0
  rust_is_recent && return
  say "Installing Rust $RUSTUP_TOOLCHAIN with rustup"
  rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --no-self-update ||
    fail "rustup could not install Rust $RUSTUP_TOOLCHAIN; its reason is above."
}

# The two routes of server/build/wasm.rs.
have_wasm_compiler() {
  local libraries
  libraries=$(rustc --print sysroot)/lib/rustlib
  [[ -d $libraries/$WASM_TARGET ]] && return
  [[ -x /usr/bin/cargo && -x /usr/bin/rustc ]] &&
    [[ -d $(/usr/bin/rustc --print sysroot)/lib/rustlib/src/rust/library ]] &&
    compgen -G "$libraries/*/bin/rust-lld" >/dev/null
}

add_wasm_target() {
  have rustup || return
  say "Installing the WebAssembly target with rustup"
  # A firewall that drops packets would keep rustup waiting for many minutes.
  if have timeout; then
    timeout --foreground 90 rustup target add "$WASM_TARGET"
  else
    rustup target add "$WASM_TARGET"
  fi
}

need_wasm_compiler() {
  have_wasm_compiler && return
  add_wasm_target && return
  local advice="Install Rust with rustup and run \`rustup target add $WASM_TARGET\`"
  apt_install "a compiler for WebAssembly" "$advice" rustc-web cargo-web rust-web-src
  have_wasm_compiler || fail "Debian's compiler needs the linker of a rustup toolchain. $advice."
}

need_build_tools() {
  need_c_compiler
  need_rust
  need_wasm_compiler
  # The build installs the npm packages that it needs, if node_modules lacks them.
  need_node
}

need_rust_linters() {
  cargo fmt --version &>/dev/null && cargo clippy --version &>/dev/null && return
  have rustup || fail "Dayboard needs rustfmt and clippy. Install them from where you got Rust, then run this again."
  say "Installing rustfmt and clippy with rustup"
  rustup component add rustfmt clippy
}

# need_cargo_tool NAME VERSION   Unoptimised, since it then installs in about a minute.
need_cargo_tool() {
  local folder=${XDG_CACHE_HOME:-$HOME/.cache}/dayboard/$1-$2
  need_c_compiler
  need_rust
  PATH=$folder/bin:$PATH
  [[ -x $folder/bin/$1 ]] && return
  say "Installing $1 $2 into $folder"
  env -u CARGO_TARGET_DIR CARGO_PROFILE_DEV_DEBUG=false cargo install --locked --debug --root "$folder" "$1@$2"
}

node_is_recent() {
  is_at_least "$(node --version 2>/dev/null | tr -d v)" "$OLDEST_NODE"
}

need_node() {
  have npm || apt_install "Node.js and npm" "Install Node.js $OLDEST_NODE or later" nodejs npm
  node_is_recent && return
  # Debian 12 and Ubuntu 24.04 ship Node.js 18, whose npm can fetch a newer one.
  local folder=${XDG_CACHE_HOME:-$HOME/.cache}/dayboard/node
  if [[ ! -x $folder/node_modules/.bin/node ]]; then
    say "Installing Node.js 22 into $folder, since the system's is older than $OLDEST_NODE"
    npm install --prefix "$folder" --no-audit --no-fund node@22
  fi
  PATH=$folder/node_modules/.bin:$PATH
  node_is_recent || fail "Dayboard needs Node.js $OLDEST_NODE or later. Install it, then run this again."
}

need_node_packages() {
  need_node
  local installed=node_modules/.installed-lock.json
  cmp -s package-lock.json "$installed" && return
  say "Installing the npm packages into node_modules"
  npm ci --include=dev --no-audit --no-fund
  cp package-lock.json "$installed"
}

# need_packages_in FOLDER   For a folder with a lock file of its own.
need_packages_in() {
  need_node
  local installed=$1/node_modules/.installed-lock.json
  cmp -s "$1/package-lock.json" "$installed" && return
  say "Installing the npm packages into $1/node_modules"
  npm ci --prefix "$1" --include=dev --ignore-scripts --no-audit --no-fund
  cp "$1/package-lock.json" "$installed"
}

# They have their own packages, since pcf-scripts needs older TypeScript and esbuild than the editor.
need_power_apps_packages() { need_packages_in integrations/power-apps; }

need_bench_packages() { need_packages_in end2end/bench; }

need_openssl() {
  have openssl || apt_install "OpenSSL, to make test certificates" "Install OpenSSL 3" openssl
}

# Installing the package would start a service on port 80, so it is only unpacked.
unpack_nginx() (
  mkdir -p "$1" && cd "$1" || exit
  apt-get download nginx || { as_root apt-get update && apt-get download nginx; } || exit
  dpkg-deb --extract nginx_*.deb . && rm nginx_*.deb
)

need_nginx() {
  local folder=${XDG_CACHE_HOME:-$HOME/.cache}/dayboard/nginx
  PATH=$PATH:/usr/sbin:$folder/usr/sbin
  have nginx && return
  if have apt-get; then
    say "Unpacking apt's nginx into $folder"
    unpack_nginx "$folder" || true
  fi
  nginx -v &>/dev/null || fail "Dayboard's tests need nginx. Install it, then run this again."
}

need_browser() {
  node --input-type=module --eval '(await import("./end2end/support/chromium.js")).findChromium()' 2>/dev/null ||
    apt_install "Chromium" "Install Chromium or Chrome, or set DAYBOARD_CHROMIUM to its path" chromium
  if [[ $(uname) == Linux && -z $(fc-list 2>/dev/null) ]]; then
    apt_install "a font" "Install fontconfig and any font" fontconfig fonts-dejavu-core
  fi
}

# Cargo's settings and CARGO_TARGET_DIR can both move the target folder.
target_folder() {
  cargo metadata --no-deps --format-version 1 | sed 's|.*"target_directory":"\([^"]*\)".*|\1|'
}

debug_binary() { echo "$(target_folder)/debug/dayboard"; }

# build_release [PROFILE]
build_release() {
  need_build_tools
  say "Building Dayboard for release. The first time takes over ten minutes"
  cargo build --profile "${1:-release}" --locked
}
