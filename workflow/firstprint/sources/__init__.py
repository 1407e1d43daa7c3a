"""Where the inputs come from: the registry, snapshots, downloads and the bundled extract."""
