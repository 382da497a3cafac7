# Each target first installs the Debian packages that it lacks, and says so.

BUILD_PACKAGES := build-essential cmake libclang-dev
TOOL_PACKAGES := python3-venv nauty time
TEST_PACKAGES := cadical minisat chromium graphviz poppler-utils lmodern \
	texlive-latex-base texlive-latex-recommended texlive-pictures
TOOLS := $(CURDIR)/target/test-tools
VERIPB_VERSION := 3.0.2
VERIPB := $(TOOLS)/veripb-$(VERIPB_VERSION)/bin/veripb

.PHONY: run build test test-long lint bench bench-engines build-packages tools

run: build
	target/release/zf solve data/ieee118.edg

build: build-packages
	cargo build --locked --release

# Everything here uses the dev profile, so that HiGHS and CaDiCaL are compiled once.
test: tools $(VERIPB)
	@scripts/system-packages.sh $(TEST_PACKAGES)
	ZF_PYTHON=$(TOOLS)/bin/python ZF_VERIPB=$(VERIPB) \
		cargo test --locked --workspace --no-fail-fast
	ZF_PROFILE=dev scripts/test-python.sh
	cargo test --locked --no-default-features --no-fail-fast --lib --test solve -- \
		--skip certificate:: --skip wavefront:: --skip engines::tests::

test-long: tools
	cargo test --locked --release --lib --test solve -- --ignored

lint: tools
	cargo fmt --all --check
	cargo clippy --locked --workspace --all-targets -- -D warnings
	cargo clippy --locked --no-default-features --all-targets -- -D warnings
	RUSTDOCFLAGS='-D warnings' cargo doc --locked --workspace --no-deps
	@# The fuzz targets are a workspace of their own, which gets the same versions in this way.
	cp Cargo.lock fuzz/Cargo.lock
	CARGO_PROFILE_DEV_DEBUG=false cargo check --manifest-path fuzz/Cargo.toml --target-dir target
	$(TOOLS)/bin/ruff format --check .
	$(TOOLS)/bin/ruff check .
	$(TOOLS)/bin/mypy --cache-dir target/mypy benches data scripts
	$(TOOLS)/bin/python scripts/licences.py

bench: build tools
	$(TOOLS)/bin/python benches/suite.py $(BENCH)

bench-engines: build tools
	$(TOOLS)/bin/python benches/engines.py $(BENCH)

build-packages:
	@scripts/system-packages.sh $(BUILD_PACKAGES)

tools: build-packages
	@scripts/system-packages.sh $(TOOL_PACKAGES)
	@$(MAKE) --no-print-directory $(TOOLS)/installed

$(TOOLS)/installed: tests/requirements.txt python/requirements.txt
	python3 -m venv $(TOOLS)
	$(TOOLS)/bin/pip install --quiet --requirement tests/requirements.txt
	touch $@

# A second opinion on the exported proofs. They are small, so it is not worth optimising.
$(VERIPB): | tools
	CARGO_PROFILE_DEV_DEBUG=false cargo install --quiet --locked --debug \
		--root $(TOOLS)/veripb-$(VERIPB_VERSION) veripb@$(VERIPB_VERSION)
