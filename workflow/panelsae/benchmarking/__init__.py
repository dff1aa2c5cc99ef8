"""Agreement with provincial figures, and the errors of benchmarked levels and changes."""
