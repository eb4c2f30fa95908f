"""Groups of nodes in an attributed graph, as the arrays and parts that kernels work on."""
