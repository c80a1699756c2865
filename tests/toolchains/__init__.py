"""Runs the test programs on every toolchain that emitted C promises to suit."""
