"""The subchapters on FRP and on the variants."""
