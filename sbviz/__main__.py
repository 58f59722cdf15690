import gc
import sys


def main() -> int:
    # A checkout can be run by a Python that pip would have turned down.
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"sbviz needs Python 3.11 or later, not {sys.version.split()[0]}. The README's uv line fetches one.")
    # numba makes so many objects that looking for garbage among them would take a quarter of a start and an exit.
    gc.set_threshold(20_000)
    try:
        from sbviz import cli

        return cli.main()
    except KeyboardInterrupt:  # while the imports were loading
        return 130
    finally:
        gc.freeze()


if __name__ == "__main__":
    raise SystemExit(main())
