"""From bytes to cells: each kind of file becomes a `Grid`."""
