"""A load case in; out, for other plugins, its whole histories and the network linearised."""
