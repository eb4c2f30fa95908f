// A node for each community or supernode, with its scores and explanation.
UNWIND $groups AS stored
CREATE (group:<<label>>)
SET group = stored
RETURN collect(<<id group>>) AS ids
