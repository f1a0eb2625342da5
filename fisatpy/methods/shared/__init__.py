"""What the methods of several topics share."""
