"""The searches: NSGA-II, SPEA2, the memetic search and enumeration."""
