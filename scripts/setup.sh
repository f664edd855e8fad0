# Sourced by the other scripts. `install EXTRAS` makes .venv if need be, and installs into it.

cd "$(dirname "${BASH_SOURCE[0]}")/.."

find_python() {
  for python in ${PYTHON:+"$PYTHON"} python3 python python3.14 python3.13 python3.12 python3.11; do
    if "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
      echo "$python"
      return
    fi
  done
  echo "wordclust needs Python 3.11 or later; set PYTHON to one" >&2
  return 2
}

install() {
  if [ ! -x .venv/bin/pip ]; then
    python=$(find_python)
    "$python" -m venv .venv
  fi
  export PATH="$PWD/.venv/bin:$PATH"
  # The copy of pyproject.toml records what was installed, so a second run starts at once.
  if ! cmp -s pyproject.toml ".venv/installed-$1.toml"; then
    echo "Installing wordclust[$1] into .venv" >&2
    pip install --quiet --editable ".[$1]"
    cp pyproject.toml ".venv/installed-$1.toml"
  fi
}
