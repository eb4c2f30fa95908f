# The command line alone. Give it a server with NEO4J_URI and NEO4J_PASSWORD.
FROM python:3.12-slim

COPY pyproject.toml README.md /source/
COPY cypher /source/cypher
COPY neoanalytics /source/neoanalytics
RUN pip install --no-cache-dir /source && rm -r /source

WORKDIR /files
ENTRYPOINT ["neoanalytics"]
CMD ["--help"]
