"""Chimani and Hliněný, "A Tighter Insertion-based Approximation of the Crossing Number"."""
