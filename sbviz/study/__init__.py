"""Questions that take many days or many runs: comparisons, sweeps and calibration."""
