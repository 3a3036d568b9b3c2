"""The total cost of some followers. One search serves `nash`, `anarchy` and `steer`."""
