"""Let `python -m wordclust` run the command."""

from wordclust.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
