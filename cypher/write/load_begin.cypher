// Mark a load of many transactions as begun. It takes over the marker of an earlier one.
MERGE (load:NA_Load {status: 'unfinished'})
SET load.token = $token, load.replace = $replace, load.total = $total,
    load.done = $done, load.digest = $digest
