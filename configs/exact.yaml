# How far `mei` and `single` are from the optimum, on cases small enough for `exact` to prove it.
# The table's columns `optimum` and `gap` hold the answer.
name: exact
seed: 1

instances:
  - generator: random_planar
    n: [20, 50]
    k: [2, 4, 8]
    repeats: 5
  - generator: nested
    n: [20, 50]
    k: [2, 4, 8]
    repeats: 5
  - generator: rome_like
    n: [40, 50, 60]
    repeats: 5

solvers:
  - mei
  - single
  - {name: exact, time_limit: 20}

timeout: 60
