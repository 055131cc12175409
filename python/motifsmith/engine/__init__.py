"""What finders and analyses share."""
