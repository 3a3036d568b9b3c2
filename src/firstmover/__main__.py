"""`python -m firstmover` is the `firstmover` command."""

from .cli import main

if __name__ == "__main__":
    main()
