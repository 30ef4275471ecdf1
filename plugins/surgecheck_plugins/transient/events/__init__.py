"""A load case in; out, its sequences of steps as families of runs."""
