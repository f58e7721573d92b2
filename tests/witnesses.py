"""Slow, plain versions of what the engine computes, written from the definitions."""

import numpy as np


def chain_states(load, beds, recovery):
    """The chance of each number of patients, state by state, until the tail has no mass."""
    log_weights, top = [0.0], 0.0
    while len(log_weights) <= beds + 1 or log_weights[-1] > top - 60:
        n = len(log_weights)
        log_weights.append(log_weights[-1] + np.log(load / (min(n, beds) + recovery * max(n - beds, 0))))
        top = max(top, log_weights[-1])
    weights = np.exp(np.array(log_weights) - top)
    return weights / weights.sum()


def chain_measures(load, beds, recovery):
    chance = chain_states(load, beds, recovery)
    over = np.arange(chance.size) - beds
    return chance @ np.maximum(over, 0), chance @ np.maximum(-over, 0), chance[beds:].sum()
