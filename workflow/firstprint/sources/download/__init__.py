"""Downloads into a snapshot. Each source is one module; `services` has their interface."""
