"""The tuned path: a portfolio of techniques that share one incumbent and one bound."""
