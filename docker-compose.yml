# PostgreSQL, one API process and two workers. docs/deployment.md shows how to set the two secrets.
name: priory

x-environment: &environment
  SPRING_DATASOURCE_URL: jdbc:postgresql://postgres:5432/priory
  SPRING_DATASOURCE_USERNAME: priory
  SPRING_DATASOURCE_PASSWORD: ${PRIORY_DATABASE_PASSWORD:?set it in .env, as docs/deployment.md shows}
  PRIORY_ADMIN_KEY: ${PRIORY_ADMIN_KEY:?set it in .env, as docs/deployment.md shows}

x-priory: &priory
  build: .
  restart: unless-stopped
  depends_on:
    postgres: {condition: service_healthy}
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 60s
  mem_limit: 2g

services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_DB: priory
      POSTGRES_USER: priory
      POSTGRES_PASSWORD: ${PRIORY_DATABASE_PASSWORD:?set it in .env, as docs/deployment.md shows}
      POSTGRES_INITDB_ARGS: --data-checksums
    # The details of an error quote the row, which may be a patient's.
    command: [postgres, -c, max_connections=300, -c, log_error_verbosity=terse]
    shm_size: 256m
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      # Over TCP, which is closed while the image still sets the database up.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=priory]
      interval: 2s
      retries: 60

  api:
    <<: *priory
    environment:
      <<: *environment
      PRIORY_ROLE: api
    ports: ["127.0.0.1:${PRIORY_PORT:-8080}:8080"]

  worker:
    <<: *priory
    environment:
      <<: *environment
      PRIORY_ROLE: worker
    deploy:
      replicas: 2

volumes:
  database:
