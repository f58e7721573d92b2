"""The `doorstroom` command."""

import os
import sys
from pathlib import Path


def main() -> int:
    # Installed, this folder is `doorstroom/`; on the path, the engine is `engine` here as in a checkout.
    sys.path.insert(0, str(Path(__file__).resolve().parent))
    # The linear algebra is small, and its idle threads would spin on cores that visitors need.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from commands.main import run

    return run(sys.argv[1:])


if __name__ == "__main__":
    sys.exit(main())
