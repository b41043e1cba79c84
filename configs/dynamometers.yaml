# One well, measured three ways. Start `rigfloor sim`, then
# `rigfloor run --config configs/dynamometers.yaml`. See docs/reference/dynamometers.md.
site: pad
data_dir: data
mqtt: {listen: 127.0.0.1:1883}

buses:
  - name: pad
    port: rtu+tcp://127.0.0.1:5020
    baud: 115200
    devices:
      - name: controller        # keeps its last card in registers
        slave: 6
        interval: 500ms         # how often to look for a new card
        max_registers: 100
        channels:
          - {name: strokes, address: 0, type: uint16}
          - {name: points, address: 1, type: uint16}
          - {name: period, address: 2, type: uint16, scale: 0.01}   # to seconds
        card:
          counter: strokes
          points: 200           # the most that it holds
          count: points
          period: period
          # Interleaved: position, load, position, load...
          position: {address: 100, stride: 2, type: int16, scale: 0.01, unit: in}
          load: {address: 101, stride: 2, type: uint16, unit: lbf}
      - name: cell              # polished-rod load cell
        slave: 2
        interval: 50ms
        channels:
          - {name: load, table: input, address: 0, type: int32, order: CDAB, scale: 0.1, unit: lbf}
      - name: crank             # proximity switch
        slave: 7
        interval: 50ms          # well inside the time that the switch stays closed
        channels:
          - {name: closed, table: input, address: 0, bit: 0}
      - name: beam              # inclinometer; the angle grows as the rod rises
        slave: 8
        interval: 50ms
        channels:
          - {name: angle, table: input, address: 0, type: int16, scale: 0.01, unit: deg}

wells:
  - {name: buffered, card: controller, design: well-5910.yaml}
  - name: switched
    load: cell.load
    crank_switch: {channel: crank.closed, angle: 90 deg}
    design: well-5910.yaml
  - {name: inclined, load: cell.load, beam_angle: beam.angle, design: well-5910.yaml}
