"""Methods: each says whether it applies, then improves the incumbent and the bound."""
