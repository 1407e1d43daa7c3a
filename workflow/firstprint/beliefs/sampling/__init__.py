"""Markov chain samplers for a likelihood under independent normal priors.

A sampler is a plain dataclass that holds its own random generator. So a copy saved at any
point goes on to give the same draws.
"""
