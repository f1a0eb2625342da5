"""One age- and length-structured population, fitted to lengths, catches and indices together."""
