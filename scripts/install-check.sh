#!/usr/bin/env bash
# Installs `oriel` outside the checkout, as a stranger would, and builds applications with it.
#
#   scripts/install-check.sh          from `cargo package` output, then from a git URL (HEAD)
#   scripts/install-check.sh ORIEL    only the applications, with a program that is already built
#
# Everything compiles into one folder: INSTALL_CHECK_TARGET, else install-check in the target folder.
set -euo pipefail

checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
server=
trap '[ -z "$server" ] || kill "$server"; rm -rf "$scratch"' EXIT

export CARGO_TARGET_DIR=${INSTALL_CHECK_TARGET:-${CARGO_TARGET_DIR:-$checkout/target}/install-check}
export CARGO_PROFILE_DEV_DEBUG=false CARGO_INCREMENTAL=0
unset ORIEL_ENV DATABASE_URL SMTP_URL BASE_URL HOST

step() { printf '\n-- %s (at %d s)\n' "$1" "$SECONDS"; }
fail() { echo "install-check: $1" >&2 && exit 1; }

# at_most N: the package here pulls no more than N crates, itself not counted.
at_most() {
  local crates
  crates=$(cargo tree --quiet -e normal,build --prefix none | tail -n +2 | cut -d' ' -f1,2 | sort -u | wc -l)
  echo "$crates crates"
  ((crates <= $1)) || fail "$(basename "$PWD") pulls $crates crates, more than $1"
}

# proves PATH TEXT: the package here is tidy, passes its tests, and serves TEXT at PATH, both with
# its files embedded, as in a release build, and from its folder.
proves() {
  local name=${PWD##*/} source=$PWD
  local program=$CARGO_TARGET_DIR/debug/$name
  cargo fmt --check
  cargo test --quiet

  cargo build --quiet --config "profile.dev.package.$name.debug-assertions=false"
  cd "$(mktemp -d "$scratch/empty.XXXX")"
  mv "$source" "$source.away"
  serves "$program" "$@"
  mv "$source.away" "$source" && cd "$source"

  # The libraries come from the build, so that they are not all checked a second time.
  RUSTC_WORKSPACE_WRAPPER=$(rustup which clippy-driver 2>/dev/null || command -v clippy-driver) \
    CLIPPY_ARGS=-Dwarnings cargo build --quiet --all-targets
  serves "$program" "$@"
}

# serves PROGRAM PATH TEXT
serves() {
  local program=$1 log=$scratch/server.log address=
  shift
  : >"$log"
  PORT=0 "$program" 2>"$log" &
  server=$!
  for _ in $(seq 600); do
    address=$(grep -o 'http://127.0.0.1:[0-9]*' "$log" | head -n 1) && break
    kill -0 "$server" 2>/dev/null || break
    sleep 0.1
  done
  [ -n "$address" ] || fail "the application did not start: $(cat "$log")"
  curl --silent --show-error --fail --noproxy '*' --output "$scratch/page" "$address$1"
  grep -qF "$2" "$scratch/page" || fail "$1 lacks \"$2\""
  if [ -d src/accounts ]; then
    python3 "$checkout/scripts/sign_in_check.py" "$address"
  fi
  kill "$server"
  wait "$server"
  server=
}

# new ORIEL ORIGIN ARGUMENTS…: enters a new application, which has ORIGIN in its Cargo.toml.
new() {
  cd "$(mktemp -d "$scratch/apps.XXXX")" && "$1" new "${@:3}" && cd "$3"
  grep -qF "$2" Cargo.toml || fail "Cargo.toml does not point to $2"
}

# full ORIEL ORIGIN: all that the generators make works together.
full() {
  local oriel=$1
  step "A full application"
  new "$@" shop
  at_most 442
  local fields=(title:string blurb:text:optional contact:email site:url:optional order:integer
    price:float:optional in_stock:boolean published:date)
  "$oriel" generate scaffold book "${fields[@]}"
  "$oriel" generate scaffold BookReviews "${fields[@]}" --view html
  "$oriel" generate job send_report
  "$oriel" generate auth
  "$oriel" generate scaffold maker active:boolean
  fields=(type price:decimal cost:decimal:optional in:datetime true:datetime:optional maker:references
    book:references:optional manual:file ref:file:optional photo:image logo:image:optional)
  "$oriel" generate scaffold product "${fields[@]}"
  "$oriel" generate scaffold job "${fields[@]}" product:references user:references --view html
  "$oriel" generate scaffold post stars:integer:optional --view html
  "$oriel" generate controller pages index about
  "$oriel" generate controller admin/reports index --view html
  for view in tera html dom markdown; do
    "$oriel" generate template "samples/in_$view" --view "$view"
  done
  for kind in tera html dom markdown feed mail json custom; do
    "$oriel" generate view "own_$kind" "$kind"
  done
  "$oriel" generate mailer welcome
  "$oriel" generate mailer password_reset
  "$oriel" generate migration add_isbn_to_books
  proves /books "No books yet."
  local shop=$CARGO_TARGET_DIR/debug/shop blank=(migrations/*_add_isbn_to_books.sql)
  ! "$shop" check || fail "a blank migration passes the check"
  echo "ALTER TABLE books ADD isbn TEXT;" >>"${blank[0]}"
  "$shop" db migrate | grep add_isbn_to_books || fail "a migration that is filled in is not applied"
  "$shop" check
}

# minimal ORIEL ORIGIN
minimal() {
  local oriel=$1
  step "A minimal application"
  new "$@" tiny --minimal
  "$oriel" generate controller pages about
  "$oriel" generate template row
  proves / "Welcome to Tiny"
  "$CARGO_TARGET_DIR/debug/tiny" check
  at_most 160
}

if (($#)); then
  installed=("$(realpath "$1")" "oriel = ")
  full "${installed[@]}"
  minimal "${installed[@]}"
  step "Passed"
  exit
fi

step "Installing from packages"
mkdir "$scratch/packages"
cd "$checkout"
rm -f "$CARGO_TARGET_DIR"/package/*.crate
cargo package --quiet --workspace --locked --no-verify --allow-dirty
for package in "$CARGO_TARGET_DIR"/package/*.crate; do
  tar -xmzf "$package" -C "$scratch/packages"
done
# Until the packages are in a registry, they find each other through patches.
patches=()
for folder in "$scratch"/packages/oriel-*; do
  name=$(basename "${folder%-*}")
  patches+=(--config "patch.crates-io.$name.path='$folder'")
done
cd "$scratch"
cargo install --quiet --debug --locked --root from-packages --path packages/oriel-cli-* "${patches[@]}"
installed=("$scratch/from-packages/bin/oriel" "$(realpath "$scratch")/packages/oriel-view-")
full "${installed[@]}"
minimal "${installed[@]}"

step "The tutorial"
python3 "$checkout/scripts/tutorial.py" "$scratch/from-packages/bin/oriel"

step "Installing from git"
cd "$scratch"
git init --quiet --bare oriel.git
git -C oriel.git fetch --quiet --update-shallow "$checkout" HEAD:refs/heads/main
git -C oriel.git symbolic-ref HEAD refs/heads/main
# Cargo would take what an earlier run built from another revision for this one's.
rm -rf "$CARGO_TARGET_DIR"/debug/.fingerprint/oriel-*
cargo install --quiet --debug --locked --root from-git --git "file://$scratch/oriel.git" oriel-cli
installed=("$scratch/from-git/bin/oriel" "rev = \"$(git -C oriel.git rev-parse HEAD)\"")
minimal "${installed[@]}"
# The same code has been built from packages, so here it need only be found.
new "${installed[@]}" shop
at_most 442

step "Passed"
