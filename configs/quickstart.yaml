# A first look, in seconds: the paper's algorithm beside two heuristics, and the optimum where it is
# cheap to prove.
name: quickstart
seed: 1

instances:
  - generator: random_planar
    n: [50, 200, 1000]
    k: [2, 8, 32]
    repeats: 3
  - generator: nested
    n: [50, 200, 1000]
    k: [2, 8, 32]
    repeats: 3
  - generator: random_planar
    family: small
    n: [12, 20]
    k: [2, 3, 4]
    repeats: 3

solvers:
  - fixed
  - single
  - mei
  - refine
  - {name: exact, time_limit: 10, when: {family: small}}

timeout: 60
