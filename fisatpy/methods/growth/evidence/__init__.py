"""The inputs and outputs of the cohort fit, which weighs all the evidence of growth."""
