"""The methods of the paper, corrected but otherwise as published."""
