"""From a file to a table, to stays and transfers, to the inputs of a scenario."""
