// One row unless another writer has taken the run over. It takes no lock.
MATCH (run:NA_Run {name: $run, writer: $token})
RETURN true AS held
