"""The files of one run: result sheets, JSON, report and figures."""
