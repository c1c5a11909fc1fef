"""Gravity and wind loads on the model, and the member forces of their combinations."""
