# A site that makes every kind of record. The test fills in the variables.
# Timeouts and gaps are wide, since the simulator may share a busy processor.
site: $NAME
units: $NAME
http: {listen: $HTTP}
mqtt:
  url: tcp://$BROKER
  live_interval: 500ms
  commands: true
  sparkplug: {group: group, node: $NAME}
influxdb: {url: "$INFLUX", org: org, bucket: bucket, gzip: false}

buses:
  - name: floor
    port: $SIMULATOR
    timeout: 5s
    devices:
      - name: cell
        slave: 1
        interval: 100ms
        channels:
          # Both alarms are always active, for HTTP and MQTT to operate.
          - {name: pull, address: 0, type: float32, unit: lbf, high: -1000 lbf}
          - {name: line, address: 0, type: float32, unit: lbf, low: 100000 lbf}
          # Always a gap.
          - {name: faulty, address: 0, type: float32, min: 100000}
      - name: slack               # always near zero, so that its tong can be zeroed
        slave: 1
        interval: 1s
        channels: [{name: pull, address: 0, type: float32, scale: 0.0001, unit: lbf}]
      - name: dyno
        slave: 2
        interval: 80ms
        channels: [{name: load, address: 0, type: int32, order: CDAB, scale: 0.1, unit: lbf}]
      - name: beam
        slave: 3
        interval: 80ms
        channels: [{name: position, address: 0, type: int16, scale: 0.01, unit: in}]
      - name: gauge
        slave: 4
        interval: 500ms
        channels: [{name: pressure, address: 0, type: float32, unit: psi}]
      - name: meter
        slave: 5
        interval: 500ms
        channels: [{name: flow, address: 0, type: int16, scale: 0.1, unit: L/min}]
  - name: pad                     # its simulator is killed, for a device's death
    port: $DOOMED
    timeout: 5s
    devices:
      - {name: doomed, slave: 1, channels: [{name: pull, address: 0, type: float32, unit: lbf}]}

tongs:
  - name: tong
    load: cell.pull
    arm: 4 ft
    settle: 2s
    max_gap: 2s
    connection: {type: NC50, od: 6-5/8 in, id: 3-1/4 in}
  - name: spare
    load: slack.pull
    arm: 4 ft
    connection: {type: NC50, od: 6-5/8 in, id: 3-1/4 in}
    connections: [{name: collars, type: NC46, od: 6-1/4 in, id: 2-13/16 in, service: drill-collar}]

wells:
  - {name: well, load: dyno.load, position: beam.position, design: well.yaml}

hottaps:
  - {name: hottap, pressure: gauge.pressure, flow: meter.flow, design: hottap.yaml, settle: 1s}
