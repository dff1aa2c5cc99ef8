"""Publishing and unattended runs."""
