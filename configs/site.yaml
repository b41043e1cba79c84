# An example site: one make-up tong and one pumping well.
# Check it with `rigfloor check --config site.yaml`. Every key is described in docs/reference/site-file.md.
site: laguna                    # topics start with rigfloor/laguna/
data_dir: data                  # paths are relative to this file
units: oilfield                 # or metric; this chooses the units that are published
store: {max_size: 2 GiB, keep: 30 days}

http: {listen: 127.0.0.1:8080}  # /healthz and /metrics
mqtt:                           # optional
  url: tcp://127.0.0.1:1883     # or a list; or `listen: 127.0.0.1:1883` for the embedded broker
  live_interval: 200ms          # 0s publishes every sample
  # sparkplug: {group: north, node: laguna}   # Sparkplug B beside the JSON topics
  # username: laguna
  # password_file: mqtt.password
  # tls: {ca_file: ca.pem}      # with an ssl:// url

influxdb:                       # optional
  url: http://127.0.0.1:8086
  org: ops
  bucket: rig                   # the database, on InfluxDB 1.8
  # token_file: influx.token    # or token_env: INFLUX_TOKEN

# wits: {port: /dev/ttyUSB1, baud: 9600}   # optional; peak torques for the drilling recorder

# notify:                       # optional; try it with `rigfloor notify test`
#   - {name: control-room, webhook: http://127.0.0.1:9000/alarms}
#   - {name: on-call, webhook_file: slack.url, format: slack, priority: high, escalate_after: 10 min}

buses:
  - name: floor
    port: /dev/serial/by-id/usb-example   # or tcp://HOST:PORT, rtu+tcp://HOST:PORT
    baud: 115200
    parity: none
    timeout: 100ms
    devices:
      - name: cell
        slave: 1
        interval: 20ms          # 0s polls as fast as the line allows
        channels:               # addresses are zero-based: a manual's 40001 is holding 0
          - {name: pull, table: holding, address: 0, type: float32, order: ABCD, unit: lbf}
          - {name: peak, table: holding, address: 2, type: float32, order: ABCD, unit: lbf}

  - name: pad
    port: rtu+tcp://127.0.0.1:4001        # a serial device server
    baud: 38400                 # of the line behind it, for the time budget
    devices:
      - name: dyno
        slave: 2
        interval: 25ms
        channels:
          - {name: load, table: input, address: 0, type: int32, unit: lbf, min: -500, max: 50000}
          - {name: position, table: input, address: 2, type: int16, scale: 0.01, unit: in, no_data: [0x7FFF]}
          - name: tubing_pressure
            table: input
            address: 3
            type: uint16
            unit: psi
            calibration:        # a 4-20 mA loop, read in microamperes
              - {raw: 4000, value: 0}
              - {raw: 20000, value: 1000}
            min: -25            # below 3.6 mA the loop is open
            high: {limit: 400 psi, deadband: 20 psi, on_delay: 5s, priority: high}

tongs:
  - name: makeup
    load: cell.pull             # DEVICE.CHANNEL
    # peak_hold: cell.peak
    arm: 4 ft
    settle: 10s                 # slack time that ends a make-up
    connection: {type: NC50, od: 6-5/8 in, id: 3-1/4 in, service: tool-joint}
    # or the maker's figures: {type: premium, low: 18000 ft*lbf, high: 21000 ft*lbf}
    connections:                # others that the driller can switch to
      - {name: collars, type: NC46, od: 6-1/4 in, id: 2-13/16 in, service: drill-collar}

wells:
  - name: w5910
    load: dyno.load
    position: dyno.position
    design: well-5910.yaml
    alarms:                     # limits come from the design unless they are stated here
      unbalanced: {limit: 15%, priority: low}

# hottaps:                      # see docs/guides/hot-tap.md
#   - {name: tapper, pressure: pack.pressure, flow: pack.flow, design: hottap-tbl-0664.yaml}
