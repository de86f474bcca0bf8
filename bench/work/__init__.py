"""The work on one instance: `task` directs it from outside a worker, and `steps` does it inside."""
