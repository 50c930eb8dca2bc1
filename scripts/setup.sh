# shellcheck shell=bash
# What the launchers share: installing what is missing, and building. Source it with `root` set.
# All its output goes to standard error, and it leaves standard input alone.

say() { printf '%s\n' "$*" >&2; }

die() {
    say "$*"
    exit 2
}

# A requirement is a command, a header in <>, a pkg-config module in [], or a Debian package in {}.
have() {
    local name=${1:1:${#1}-2}
    case $1 in
    '<'*) printf '#include <%s>\n' "$name" |
        "${CC:-cc}" ${SIMDE_INCLUDE_DIR:+-I"$SIMDE_INCLUDE_DIR"} -M -x c - >/dev/null 2>&1 ;;
    '['*) pkg-config --exists "$name" 2>/dev/null ;;
    '{'*) [[ $(dpkg-query -W -f '${db:Status-Status}' "$name" 2>/dev/null) == installed ]] ;;
    *) command -v "$1" >/dev/null ;;
    esac
}

# Runs apt-get, with sudo where needed.
as_root_apt() {
    local sudo=()
    if ((EUID != 0)); then
        have sudo || die "That needs root, and there is no sudo. As root, run: apt-get $*"
        sudo=(sudo)
    fi
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=300 "$@" \
        </dev/null >&2
}

# need REQUIREMENT=PACKAGE...: installs the package of each requirement that is missing. The package
# may be left out where it has the requirement's name.
need() {
    local entry package missing=()
    for entry; do
        package=${entry#*=}
        have "${entry%%=*}" || missing+=("${package//[\{\}]/}")
    done
    ((${#missing[@]})) || return 0
    have apt-get || die "Please install these, which have their Debian names here: ${missing[*]}"
    say "Installing with apt: ${missing[*]}"
    # One stale source fails the update, and need not fail the installation.
    as_root_apt update -qq || true
    as_root_apt install -y -qq --no-install-recommends "${missing[@]}" ||
        die "Could not install: ${missing[*]}"
}

# need_cargo [fmt clippy]: a cargo that can read the peers' crates, with these subcommands.
need_cargo() {
    local least=1.85 version command
    # Debian 12's own is too old, and it has a newer one under another name.
    local -A packages=([cargo]=cargo [fmt]=rustfmt [clippy]=rust-clippy)
    if grep -qsx VERSION_CODENAME=bookworm /etc/os-release; then
        packages=([cargo]=cargo-web [fmt]=rustfmt-web [clippy]=rust-web-clippy)
    fi
    need "cargo=${packages[cargo]}"
    read -r _ version _ < <(cargo --version) || die "cargo is installed, but does not run."
    printf '%s\n' "$least" "$version" | sort -CV ||
        die "The peers need cargo $least or later, and this is $version. Get one with rustup, or on Debian 12 install cargo-web."
    for command; do
        need "cargo-$command=${packages[$command]}"
        cargo "$command" --version >/dev/null 2>&1 ||
            die "cargo $command does not run. With rustup: rustup component add rustfmt clippy"
    done
}

# shellcheck disable=SC2034 # for the scripts that source this
to_build=("${CC:-cc}=gcc" '<stdio.h>=libc6-dev' cmake ninja=ninja-build
    '<simde/simde-features.h>=libsimde-dev' '<zlib.h>=zlib1g-dev' '<zstd.h>=libzstd-dev'
    '<lzma.h>=liblzma-dev' '<bzlib.h>=libbz2-dev')

# Debian's Python, whose headers apt can install. It may not be the first on the PATH.
# shellcheck disable=SC2034
python=/usr/bin/python3 for_python=('{python3-dev}' '{python3-venv}')

# build PRESET [TARGET]: configures and builds in build/PRESET, one process at a time.
build() (
    local folder=${root:?}/build/$1
    mkdir -p "$folder"
    exec 9>"$folder/.lock" </dev/null >&2
    if have flock; then flock 9; fi
    # A folder that was configured for another checkout, as after a move, has to start afresh.
    if [[ ! -f $folder/build.ninja ]] ||
        ! grep -qxF "CMAKE_HOME_DIRECTORY:INTERNAL=$root" "$folder/CMakeCache.txt"; then
        rm -f "$folder/CMakeCache.txt"
        cmake -S "$root" --preset "$1" --log-level=WARNING \
            ${SIMDE_INCLUDE_DIR:+-DSIMDE_INCLUDE_DIR="$SIMDE_INCLUDE_DIR"} >/dev/null || exit
    fi
    cmake --build "$folder" ${2:+--target "$2"} | sed -u '/^ninja: no work to do/d; /Re-checking globbed directories/d'
    exit "${PIPESTATUS[0]}"
)

# need_runs FILE...: each must be the output of `bench/compare --format json`.
need_runs() {
    local file
    for file; do
        [[ -f $file && -r $file ]] || die "compare: cannot read '$file'"
        jq -e 'type == "array" and all(.suite and .cell and .kernel)' <"$file" >/dev/null 2>&1 ||
            die "compare: '$file' is not a run saved with --format json"
    done
}
