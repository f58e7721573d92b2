"""The `doorstroom` command."""

import sys
from pathlib import Path


def main() -> int:
    # Installed, this folder is `doorstroom/`; on the path, the engine is `engine` here as in a checkout.
    sys.path.insert(0, str(Path(__file__).resolve().parent))
    from commands.main import run

    return run(sys.argv[1:])


if __name__ == "__main__":
    sys.exit(main())
