"""Money and decisions: costs, the advice, who pays, and how firm the advice is."""
