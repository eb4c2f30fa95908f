"""`python -m neoanalytics`."""

from neoanalytics.cli import main

if __name__ == "__main__":
    main()
