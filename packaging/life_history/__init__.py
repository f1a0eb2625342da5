"""The parts of `fit_life_history.py`."""
