// Runs as format 1 stores them. Every later version must list, show and drop them: never edit this.
// The first statement is the user's graph.
CREATE (:Person {id: 'a', name: 'A'})-[:KNOWS]->(:Person {id: 'b', name: 'B'})
       -[:KNOWS]->(:Person {id: 'c', name: 'C', na_own: 'no run owns this'});
MATCH (a {id: 'a'}), (b {id: 'b'}), (c {id: 'c'})
SET a.na_supernode = 0, b.na_supernode = 0, c.na_supernode = 1
CREATE (:NA_Run {
  name: 'supernode', command: 'summarize', status: 'complete', format: 1, version: '0.1.0',
  parameters: '{"supernodes": 2}', properties: ['na_supernode'], written: '2026-12-20T08:00:00+00:00',
  query: "MATCH (s:NA_Supernode {run: 'supernode'}) RETURN s"
})
CREATE (first:NA_Supernode {run: 'supernode', number: 0, size: 2, label: 'A, B'}),
       (second:NA_Supernode {run: 'supernode', number: 1, size: 1, label: 'C'}),
       (first)-[:NA_SUPEREDGE {weight: 0.0102}]->(second),
       (a)-[:NA_MEMBER_OF]->(first), (b)-[:NA_MEMBER_OF]->(first), (c)-[:NA_MEMBER_OF]->(second);
MATCH (a {id: 'a'})
SET a.`na_cut off` = 0.5
CREATE (:NA_Run {
  name: 'cut off', command: 'centrality', status: 'unfinished', format: 1, version: '0.1.0',
  parameters: '{"measure": "betweenness", "seed": 0}', seed: 0, properties: ['na_cut off'],
  written: '2026-12-20T08:01:00+00:00', writer: '5f0c2a7e9b1d4c36a8e2f4b6d8a0c1e3',
  query: 'MATCH (n) WHERE n.`na_cut off` IS NOT NULL RETURN n'
});
