"""The profile of a fish of which nothing is known. Written by `packaging/fit_life_history.py`.

It spans the species whose growth has been studied. ROOT is the covariance's Cholesky factor.
"""

MEAN = (3.606, -1.224, -0.588, 2.293, 3.031, -4.629, 3.043, 1.946)
ROOT = (
    (0.86,),
    (-0.574, 0.666),
    (-0.544, 0.381, 0.672),
    (0.557, -0.363, -0.542, 0.25),
    (0.809, 0.072, -0.118, 0.072, 0.247),
    (-0.069, -0.04, -0.125, 0.054, -0.088, 0.613),
    (-0.004, -0.008, 0.004, -0.004, 0.01, -0.033, 0.212),
    (-0.072, 0.27, 0.104, -0.036, -0.103, 0.169, -0.06, 0.668),
)
RATIOS = {"fork": (-0.074, 0.068), "standard": (-0.188, 0.065)}
