# Each of our solvers beside its counterpart in OGDF. It needs the extra [ogdf] and the instance
# sets. Use one job, so that no two solvers share the processor:
#
#     mei-bench run configs/ogdf.yaml --data DIR --jobs 1
#     python -m benchmarks.ogdf results/ogdf
name: ogdf
seed: 1

instances:
  - {files: $DATA/sets/rome.jsonl.gz, family: rome}
  - {files: $DATA/sets/north.jsonl.gz, family: north}
  - {files: $DATA/sets/nested.jsonl.gz, family: nested}
  - {files: $DATA/sets/known.jsonl.gz, family: known}
  - {generator: random_planar, family: triangulation, n: [10000, 100000], k: 32, density: 1, repeats: 2}
  - {generator: random_planar, family: sparse, n: [10000, 100000], k: 32, density: 0.25, repeats: 2}
  - {generator: nested, family: bushy, n: [10000, 100000], k: 32, shape: bushy, repeats: 2}
  - {generator: nested, family: chain, n: [10000, 100000], k: 32, shape: chain, repeats: 2}

solvers:
  - {name: mei, routing: [independent, sequential]}
  - ogdf-multi
  - {name: single, when: &medium {n: {max: 10000}}}
  - {name: ogdf-single, when: *medium}
  - {name: fixed, when: &sets {family: [rome, north, nested]}}
  - {name: ogdf-fixed, when: *sets}
  - {name: refine, when: *sets}
  - {name: ogdf-single-reinsert, when: *sets}
  - {name: planarize, when: &free {family: [rome, known]}}
  - {name: ogdf-free-reinsert20, when: *free}
  - {name: planarize, effort: 0.1, when: &quick {family: [rome, north]}}
  - {name: ogdf-free-star, when: *quick}

best_of: 3  # as the OGDF driver does, for calls under 50 ms
timeout: 300
