"""One status, from everything that is known of a stock."""
