"""Where each column of a fixed-width file lies, from whatever its office supplies."""
