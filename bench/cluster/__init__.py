"""Run tasks on a Dask cluster that shares no file system with this machine.

`client` sends the tasks through joblib. On each Dask worker, `session` runs them in the same
sandboxes as a local run.
"""
