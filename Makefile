# DB=postgres or DB=mysql moves `run` to a kept local PostgreSQL or MariaDB server.
DB ?= sqlite
CORPUS ?= ../shared/corpus
TARGET := $(or $(CARGO_TARGET_DIR),target)

# One selection of packages and targets for every build, so that none repeats another's work.
BUILD := cargo build --locked --workspace
# Embeds bookshelf's files as a release build does, without compiling everything a second time.
EMBED := --config profile.dev.package.bookshelf.debug-assertions=false

.PHONY: run test lint fuzz conformance differential pod-comparison bench

run:
	$(BUILD) --bin bookshelf
ifneq ($(DB),sqlite)
	DATABASE_URL="$$($(TARGET)/debug/bookshelf db cluster $(DB))" && export DATABASE_URL && exec $(TARGET)/debug/bookshelf
else
	exec $(TARGET)/debug/bookshelf
endif

test:
	DB=sqlite cargo test --locked --workspace
	cargo test --locked --workspace $(EMBED) --test server embedded::
	@if command -v initdb >/dev/null || ls /usr/lib/postgresql/*/bin/initdb >/dev/null 2>&1 || echo "$$TEST_DATABASE_URL" | grep -q ^postgres; then \
		echo "bookshelf, on PostgreSQL"; \
		DB=postgres cargo test --locked --workspace --test bookshelf; \
	else \
		echo "SKIPPED: PostgreSQL is not installed, so bookshelf was not tested on it."; \
		[ -z "$$CI" ]; \
	fi
	@if command -v mariadb-install-db >/dev/null || echo "$$TEST_DATABASE_URL" | grep -Eq '^(mysql|mariadb)'; then \
		echo "bookshelf, on MariaDB"; \
		DB=mysql cargo test --locked --workspace --test bookshelf; \
	else \
		echo "SKIPPED: MariaDB is not installed, so bookshelf was not tested on it."; \
		[ -z "$$CI" ]; \
	fi

lint:
	cargo fmt --all --check
	cargo clippy --locked --workspace --all-targets -- -D warnings
	cargo clippy --locked --workspace $(EMBED) --test server -- -D warnings
	RUSTDOCFLAGS="-D warnings" cargo doc --locked --workspace --no-deps --lib

# Each test goes on for SECONDS. ONLY=pod runs those with that in their names, and SEED repeats a run.
# After a stack overflow or a hang, the input is in $(TARGET)/tmp/fuzz.
SECONDS ?= 10
fuzz:
	FUZZ_SECONDS=$(SECONDS) FUZZ_SEED=$(SEED) cargo test --locked --workspace --test parsers -- \
		--include-ignored --test-threads=1 $(ONLY)

conformance:
	$(BUILD) --bin oriel
	python3 scripts/conformance.py $(TARGET)/debug/oriel $(CORPUS)

# ONLY="pydantic ../my-site" judges some projects of the corpus, or any folder.
differential:
	$(BUILD) --bin oriel
	scripts/differential/tools.sh $(TARGET)/generators
	PATH="$(abspath $(TARGET))/generators/bin:$$PATH" PYTHONPATH=scripts python3 -m differential \
		--oriel $(TARGET)/debug/oriel --corpus $(CORPUS) --work $(TARGET)/differential $(ONLY)

# It needs Perl and its manual: on Debian, perl-doc.
pod-comparison:
	cargo build --locked --release -p oriel-pod --example render
	python3 scripts/pod_comparison.py $(TARGET)/release/examples/render

# ONLY="pages mail" runs some. It needs Linux, two cores, wrk, Hugo, PostgreSQL and MariaDB.
bench:
	cd bench && python3 -m driver --corpus $(abspath $(CORPUS)) --chart target/performance.svg $(ONLY)
