# The Rome graphs, each split into a maximal planar subgraph G and the rest F.
#
# They are part of the graph drawing benchmark sets of Di Bartolomeo, Wilson, Crnovrsanin, Puerta,
# Frings and Dunne (CC BY 4.0): https://github.com/VisDunneRight/benchmark_sets_analysis_data
# Put rome.tar.gz, rome.zip or the unpacked folder rome/ into a folder DIR, and run
#
#     mei-bench run configs/rome.yaml --data DIR
name: rome
seed: 1

instances:
  - files: $DATA/rome.tar.gz

solvers: [fixed, single, mei]

timeout: 60
