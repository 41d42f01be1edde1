#!/usr/bin/env bash
# Runs ruff on the Python files, and mypy on those that are not tests. The first release's are exempt.
set -euo pipefail
cd "$(dirname "$0")/.."

mapfile -t files < <(git diff --name-only --no-renames --diff-filter=A 024b142 -- '*.py')
mapfile -t sources < <(printf '%s\n' "${files[@]}" | grep -v /tests/)
ruff check --no-cache "${files[@]}"
ruff format --no-cache --check "${files[@]}"
mypy --strict --follow-imports=silent --cache-dir=/dev/null "${sources[@]}"
