# shellcheck shell=bash
# What the scripts share: the Debian packages that each needs, and the build.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

build_packages=(g++ cmake ninja-build libfmt-dev libcli11-dev nlohmann-json3-dev robin-map-dev
  libunistring-dev)
# The runtime in the report is WebAssembly. takin builds without these, but then has no Try it.
build_packages+=(clang lld wasi-libc libc++-14-dev-wasm32 libclang-rt-14-dev-wasm32)
test_packages=("${build_packages[@]}" libgtest-dev libgmock-dev bison byacc flex libreadline-dev bsdutils
  chromium graphviz nodejs python3 time)
sanitize_packages=("${test_packages[@]}" libclang-rt-dev llvm)
newer_tidy=$root/build-lint/llvm/bin/clang-tidy

as_root() {
  local command=(env DEBIAN_FRONTEND=noninteractive "$@")
  ((EUID == 0)) || command=(sudo "${command[@]}")
  "${command[@]}"
}

# Installs those of the named packages that are missing. Other systems are left to their owners.
install_packages() {
  command -v dpkg-query > /dev/null || return 0
  local missing=() package
  for package in "$@"; do
    [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2> /dev/null) == installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  echo "Installing ${missing[*]}" >&2
  {
    as_root apt-get update -qq
    as_root apt-get install -y -qq --no-install-recommends "${missing[@]}"
  } >&2 < /dev/null
}

# Puts their .deb files in the current folder.
download_packages() {
  echo "Downloading $*" >&2
  apt-get download -qq "$@" 2> /dev/null && return
  quietly as_root apt-get update -qq
  quietly apt-get download -qq "$@"
}

install_linters() {
  install_packages "${test_packages[@]}" clang-format clang-tidy shellcheck eslint node-typescript tidy \
    flake8 mypy lua-check openjdk-17-jdk-headless
  # This clang-tidy skips system headers, and so takes half as long as Debian's.
  if command -v micromamba > /dev/null && [[ ! -x $newer_tidy ]]; then
    quietly micromamba create --yes --prefix "${newer_tidy%/bin/*}" --override-channels \
      --channel conda-forge clang-tools=22.1 clang-22 || echo "Using Debian's clang-tidy" >&2
  fi
}

# Runs a command, and shows its output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1 < /dev/null) || {
    echo "$output" >&2
    return 1
  }
}

# Configures build/ with the tests and benchmarks in it. Warnings are errors where CI is set.
configure_with_tests() {
  install_packages "${test_packages[@]}"
  quietly cmake -S "$root" --preset release -DTAKIN_BUILD_TESTS=ON -DTAKIN_WERROR="${CI:+ON}"
}

# Builds build/takin, unless it is up to date.
build_takin() {
  install_packages "${build_packages[@]}"
  [[ -f $root/build/build.ninja ]] || quietly cmake -S "$root" --preset release
  [[ -x $root/build/takin ]] || echo "Building takin, which takes about two minutes" >&2
  quietly cmake --build "$root/build" --target takin --parallel "$(nproc)"
}

# build_sanitized FOLDER FLAGS TARGET...: the sanitize preset, with more FLAGS for the compiler.
build_sanitized() {
  install_packages "${sanitize_packages[@]}"
  build_takin # It generates the parsers to fuzz.
  quietly cmake -S "$root" --preset sanitize -B "$1" -DCMAKE_C_FLAGS="$2" -DCMAKE_CXX_FLAGS="$2"
  cmake --build "$1" --parallel "$(nproc)" --target "${@:3}"
  # Recording long stacks for each allocation would take a fifth of the time.
  export ASAN_OPTIONS=malloc_context_size=4 UBSAN_OPTIONS=print_stacktrace=1
}
