# Run this with `mei-bench run FILE`. The table and report.html land in results/<name of FILE>/.
# `mei-bench list` shows every generator and solver with its parameters.
seed: 1

instances:
  - generator: random_planar
    n: [50, 500]                # a list is an axis of the grid
    k: [2, 8, 32]
    repeats: 3
  - generator: nested           # many embeddings to choose from
    n: [50, 500]
    k: [2, 8, 32]
    repeats: 3
  # - files: graphs/*.graphml   # a file, glob, folder or archive, relative to this config

solvers:
  - fixed
  - single
  - {name: mei, routing: [independent, sequential]}
  # - {name: exact, time_limit: 10, when: {k: {max: 4}}}
  # - my_module:my_solver       # a function in my_module.py beside this config

timeout: 60                     # seconds for each row
