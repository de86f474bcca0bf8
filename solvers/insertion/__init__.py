"""Insert one edge into a planarization: into its embedding, or over all its embeddings."""
