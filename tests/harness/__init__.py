"""Finds, runs and judges the tests."""
