// Every node of the user's with its outgoing relationships. Only for comparing with the demo.
MATCH (n) WHERE <<visible n>>
RETURN labels(n) AS labels, properties(n) AS properties,
       [(n)-[r]->(m) WHERE <<visible m>> | [type(r), m.id, properties(r)]] AS relationships
