# Neo4j with Browser, and the command line beside it. From the project's folder:
#
#   export NEO4J_PASSWORD=...        (8 characters or more)
#   docker compose -f docker/compose.yaml run --rm cli load --demo
#   docker compose -f docker/compose.yaml run --rm cli abstract --ego "Meg Ryan"
name: neoanalytics

services:
  neo4j:
    image: neo4j:5.26-community
    environment:
      NEO4J_AUTH: neo4j/${NEO4J_PASSWORD:?Set NEO4J_PASSWORD to 8 characters or more}
      NEO4J_client_allow__telemetry: "false"
      NEO4J_dbms_usage__report_enabled: "false"
      NEO4J_server_memory_heap_max__size: 2g
    ports:
      - 127.0.0.1:7474:7474
      - 127.0.0.1:7687:7687
    volumes:
      - data:/data
    healthcheck:
      test: [CMD, wget, --quiet, --spider, "http://127.0.0.1:7474"]
      interval: 3s
      retries: 60

  cli:
    profiles: [cli]
    build:
      context: ..
      dockerfile: docker/Dockerfile
    depends_on:
      neo4j:
        condition: service_healthy
    # Sharing the server's network makes the printed Browser links right on the host too.
    network_mode: service:neo4j
    environment:
      NEO4J_URI: bolt://127.0.0.1:7687
      NEO4J_PASSWORD: ${NEO4J_PASSWORD}
      NEOANALYTICS_BROWSER_URL: http://127.0.0.1:7474/browser/
    volumes:
      - ${PWD}:/files

volumes:
  data:
