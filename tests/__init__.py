"""A package, so that it wins from the `tests` folder that a dependency installs."""
