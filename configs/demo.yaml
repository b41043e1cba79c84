# The site that `rigfloor demo` runs. To run it by hand, start `rigfloor sim`,
# then `rigfloor run --config configs/demo.yaml`. See docs/development/simulator.md.
site: demo
data_dir: data                  # paths are relative to this file
mqtt: {listen: 127.0.0.1:1883}  # the embedded broker

buses:
  - name: floor
    port: rtu+tcp://127.0.0.1:5020   # `rigfloor demo` puts a pseudo-terminal here
    baud: 115200
    parity: none
    timeout: 500ms              # the simulator may share a busy processor
    devices:
      - name: cell              # load cell in the tong line
        slave: 1
        interval: 20ms
        channels:               # address is the zero-based one on the wire
          - {name: pull, table: holding, address: 0, type: float32, order: ABCD, unit: lbf}
      - name: dyno              # polished-rod load cell
        slave: 2
        interval: 50ms
        channels:
          - {name: load, table: input, address: 0, type: int32, order: CDAB, scale: 0.1, unit: lbf}
      - name: beam              # polished-rod position
        slave: 3
        interval: 50ms
        channels:
          - {name: position, table: input, address: 0, type: int16, scale: 0.01, unit: in}
      - name: gauge             # pressure at the hot-tap machine's motors
        slave: 4
        interval: 200ms
        channels:
          - {name: pressure, table: input, address: 0, type: float32, unit: psi}
      - name: meter             # flow through them
        slave: 5
        interval: 200ms
        channels:
          - {name: flow, table: input, address: 0, type: int16, scale: 0.1, unit: L/min}

tongs:
  - name: makeup
    load: cell.pull
    arm: 4 ft
    settle: 2s                  # slack time that ends a make-up; a real floor needs about 10s
    max_gap: 1s                 # wide for the same reason as the timeout
    connection: {name: drill-pipe, type: NC50, od: 6-5/8 in, id: 3-1/4 in, service: tool-joint}
    connections:                # what the driller can switch to
      - {name: collars, type: NC46, od: 6-1/4 in, id: 2-13/16 in, service: drill-collar}
      - {name: slim-pipe, type: NC38, od: 4-3/4 in, id: 2-9/16 in, service: tool-joint}

wells:
  - {name: w5910, load: dyno.load, position: beam.position, design: well-5910.yaml}

hottaps:
  - name: tapper
    pressure: gauge.pressure
    flow: meter.flow
    design: hottap-tbl-0664.yaml
    settle: 3s                  # unloaded time that ends a cut; a real job needs about 30s
