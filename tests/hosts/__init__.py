"""The command's tests on other hosts than the one that built it."""
