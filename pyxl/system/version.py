"""The release number."""

VERSION = "0.3.0"
# What our files call their maker.
PROGRAM = f"pyxl {VERSION}"
