"""The subchapters on the concrete members."""
