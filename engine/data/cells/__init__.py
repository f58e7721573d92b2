"""What the cells of a column say: dates, clock times, lengths, flags and labels."""
