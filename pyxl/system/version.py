"""The release number."""

VERSION = "0.2.0"
# What our files call their maker.
PROGRAM = f"pyxl {VERSION}"
