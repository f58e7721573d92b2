"""Patient by patient: the check on the formulas, and the search for a better week."""
