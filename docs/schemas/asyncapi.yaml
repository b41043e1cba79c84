asyncapi: 3.0.0
info:
  title: rigfloor MQTT topics
  version: "1"
  description: |
    The JSON that rigfloor publishes, and the commands that it takes. Records arrive at least
    once and in order: drop an `id` that you have seen. Ignore fields that you do not know.
    Sparkplug B, under `spBv1.0/`, follows its own specification and is not described here.
defaultContentType: application/json

servers:
  broker:
    description: The site file's broker, or the embedded one.
    host: "{address}"
    protocol: mqtt
    protocolVersion: 3.1.1
    variables:
      address: {default: "127.0.0.1:1883"}

channels:
  status:
    address: rigfloor/{site}/status
    description: "Whether the daemon is connected. It is also the will, whose time is that of the connect."
    parameters:
      site: {$ref: "#/components/parameters/site"}
    messages:
      status:
        payload: {$ref: "#/components/schemas/Status"}
  live:
    address: rigfloor/{site}/{name}/live
    description: "The latest sample, at most once in live_interval. Health comes every 5 s."
    parameters:
      site: {$ref: "#/components/parameters/site"}
      name: {$ref: "#/components/parameters/name"}
    messages:
      live:
        payload: {$ref: "records.yaml#/definitions/Live"}
  makeup:
    address: rigfloor/{site}/{name}/makeup
    description: "Each make-up of a tong, with its trace."
    parameters:
      site: {$ref: "#/components/parameters/site"}
      name: {$ref: "#/components/parameters/name"}
    messages:
      makeup:
        payload: {$ref: "records.yaml#/definitions/Makeup"}
  stroke:
    address: rigfloor/{site}/{name}/stroke
    description: Each stroke of a well.
    parameters:
      site: {$ref: "#/components/parameters/site"}
      name: {$ref: "#/components/parameters/name"}
    messages:
      stroke:
        payload: {$ref: "records.yaml#/definitions/Stroke"}
  card:
    address: rigfloor/{site}/{name}/card
    description: The points of each stroke.
    parameters:
      site: {$ref: "#/components/parameters/site"}
      name: {$ref: "#/components/parameters/name"}
    messages:
      card:
        payload: {$ref: "records.yaml#/definitions/Card"}
  cut:
    address: rigfloor/{site}/{name}/cut
    description: "Each cut of a hot-tap machine, with its trace."
    parameters:
      site: {$ref: "#/components/parameters/site"}
      name: {$ref: "#/components/parameters/name"}
    messages:
      cut:
        payload: {$ref: "records.yaml#/definitions/Cut"}
  action:
    address: rigfloor/{site}/{name}/action
    description: "Each service, switch of connection and zero."
    parameters:
      site: {$ref: "#/components/parameters/site"}
      name: {$ref: "#/components/parameters/name"}
    messages:
      action:
        payload: {$ref: "records.yaml#/definitions/Action"}
  alarm:
    address: rigfloor/{site}/{name}/alarm/{alarm}
    description: "The present state, sent again on every connect. An empty message clears an alarm that the site no longer has."
    parameters:
      site: {$ref: "#/components/parameters/site"}
      name: {$ref: "#/components/parameters/name"}
      alarm: {$ref: "#/components/parameters/alarm"}
    messages:
      alarm:
        payload: {$ref: "records.yaml#/definitions/AlarmState"}
  alarmEvent:
    address: rigfloor/{site}/{name}/alarm-event
    description: "Every transition, in order."
    parameters:
      site: {$ref: "#/components/parameters/site"}
      name: {$ref: "#/components/parameters/name"}
    messages:
      alarmEvent:
        payload: {$ref: "records.yaml#/definitions/AlarmEvent"}
  alarmCommand:
    address: rigfloor/{site}/{name}/alarm-command
    description: "Operates an alarm, if mqtt.commands is on. Do not retain it, and resend one that gets no answer."
    parameters:
      site: {$ref: "#/components/parameters/site"}
      name: {$ref: "#/components/parameters/name"}
    messages:
      alarmCommand:
        payload: {$ref: "#/components/schemas/AlarmCommand"}
        correlationId: {location: "$message.payload#/request"}
  alarmResult:
    address: rigfloor/{site}/{name}/alarm-result
    description: The answer to a command.
    parameters:
      site: {$ref: "#/components/parameters/site"}
      name: {$ref: "#/components/parameters/name"}
    messages:
      alarmResult:
        payload: {$ref: "#/components/schemas/AlarmAnswer"}
        correlationId: {location: "$message.payload#/request"}

operations:
  sendStatus:
    action: send
    channel: {$ref: "#/channels/status"}
    bindings: {mqtt: {qos: 1, retain: true}}
  sendLive:
    action: send
    channel: {$ref: "#/channels/live"}
    bindings: {mqtt: {qos: 0, retain: false}}
  sendMakeup:
    action: send
    channel: {$ref: "#/channels/makeup"}
    bindings: {mqtt: {qos: 1, retain: false}}
  sendStroke:
    action: send
    channel: {$ref: "#/channels/stroke"}
    bindings: {mqtt: {qos: 1, retain: false}}
  sendCard:
    action: send
    channel: {$ref: "#/channels/card"}
    bindings: {mqtt: {qos: 1, retain: false}}
  sendCut:
    action: send
    channel: {$ref: "#/channels/cut"}
    bindings: {mqtt: {qos: 1, retain: false}}
  sendAction:
    action: send
    channel: {$ref: "#/channels/action"}
    bindings: {mqtt: {qos: 1, retain: false}}
  sendAlarm:
    action: send
    channel: {$ref: "#/channels/alarm"}
    bindings: {mqtt: {qos: 1, retain: true}}
  sendAlarmEvent:
    action: send
    channel: {$ref: "#/channels/alarmEvent"}
    bindings: {mqtt: {qos: 1, retain: false}}
  receiveAlarmCommand:
    action: receive
    channel: {$ref: "#/channels/alarmCommand"}
    bindings: {mqtt: {qos: 1}}
    reply:
      channel: {$ref: "#/channels/alarmResult"}
  sendAlarmResult:
    action: send
    channel: {$ref: "#/channels/alarmResult"}
    bindings: {mqtt: {qos: 1, retain: false}}

components:
  parameters:
    site: {description: The site file's site.}
    name: {description: "A device or asset. Health and its alarms are under daemon, bus:NAME and destination:NAME."}
    alarm: {description: The alarm's name., examples: [over_torque, no_data]}
  schemas:
    Status:
      type: object
      required: [v, time, online]
      properties:
        v: {$ref: "records.yaml#/definitions/Version"}
        time: {$ref: "records.yaml#/definitions/Time"}
        online: {type: boolean}
    AlarmCommand:
      description: At most 16 KiB.
      type: object
      required: [alarm, command, by]
      properties:
        alarm: {type: string, description: The alarm's name.}
        command: {type: string, enum: [ack, shelve, unshelve, out-of-service, in-service]}
        by: {type: string, description: "Who gives it, in one line of up to 100 bytes."}
        reason: {type: string, maxLength: 500, description: Needed by shelve and out-of-service.}
        duration: {type: string, description: Needed by shelve., examples: [2h]}
        occurrence_id: {type: string, description: "For ack: the occurrence that was seen. It is refused if there has been a newer one."}
        request: {type: string, description: "The sender's own mark, which comes back in the answer."}
    AlarmAnswer:
      type: object
      required: [v, time, ok]
      properties:
        v: {$ref: "records.yaml#/definitions/Version"}
        time: {$ref: "records.yaml#/definitions/Time"}
        request: {type: string, description: As it was sent.}
        alarm: {type: string, description: As it was sent.}
        command: {type: string, description: As it was sent.}
        ok: {type: boolean, description: "True with a result, false with an error."}
        error: {type: string, description: Why it was refused.}
        code: {type: string, description: "Names the error, whatever its values."}
        values: {type: object, additionalProperties: true, description: What fills the error's blanks.}
        result: {$ref: "records.yaml#/definitions/AlarmResult"}
