"""The verdicts on the building and on each kind of member."""
