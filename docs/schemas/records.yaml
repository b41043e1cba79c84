# The schemas that asyncapi.yaml and openapi.yaml share. They keep to what JSON Schema
# draft 7 and 2020-12 have in common. A field in oilfield units is followed by its
# metric twin, and a site sends one of the two. See ../reference/fields.md.
definitions:
  Version: {type: integer, const: 1, description: The version of the format. Fields may be added without changing it.}
  Time: {type: string, format: date-time}
  ID: {type: string, format: uuid, description: "Unique for ever, and the same on a resend."}

  Bad:
    description: The fields that have no value, each with the reason.
    type: object
    additionalProperties:
      type: string
      enum: [timeout, bad_frame, exception, link_down, resyncing, no_data, out_of_range, changed,
        stale, frozen, zero_drift, spike, jump, no_stroke]

  DeviceValues:
    description: Each channel, named by the site file and its unit.
    type: object
    additionalProperties: {type: number}
    examples: [{pull_lbf: 5210.5, count: 12}]

  TongValues:
    type: object
    properties:
      torque_ftlbf: {type: number, description: Torque at the connection.}
      torque_knm: {type: number, description: As torque_ftlbf but in kN·m.}

  WellValues:
    type: object
    properties:
      load_lbf: {type: number, description: Polished-rod load.}
      load_kn: {type: number, description: As load_lbf but in kN.}
      position_in: {type: number, description: "Polished-rod position, as measured."}
      position_mm: {type: number, description: As position_in but in mm.}
      torque_inlbf: {type: number, description: Net gearbox torque.}
      torque_knm: {type: number, description: As torque_inlbf but in kN·m.}
      spm: {type: number, description: Strokes a minute of the last stroke.}

  HotTapValues:
    type: object
    properties:
      torque_ftlbf: {type: number, description: Spindle torque.}
      torque_knm: {type: number, description: As torque_ftlbf but in kN·m.}
      pressure_psi: {type: number, description: Pressure across the motors.}
      pressure_mpa: {type: number, description: As pressure_psi but in MPa.}
      speed_rpm: {type: number, description: Spindle speed.}
      load_pct: {type: number, description: Torque as a share of the overload limit.}
    patternProperties:
      "^(worm|chain[0-9]+|cone|keys|pin)_load_pct$": {type: number, description: Loading of a part.}

  DaemonValues:
    type: object
    properties:
      ok: {type: number, description: "1 if the status is ok, else 0."}
      uptime_s: {type: number, description: Time since the start.}
      store_bytes: {type: number, description: Size of the store.}
      store_pct: {type: number, description: That size as a share of its cap.}
      dropped_readings: {type: number, description: Polls that a box too slow had no room for.}
      dropped_series: {type: number, description: Samples dropped from a full store.}
      dropped_summary: {type: number, description: Strokes and cards dropped from a full store.}
      dropped_event: {type: number, description: Other records dropped from a full store.}

  BusValues:
    type: object
    properties:
      link_up: {type: number, description: "1 if the port or connection is open, else 0."}
      load_pct: {type: number, description: Share of the time that the line is busy.}
      polls: {type: number, description: Polls since the bus started.}
      overruns: {type: number, description: Polls that came late.}
    patternProperties:
      "^errors_[a-z_]+$": {type: number, description: Polls that failed in this way.}

  DestinationValues:
    type: object
    properties:
      connected: {type: number, description: 1 or 0.}
      backlog: {type: number, description: Records that wait for it.}
      backlog_age_s: {type: number, description: Age of the oldest of them.}
      sent: {type: number, description: Records that it has taken.}
      rejected: {type: number, description: "Records that it refused, and that were set aside."}
      dropped_live: {type: number, description: Live values that it was too slow for.}

  Live:
    description: The latest sample of a device or asset, or the health of the daemon, a bus or a destination.
    type: object
    required: [v, time, values, bad]
    properties:
      v: {$ref: "#/definitions/Version"}
      time: {$ref: "#/definitions/Time"}
      values:
        anyOf:
          - $ref: "#/definitions/TongValues"
          - $ref: "#/definitions/WellValues"
          - $ref: "#/definitions/HotTapValues"
          - $ref: "#/definitions/DaemonValues"
          - $ref: "#/definitions/BusValues"
          - $ref: "#/definitions/DestinationValues"
          - $ref: "#/definitions/DeviceValues"
      bad: {$ref: "#/definitions/Bad"}

  Trace:
    description: Equally long arrays, thinned to 1,000 points with the peaks kept.
    type: object
    required: [t_s]
    properties:
      t_s: {type: array, items: {type: number}, description: Seconds from the record's time.}
      torque_ftlbf: {type: array, items: {type: [number, "null"]}, description: "Torque, or null for a gap."}
      torque_knm: {type: array, items: {type: [number, "null"]}, description: As torque_ftlbf but in kN·m.}

  Makeup:
    description: One joint, made up or broken out. Its time is the start of the first pull.
    type: object
    required: [v, time, id, pulls, duration_s, breakout]
    properties:
      v: {$ref: "#/definitions/Version"}
      time: {$ref: "#/definitions/Time"}
      id: {$ref: "#/definitions/ID"}
      peak_torque_ftlbf: {type: number, description: The highest torque of a good sample.}
      peak_torque_knm: {type: number, description: As peak_torque_ftlbf but in kN·m.}
      low_ftlbf: {type: number, description: Low edge of the window.}
      low_knm: {type: number, description: As low_ftlbf but in kN·m.}
      target_ftlbf: {type: number, description: Target of the window.}
      target_knm: {type: number, description: As target_ftlbf but in kN·m.}
      high_ftlbf: {type: number, description: High edge of the window.}
      high_knm: {type: number, description: As high_ftlbf but in kN·m.}
      verdict: {type: string, enum: [ok, under, over, unknown], description: Absent for a breakout tong.}
      doubt: {type: string, description: "Why the true peak may differ, if it may."}
      breakout: {type: boolean, description: "True for a breakout tong, which has no window."}
      connection: {type: string, description: The connection's type.}
      od_in: {type: number, description: Outside diameter of the connection.}
      od_mm: {type: number, description: As od_in but in mm.}
      id_in: {type: number, description: Inside diameter of the connection.}
      id_mm: {type: number, description: As id_in but in mm.}
      pulls: {type: integer, description: Number of pulls.}
      duration_s: {type: number, description: From the start of the first pull to the end of the last.}
      trace: {$ref: "#/definitions/Trace"}

  Stroke:
    description: One stroke of a well. Its time is the bottom that begins it. A figure that cannot be known is left out.
    type: object
    required: [v, time, id, spm, diagnosis]
    properties:
      v: {$ref: "#/definitions/Version"}
      time: {$ref: "#/definitions/Time"}
      id: {$ref: "#/definitions/ID"}
      spm: {type: number, description: Measured strokes a minute.}
      stroke_length_in: {type: number, description: Measured length of the stroke.}
      stroke_length_mm: {type: number, description: As stroke_length_in but in mm.}
      peak_load_lbf: {type: number, description: Highest polished-rod load.}
      peak_load_kn: {type: number, description: As peak_load_lbf but in kN.}
      min_load_lbf: {type: number, description: Lowest polished-rod load.}
      min_load_kn: {type: number, description: As min_load_lbf but in kN.}
      peak_torque_inlbf: {type: number, description: Peak net gearbox torque.}
      peak_torque_knm: {type: number, description: As peak_torque_inlbf but in kN·m.}
      peak_torque_up_inlbf: {type: number, description: Peak torque of the upstroke.}
      peak_torque_up_knm: {type: number, description: As peak_torque_up_inlbf but in kN·m.}
      peak_torque_down_inlbf: {type: number, description: Peak torque of the downstroke.}
      peak_torque_down_knm: {type: number, description: As peak_torque_down_inlbf but in kN·m.}
      gearbox_load_pct: {type: number, description: Share of the gearbox's rating.}
      structure_load_pct: {type: number, description: Share of the structure's rating.}
      bolt_fatigue_factor: {type: number, description: Fatigue factor of the pitman joint's bolts.}
      counterbalance_optimum_inlbf: {type: number, description: The moment that gives the least peak torque.}
      counterbalance_optimum_knm: {type: number, description: As counterbalance_optimum_inlbf but in kN·m.}
      counterbalance_error_pct: {type: number, description: "Positive is weight-heavy, negative rod-heavy."}
      peak_load_vs_design_pct: {type: number, description: Signed departure from the design at the measured speed.}
      min_load_vs_design_pct: {type: number, description: Signed departure from the design at the measured speed.}
      peak_torque_vs_design_pct: {type: number, description: Signed departure from the design at the measured speed.}
      counterbalance_vs_design_pct: {type: number, description: Signed departure from the design at the measured speed.}
      diagnosis:
        description: The pump's condition.
        type: string
        enum: [normal, fluid_pound, gas_interference, travelling_valve_leak, standing_valve_leak, rod_parted,
          tagging_up, tagging_down, plunger_out_of_barrel, tubing_movement, unknown]
      evidence: {type: string, description: "The grounds of the diagnosis, in words."}
      pump_stroke_in: {type: number, description: The plunger's gross stroke.}
      pump_stroke_mm: {type: number, description: As pump_stroke_in but in mm.}
      net_stroke_in: {type: number, description: The plunger's net stroke.}
      net_stroke_mm: {type: number, description: As net_stroke_in but in mm.}
      fillage_pct: {type: number, description: Net stroke over gross.}
      fluid_load_lbf: {type: number, description: Fluid load on the plunger.}
      fluid_load_kn: {type: number, description: As fluid_load_lbf but in kN.}
      intake_pressure_psi: {type: number, description: Pressure at the pump's intake.}
      intake_pressure_mpa: {type: number, description: As intake_pressure_psi but in MPa.}
      production_bpd: {type: number, description: What the net stroke displaces in a day of running.}
      production_m3d: {type: number, description: As production_bpd but in m³ a day.}
      polished_rod_power_hp: {type: number, description: The surface card's area over its period.}
      polished_rod_power_kw: {type: number, description: As polished_rod_power_hp but in kW.}
      stroke_count: {type: integer, description: Strokes so far.}
      running_h: {type: number, description: Running hours so far.}
      warning: {type: string, description: "A doubt about the well file or a sensor, in words."}
      balance_advice: {type: string, description: "What to do about the counterbalance, in words."}
      counterbalance_optimum_effect_lbf: {type: number, description: The optimum as a load at the polished rod.}
      counterbalance_optimum_effect_kn: {type: number, description: As counterbalance_optimum_effect_lbf but in kN.}
      counterbalance_change_inlbf: {type: number, description: From the present moment to the optimum.}
      counterbalance_change_knm: {type: number, description: As counterbalance_change_inlbf but in kN·m.}
      counterweight_move_in: {type: number, description: "How far to move every weight, outward if positive."}
      counterweight_move_mm: {type: number, description: As counterweight_move_in but in mm.}
      counterweight_target_in: {type: number, description: The weights' distance from the crankshaft after the move.}
      counterweight_target_mm: {type: number, description: As counterweight_target_in but in mm.}
      counterbalance_shortfall_inlbf: {type: number, description: The change that is left where travel runs out.}
      counterbalance_shortfall_knm: {type: number, description: As counterbalance_shortfall_inlbf but in kN·m.}
      air_pressure_target_psi: {type: number, description: The tank pressure to set.}
      air_pressure_target_mpa: {type: number, description: As air_pressure_target_psi but in MPa.}
      peak_torque_balanced_inlbf: {type: number, description: The peak torque after following the advice.}
      peak_torque_balanced_knm: {type: number, description: As peak_torque_balanced_inlbf but in kN·m.}
      counterbalance_estimated_inlbf: {type: number, description: "The present moment, estimated from the motor."}
      counterbalance_estimated_knm: {type: number, description: As counterbalance_estimated_inlbf but in kN·m.}
      counterbalance_estimated_effect_lbf: {type: number, description: That estimate as a load at the polished rod.}
      counterbalance_estimated_effect_kn: {type: number, description: As counterbalance_estimated_effect_lbf but in kN.}
      peak_torque_estimated_inlbf: {type: number, description: The peak torque by that estimate.}
      peak_torque_estimated_knm: {type: number, description: As peak_torque_estimated_inlbf but in kN·m.}
      motor_fit_pct: {type: number, description: The share of the motor's variance that the estimate explains.}
      balance_estimated: {type: boolean, description: True if the advice and the error rest on that estimate.}
    patternProperties:
      "^rod[0-9]+_load_pct$": {type: number, description: "Goodman loading at the top of a rod section, counted from the top."}

  Points:
    description: Equally long arrays, with one value for each point of a card.
    type: object
    required: [t_s]
    properties:
      t_s: {type: array, items: {type: number}, description: Seconds from the bottom of the stroke.}
      position_in: {type: array, items: {type: [number, "null"]}, description: Polished-rod position above the bottom.}
      position_mm: {type: array, items: {type: [number, "null"]}, description: As position_in but in mm.}
      load_lbf: {type: array, items: {type: [number, "null"]}, description: Polished-rod load.}
      load_kn: {type: array, items: {type: [number, "null"]}, description: As load_lbf but in kN.}
      crank_deg: {type: array, items: {type: [number, "null"]}, description: Crank angle.}
      torque_inlbf: {type: array, items: {type: [number, "null"]}, description: Net gearbox torque.}
      torque_knm: {type: array, items: {type: [number, "null"]}, description: As torque_inlbf but in kN·m.}
      pump_position_in: {type: array, items: {type: [number, "null"]}, description: Plunger position.}
      pump_position_mm: {type: array, items: {type: [number, "null"]}, description: As pump_position_in but in mm.}
      pump_load_lbf: {type: array, items: {type: [number, "null"]}, description: Load at the pump.}
      pump_load_kn: {type: array, items: {type: [number, "null"]}, description: As pump_load_lbf but in kN.}

  Card:
    description: The surface card, pump card and torque curve of one stroke.
    type: object
    required: [v, time, id, stroke_id, points]
    properties:
      v: {$ref: "#/definitions/Version"}
      time: {$ref: "#/definitions/Time"}
      id: {$ref: "#/definitions/ID"}
      stroke_id: {type: string, format: uuid, description: The id of its stroke.}
      points: {$ref: "#/definitions/Points"}

  Cut:
    description: One cut of a hot-tap machine. Its time is when the torque first passed the threshold.
    type: object
    required: [v, time, id, verdict, duration_s]
    properties:
      v: {$ref: "#/definitions/Version"}
      time: {$ref: "#/definitions/Time"}
      id: {$ref: "#/definitions/ID"}
      verdict: {type: string, enum: [stall, overload, unknown, ok], description: The first of these that applies.}
      doubt: {type: string, description: "Why a peak or a stall may have been missed, if it may."}
      duration_s: {type: number, description: From the first loaded sample to the last.}
      peak_torque_ftlbf: {type: number, description: Highest spindle torque.}
      peak_torque_knm: {type: number, description: As peak_torque_ftlbf but in kN·m.}
      mean_torque_ftlbf: {type: number, description: Mean torque of the loaded samples.}
      mean_torque_knm: {type: number, description: As mean_torque_ftlbf but in kN·m.}
      limit_ftlbf: {type: number, description: The overload limit.}
      limit_knm: {type: number, description: As limit_ftlbf but in kN·m.}
      peak_pressure_psi: {type: number, description: Pressure at the peak.}
      peak_pressure_mpa: {type: number, description: As peak_pressure_psi but in MPa.}
      mean_speed_rpm: {type: number, description: Mean speed of the loaded samples.}
      cone_slipped: {type: boolean, description: The peak passed the cone's calculated slip torque. Slip itself is not sensed.}
      running_h: {type: number, description: Running hours so far.}
      trace: {$ref: "#/definitions/Trace"}
    patternProperties:
      "^(worm|chain[0-9]+|cone|keys|pin)_load_pct$": {type: number, description: Loading of a part at the peak.}

  Action:
    description: Something that a person did to an asset.
    type: object
    required: [v, time, id, action, by]
    properties:
      v: {$ref: "#/definitions/Version"}
      time: {$ref: "#/definitions/Time"}
      id: {$ref: "#/definitions/ID"}
      action: {type: string, enum: [service_done, connection_switched, zeroed, zero_cleared]}
      by: {type: string, description: Who did it.}
      item: {type: string, description: The service that was done.}
      running_h: {type: number, description: Running hours at that service.}
      choice: {type: string, description: Name of the connection that was switched to.}
      previous: {type: string, description: Name of the one before.}
      connection: {type: string, description: The new connection's type.}
      origin: {type: string, description: "Where its window comes from, in words."}
      low_ftlbf: {type: number, description: Low edge of the new window.}
      low_knm: {type: number, description: As low_ftlbf but in kN·m.}
      target_ftlbf: {type: number, description: Target of the new window.}
      target_knm: {type: number, description: As target_ftlbf but in kN·m.}
      high_ftlbf: {type: number, description: High edge of the new window.}
      high_knm: {type: number, description: As high_ftlbf but in kN·m.}
      zero_ftlbf: {type: number, description: The new zero.}
      zero_knm: {type: number, description: As zero_ftlbf but in kN·m.}
      previous_zero_ftlbf: {type: number, description: The zero before.}
      previous_zero_knm: {type: number, description: As previous_zero_ftlbf but in kN·m.}

  # This and the next are only parts of other schemas, and so have no type.
  AlarmFields:
    required: [time, alarm, state, active, priority, message, action]
    properties:
      time: {$ref: "#/definitions/Time"}
      alarm: {type: string, description: The alarm's name., examples: [over_torque]}
      state:
        type: string
        enum: [normal, unacknowledged, acknowledged, returned_unacknowledged, shelved, suppressed, out_of_service]
      active: {type: boolean, description: "Whether the condition stands, or is latched."}
      priority: {type: string, enum: [low, medium, high, critical]}
      value: {type: number, description: What was measured. Absent for a plain condition.}
      limit: {type: number, description: What it was held against.}
      unit: {type: string, description: Of the value and the limit.}
      message: {type: string, description: What happened.}
      action: {type: string, description: What to do.}
      by: {type: string, description: Who acknowledged or silenced it.}
      reason: {type: string, description: Why they did.}
      shelved_until: {$ref: "#/definitions/Time"}
      id: {type: string, format: uuid, description: "Of the transition. A present state may carry that of the one that led to it."}
      event:
        description: The kind of that transition.
        type: string
        enum: [raised, cleared, suppressed, unsuppressed, shelving_expired,
          acknowledged, shelved, unshelved, out_of_service, in_service]

  NameField:
    required: [name]
    properties:
      name: {type: string, description: "The device, asset or bus that has the alarm, or daemon."}

  AlarmState:
    description: An alarm's present state.
    type: object
    allOf: [{$ref: "#/definitions/AlarmFields"}]
    required: [v]
    properties:
      v: {$ref: "#/definitions/Version"}

  AlarmEvent:
    description: One transition of an alarm.
    type: object
    allOf: [{$ref: "#/definitions/AlarmFields"}]
    required: [v, id, event]
    properties:
      v: {$ref: "#/definitions/Version"}

  AlarmResult:
    description: An alarm's state after a command.
    type: object
    allOf: [{$ref: "#/definitions/NameField"}, {$ref: "#/definitions/AlarmFields"}]
    required: [changed]
    properties:
      changed: {type: boolean, description: False if there was nothing to do.}
