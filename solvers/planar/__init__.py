"""Plane multigraphs on flat arrays: planarity, faces, blocks, SPQR tree and con-tree."""
