# yaml-language-server: $schema=/usr/share/rigfloor/schemas/site.schema.json
# Describe this site, then:
#   sudo rigfloor check --config /etc/rigfloor/site.yaml
#   sudo systemctl enable --now rigfloor
# Every key is in /usr/share/doc/rigfloor/docs/reference/site-file.md.
# Wells and hot taps are shown in /usr/share/rigfloor/examples.
site: my-site                   # topics start with rigfloor/my-site/
data_dir: /var/lib/rigfloor     # the only folder that the service may write to
units: oilfield                 # or metric

http: {listen: 127.0.0.1:8080}  # the console

# The embedded broker. For another broker, use the second line in place of the first.
mqtt: {listen: 127.0.0.1:1883}
# mqtt: {url: tcp://127.0.0.1:1883, username: rigfloor, password_env: MQTT_PASSWORD}

# influxdb: {url: http://127.0.0.1:8086, org: ops, bucket: rig, token_env: INFLUX_TOKEN}

buses:
  - name: floor
    port: /dev/serial/by-id/CHANGE-ME   # see `ls /dev/serial/by-id`; or tcp://HOST:PORT
    baud: 115200
    parity: none
    timeout: 100ms
    devices:
      - name: cell
        slave: 1
        interval: 20ms
        channels:               # addresses are zero-based: a manual's 40001 is holding 0
          - {name: pull, table: holding, address: 0, type: float32, order: ABCD, unit: lbf}

# tongs:
#   - name: makeup
#     load: cell.pull
#     arm: 4 ft
#     connection: {type: NC50, od: 6-5/8 in, id: 3-1/4 in, service: tool-joint}
