"""The `panelsae` command."""

from panelsae.runner.machine import refuse_native_windows

# Here, so that it comes before every command's imports, however the command is started.
refuse_native_windows()
