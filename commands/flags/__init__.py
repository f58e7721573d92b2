"""The options of each group of verbs. Nothing heavy is imported, so that --help is instant."""
