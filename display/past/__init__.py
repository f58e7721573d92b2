"""Looking back in words and tables: one module for each of its four questions."""
