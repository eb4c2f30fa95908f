// The nodes in spans of ids that have a key, which appended relationships may refer to.
<<include spanned_nodes>>
WITH wanted, CASE WHEN <<visible n>> THEN toStringOrNull(n.id) END AS key
RETURN count(*) AS seen,
       collect(key) AS keys,
       collect(CASE WHEN key IS NOT NULL THEN wanted END) AS ids
