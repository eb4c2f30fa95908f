"""From a typed graph with properties to an attributed one."""
