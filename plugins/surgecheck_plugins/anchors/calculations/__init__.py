"""A design's anchors and simulated heads to thrusts, and to the stability of its blocks."""
