"""`python -m neoanalytics`."""

from neoanalytics.cli import program

if __name__ == "__main__":
    program()
