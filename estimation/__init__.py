"""Series in, fits out: the estimated models and what they share."""
