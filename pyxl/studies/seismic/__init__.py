"""The earthquake: site, static and dynamic procedures, drift, regularity and performance."""
