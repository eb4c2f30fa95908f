// Record a batch, in its own transaction, if the load is still ours and stands where we think.
// Setting the status first locks the marker. The keys of a batch of nodes are kept, so that
// the same load can tell its own nodes from those that were there before.
MATCH (load:NA_Load {status: 'unfinished'})
SET load.status = 'unfinished'
WITH load WHERE load.token = $token AND load.done = $from
SET load.done = $to, load.digest = $digest
FOREACH (keys IN [keys IN [$keys] WHERE keys <> []] | CREATE (:NA_Load {keys: keys}))
RETURN true AS ours
