#!/usr/bin/env bash
# Lints the Python package, builds its wheel, and tests the wheel in a clean virtual environment.
# Arguments go to pytest. ZF_PROFILE=dev builds faster than the default, release.
set -euo pipefail
cd "$(dirname "$0")/.."

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# The tools keep one path, because PyO3 is rebuilt whenever the interpreter's path changes.
tools=$PWD/target/python-tools
python3 -m venv "$tools"
"$tools/bin/pip" install --quiet --constraint python/requirements.txt maturin ruff
"$tools/bin/ruff" format --check python
"$tools/bin/ruff" check python
"$tools/bin/maturin" build --profile "${ZF_PROFILE:-release}" --out "$scratch"

python3 -m venv "$scratch/venv"
export PATH=$scratch/venv/bin:$PATH
pip install --quiet --no-index "$scratch"/zeroforce-*.whl
# The package must work before anything else is installed.
python -I -c 'import zeroforce; assert zeroforce.zero_forcing_number("data/karate.edg") == 13'

pip install --quiet --requirement python/requirements.txt
mypy --cache-dir "$scratch/mypy"
(cd "$scratch" && python -m mypy.stubtest zeroforce._native)
pytest -p no:cacheprovider "$@"

# The cluster must work with the lowest Dask that the package declares.
lowest=$(sed -n 's/.*"distributed>=\(.*\)".*/\1/p' pyproject.toml)
pip install --quiet "dask==$lowest" "distributed==$lowest"
pytest -p no:cacheprovider python/tests/test_long.py python/tests/test_many.py \
    -k 'the_cluster_obeys or a_worker_keeps'
