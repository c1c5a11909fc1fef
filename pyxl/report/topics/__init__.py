"""The subchapters of the report, one topic a file."""
