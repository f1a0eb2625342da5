"""The profile of a fish of which nothing is known. Written by `packaging/fit_life_history.py`.

It spans the species whose growth has been studied. ROOT is the covariance's Cholesky factor.
"""

MEAN = (3.606, -1.222, -0.582, 2.29, 3.031, -4.645, 3.05, 1.946)
ROOT = (
    (0.86,),
    (-0.574, 0.667),
    (-0.547, 0.379, 0.673),
    (0.558, -0.36, -0.541, 0.253),
    (0.808, 0.073, -0.118, 0.071, 0.247),
    (-0.071, -0.039, -0.124, 0.056, -0.088, 0.606),
    (-0.003, -0.008, 0.004, -0.004, 0.01, -0.032, 0.201),
    (-0.072, 0.271, 0.102, -0.034, -0.105, 0.17, -0.064, 0.668),
)
RATIOS = {"fork": (-0.074, 0.068), "standard": (-0.188, 0.066)}
