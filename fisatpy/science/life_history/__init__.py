"""What is known of a species before its stock is sampled."""
