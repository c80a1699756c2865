"""Plants small faults in a copy of the compiler, to see whether the tests notice."""
