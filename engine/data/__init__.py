"""From a file to a table, to clean stays and transfers."""
