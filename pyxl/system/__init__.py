"""What pyxl needs of the computer: files, processes, the cache and its own shipped folders."""
