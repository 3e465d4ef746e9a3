# DOTNET_REGISTRY=… WAYFARE_OPERATOR_KEY=… SERVER_PASSWORD=… docker compose --file infra/compose.yaml up --build

x-wayfare: &wayfare
  build:
    context: ..
    dockerfile: infra/Dockerfile
    args: { DOTNET_REGISTRY: "${DOTNET_REGISTRY:?Set it to the registry that has the .NET images.}" }
  restart: unless-stopped
  depends_on:
    postgres: { condition: service_healthy }
    rabbitmq: { condition: service_healthy }
  environment:
    ConnectionStrings__Postgres: postgresql://wayfare:${SERVER_PASSWORD:?Set it to letters and digits.}@postgres:5432/postgres
    ConnectionStrings__RabbitMq: amqp://wayfare:${SERVER_PASSWORD}@rabbitmq:5672/
    WAYFARE_OPERATOR_KEY: ${WAYFARE_OPERATOR_KEY:?Set it to a long random text.}
    Services__Seats: http://seats-1:8080,http://seats-2:8080
    Services__Tours: http://tours:8080
    Services__Dispatch: http://dispatch:8080

services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    command: [-c, max_connections=300]
    environment: { POSTGRES_USER: wayfare, POSTGRES_PASSWORD: "${SERVER_PASSWORD}" }
    volumes: [postgres:/var/lib/postgresql/data]
    healthcheck: { test: [CMD, pg_isready, --host, 127.0.0.1, --username, wayfare], interval: 2s, retries: 30 }
  rabbitmq:
    image: rabbitmq:4
    restart: unless-stopped
    # The node's name is part of its data.
    hostname: rabbitmq
    environment: { RABBITMQ_DEFAULT_USER: wayfare, RABBITMQ_DEFAULT_PASS: "${SERVER_PASSWORD}" }
    volumes: [rabbitmq:/var/lib/rabbitmq]
    ports: ["127.0.0.1:5672:5672"]
    healthcheck: { test: [CMD, bash, -c, "exec 3<>/dev/tcp/127.0.0.1/5672"], interval: 2s, retries: 60 }
  seats-1: &seats
    <<: *wayfare
    command: [serve, seats, --listen, 0.0.0.0]
  seats-2: *seats
  tours:
    <<: *wayfare
    command: [serve, tours, --listen, 0.0.0.0]
  dispatch:
    <<: *wayfare
    command: [serve, dispatch, --listen, 0.0.0.0]
  gateway:
    <<: *wayfare
    ports: ["127.0.0.1:8080:8080"]

volumes:
  postgres:
  rabbitmq:
