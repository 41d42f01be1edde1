#!/usr/bin/env bash
# Builds each release's bookshelf, unchanged, against today's crates, and runs its own tests.
#
# It is a workspace of its own with the release's version requirements, as a user's program is. It
# compiles into INSTALL_CHECK_TARGET, else install-check in the target folder.
set -euo pipefail

releases=(024b142)

checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export CARGO_TARGET_DIR=${INSTALL_CHECK_TARGET:-${CARGO_TARGET_DIR:-$checkout/target}/install-check}

for release in "${releases[@]}"; do
  if ! git -C "$checkout" cat-file -e "$release^{commit}" 2>/dev/null; then
    echo "release-check: this clone lacks the release $release; run \`git fetch --unshallow\`" >&2
    exit 1
  fi
  mkdir "$scratch/$release" && cd "$scratch/$release"
  git -C "$checkout" archive "$release" Cargo.toml app content docs templates tests/server | tar -xm
  sed -i -e 's|^members = .*|members = ["app"]|' \
    -e "s|version = \"=[^\"]*\", path = \"crates/|path = \"$checkout/crates/|" Cargo.toml
  cp "$checkout/Cargo.lock" .
  echo "bookshelf $release, on SQLite"
  DB=sqlite cargo test --quiet
  echo "bookshelf $release, on PostgreSQL"
  DB=postgres cargo test --quiet --test bookshelf
done
