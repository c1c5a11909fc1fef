"""Charts and drawings as PNG pictures. Every length is in points, measured before anything is drawn."""
