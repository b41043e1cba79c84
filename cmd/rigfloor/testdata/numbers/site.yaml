# The numeric keys that the examples in configs lack. So do the files beside this one.
site: numbers
max_shelve: 12h
http: {session: 24h}
mqtt: {url: "tcp://localhost", sparkplug: {group: g, node: n, interval: 1s}}
notify:
  - {name: desk, webhook: "http://localhost/hook", escalate_after: 5 min, repeat: 30 min, group: 10s}
buses:
  - name: bus
    port: /dev/ttyUSB0
    baud: 115200
    stop_bits: 1
    devices:
      - name: cell
        slave: 1
        interval: 20ms
        pause: 1ms
        channels:
          - name: pressure
            address: 0
            type: int32
            unit: bar
            scale: 0.1
            offset: 2 kPa
            max: 900 MPa
            low: {limit: -1 GPa, deadband: 1 Pa, off_delay: 1s}
            frozen_after: 30s
            frozen_above: 5
            max_step: 100
            max_rate: 500 bar/ms
            zero_drift: {max: 2, slack_below: 10, after: 5s}
          - {name: plain, address: 2, type: float64, calibration: [[0, 0], [10, 5]], no_data: -9999, high: 7}
          - {name: spindle, address: 6, type: int16, unit: rpm}
      - name: controller
        slave: 2
        channels: [{name: strokes, address: 0, type: uint16}]
        card:
          counter: strokes
          points: 200
          point_interval: 25ms
          every: 1 min
          position: {address: 100, type: int16, unit: mm, offset: 1}
          load: {address: 400, type: uint16, unit: kN, scale: 0.01, offset: 1 tf}
tongs:
  - name: tong
    load: cell.pressure
    piston_area: 30 cm2
    arm: 1.2 m
    line_angle: 80 deg
    min_pull: 300ms
    max_gap: 1s
    pull_threshold: 2 kN*m
    connection: {low: 30 kN*m, high: 40 kN*m}
    connections:
      - {name: strong, type: NC50, od: 168 mm, id: 82 mm, method: stress, yield_strength: 930 MPa, stress_low: 0.4, stress_high: 60%}
    alarms:
      over_torque: {limit: 41 kN*m}
      under_torque: 29 kN*m
wells:
  - name: well
    card: controller
    design: well.yaml
    alarms:
      high_load: {limit: 110 kN, deadband: 1 kN}
      gearbox_overload: 36 kN*m
hottaps:
  - name: tap
    pressure: cell.pressure
    speed: cell.spindle
    design: ../hottap-tbl-0664.yaml
    cut_threshold: 50 N*m
    alarms: {overload: 2 kN*m, stall: 2 rpm}
