# rigfloor on simulated devices, with Mosquitto, InfluxDB 2 and Grafana. See docs/guides/dashboards.md.
#   ./make-secrets && docker compose up --detach --build
name: rigfloor

x-service: &service
  restart: unless-stopped
  security_opt: ["no-new-privileges:true"]
  logging: {driver: local}      # rotates, so that logs cannot fill the disk

x-rigfloor: &rigfloor
  <<: *service
  build: {context: ../.., dockerfile: deploy/Dockerfile}
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]

services:
  # It depends on nothing: records wait in the store until the others are up.
  rigfloor:
    <<: *rigfloor
    entrypoint: [sh, /etc/rigfloor/start]
    environment:
      CONSOLE_PASSWORD: ${CONSOLE_PASSWORD:?run ./make-secrets}
      MQTT_PASSWORD: ${MQTT_PASSWORD:?run ./make-secrets}
      INFLUX_TOKEN: ${INFLUX_TOKEN:?run ./make-secrets}
    ports: ["127.0.0.1:8080:8080"]
    volumes:
      - ./site:/etc/rigfloor:ro
      - ../../configs:/configs:ro
      - rigfloor:/var/lib/rigfloor
    # devices: ["/dev/serial/by-id/CHANGE-ME:/dev/ttyUSB0"]
    stop_grace_period: 30s
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:8080/healthz"]

  # Delete this once site/site.yaml names real devices.
  simulator:
    <<: *rigfloor
    command: [sim, --rtu-listen, "0.0.0.0:5020"]

  mosquitto:
    <<: *service
    image: eclipse-mosquitto:2.0
    user: mosquitto
    entrypoint: [sh, /mosquitto/config/start]
    environment:
      MQTT_PASSWORD: ${MQTT_PASSWORD:?run ./make-secrets}
      SCADA_PASSWORD: ${SCADA_PASSWORD:?run ./make-secrets}
    ports: ["127.0.0.1:1883:1883"]
    volumes:
      - ./mosquitto:/mosquitto/config:ro
      - mosquitto:/mosquitto/data

  influxdb:
    <<: *service
    image: influxdb:2.7
    environment:
      DOCKER_INFLUXDB_INIT_MODE: setup
      DOCKER_INFLUXDB_INIT_USERNAME: admin
      DOCKER_INFLUXDB_INIT_PASSWORD: ${INFLUX_PASSWORD:?run ./make-secrets}
      DOCKER_INFLUXDB_INIT_ADMIN_TOKEN: ${INFLUX_TOKEN:?run ./make-secrets}
      DOCKER_INFLUXDB_INIT_ORG: ops
      DOCKER_INFLUXDB_INIT_BUCKET: rig
      INFLUXD_REPORTING_DISABLED: "true"
    ports: ["127.0.0.1:8086:8086"]
    volumes:
      - influxdb:/var/lib/influxdb2
      - influxdb-config:/etc/influxdb2

  grafana:
    <<: *service
    image: grafana/grafana:12.2.0
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?run ./make-secrets}
      GF_SECURITY_SECRET_KEY: ${GRAFANA_SECRET_KEY:?run ./make-secrets}
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      INFLUX_URL: http://influxdb:8086
      INFLUX_BUCKET: rig
      INFLUX_TOKEN: ${INFLUX_TOKEN:?run ./make-secrets}
    ports: ["127.0.0.1:3000:3000"]
    volumes:
      - ../grafana/provisioning:/etc/grafana/provisioning:ro
      - ../grafana/dashboards:/var/lib/grafana/dashboards:ro
      - grafana:/var/lib/grafana

volumes:
  rigfloor:
  mosquitto:
  influxdb:
  influxdb-config:
  grafana:
