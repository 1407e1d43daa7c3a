"""Methods that two or more studies use."""
