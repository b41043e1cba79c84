openapi: 3.1.0
info:
  title: rigfloor HTTP API
  version: "1"
  description: |
    A site without users asks for no login. With users, a viewer may GET and an operator may also POST.
    Figures come in the site's units, which end their names. Ignore fields that you do not know.
servers:
  - url: "{scheme}://{address}"
    variables:
      scheme: {enum: [http, https], default: http}
      address: {default: "127.0.0.1:8080", description: The site file's http.listen.}
security: [{basic: []}, {session: []}]

paths:
  /healthz:
    get:
      operationId: checkHealth
      tags: [health]
      summary: "Health, for a probe"
      security: [{}, {basic: []}, {session: []}]
      responses:
        "200":
          description: The status is ok or degraded.
          content: {application/json: {schema: {$ref: "#/components/schemas/HealthOrStatus"}}}
        "503":
          description: The status is down or stalled, or logins are busy.
          content:
            application/json:
              schema: {anyOf: [{$ref: "#/components/schemas/HealthOrStatus"}, {$ref: "#/components/schemas/Error"}]}
        default: {$ref: "#/components/responses/Refused"}
  /metrics:
    get:
      operationId: getMetrics
      tags: [health]
      summary: Prometheus metrics
      responses:
        "200":
          description: The text exposition format.
          content:
            text/plain: {schema: {type: string}}
        default: {$ref: "#/components/responses/Refused"}
  /api/v1/health:
    get:
      operationId: getHealth
      tags: [health]
      summary: "Health, always with code 200"
      responses:
        "200":
          description: The report.
          content: {application/json: {schema: {$ref: "#/components/schemas/Health"}}}
        default: {$ref: "#/components/responses/Refused"}
  /api/v1/session:
    get:
      operationId: getSession
      tags: [logins]
      summary: Who is calling
      security: [{}, {basic: []}, {session: []}]
      responses:
        "200":
          description: The caller.
          content: {application/json: {schema: {$ref: "#/components/schemas/Session"}}}
        default: {$ref: "#/components/responses/Refused"}
  /api/v1/login:
    post:
      operationId: logIn
      tags: [logins]
      summary: Open a session
      security: [{}, {basic: []}, {session: []}]
      requestBody:
        content: {application/json: {schema: {$ref: "#/components/schemas/Login"}}}
      responses:
        "200":
          description: The user. The cookie is set.
          content: {application/json: {schema: {$ref: "#/components/schemas/Session"}}}
        "400": {$ref: "#/components/responses/BadRequest"}
        "413": {$ref: "#/components/responses/TooLarge"}
        default: {$ref: "#/components/responses/Refused"}
  /api/v1/logout:
    post:
      operationId: logOut
      tags: [logins]
      summary: End the session
      security: [{}, {basic: []}, {session: []}]
      responses:
        "200":
          description: The cookie is cleared.
          content: {application/json: {schema: {$ref: "#/components/schemas/Session"}}}
        default: {$ref: "#/components/responses/Refused"}
  /api/v1/alarms:
    get:
      operationId: listAlarms
      tags: [alarms]
      summary: Every alarm
      responses:
        "200":
          description: Their present states.
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Alarm"}}}}
        default: {$ref: "#/components/responses/Refused"}
  /api/v1/alarms/events:
    get:
      operationId: listAlarmEvents
      tags: [alarms]
      summary: The journal
      parameters:
        - $ref: "#/components/parameters/from"
        - $ref: "#/components/parameters/to"
        - {name: name, in: query, description: Only this asset or device., schema: {type: string}}
        - {name: alarm, in: query, description: Only this alarm., schema: {type: string}}
        - {name: limit, in: query, description: For JSON., schema: {type: integer, minimum: 1, maximum: 10000, default: 200}}
        - {name: before, in: query, description: "For JSON: only events that were recorded before the one with this id.", schema: {type: string}}
        - {name: format, in: query, schema: {type: string, enum: [json, csv], default: json}}
        - {name: tz, in: query, description: "The zone of from, to and the CSV's times. The default is the daemon's.", schema: {type: string, examples: [America/Chicago]}}
        - {name: language, in: query, description: Of the CSV's messages., schema: {type: string, enum: [en, es], default: en}}
      responses:
        "200":
          description: "The last events recorded, oldest first. As CSV, every event of the period, which may have 1,000,000."
          content:
            application/json: {schema: {type: array, items: {$ref: "#/components/schemas/JournalEntry"}}}
            text/csv: {schema: {type: string}}
        "400": {$ref: "#/components/responses/BadRequest"}
        default: {$ref: "#/components/responses/Refused"}
  /api/v1/alarms/stats:
    get:
      operationId: getAlarmStats
      tags: [alarms]
      summary: Performance figures
      description: "Of the last 24 hours by default, and of 366 days at most."
      parameters:
        - $ref: "#/components/parameters/from"
        - $ref: "#/components/parameters/to"
      responses:
        "200":
          description: The figures.
          content: {application/json: {schema: {$ref: "#/components/schemas/AlarmStats"}}}
        "400": {$ref: "#/components/responses/BadRequest"}
        default: {$ref: "#/components/responses/Refused"}
  /api/v1/alarms/{name}/{alarm}/ack:
    post:
      operationId: acknowledgeAlarm
      tags: [alarms]
      summary: "Mark an alarm as seen, and reset its latch"
      parameters:
        - $ref: "#/components/parameters/name"
        - $ref: "#/components/parameters/alarm"
      requestBody:
        content: {application/json: {schema: {$ref: "#/components/schemas/AlarmRequest"}}}
      responses:
        "200":
          description: It is on disk.
          content: {application/json: {schema: {$ref: "records.yaml#/definitions/AlarmResult"}}}
        "400": {$ref: "#/components/responses/BadRequest"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/NotNow"}
        "413": {$ref: "#/components/responses/TooLarge"}
        default: {$ref: "#/components/responses/Refused"}
  /api/v1/alarms/{name}/{alarm}/shelve:
    post:
      operationId: shelveAlarm
      tags: [alarms]
      summary: Silence an alarm for a time
      parameters:
        - $ref: "#/components/parameters/name"
        - $ref: "#/components/parameters/alarm"
      requestBody:
        content: {application/json: {schema: {$ref: "#/components/schemas/ShelveRequest"}}}
      responses:
        "200":
          description: It is on disk.
          content: {application/json: {schema: {$ref: "records.yaml#/definitions/AlarmResult"}}}
        "400": {$ref: "#/components/responses/BadRequest"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/NotNow"}
        "413": {$ref: "#/components/responses/TooLarge"}
        default: {$ref: "#/components/responses/Refused"}
  /api/v1/alarms/{name}/{alarm}/unshelve:
    post:
      operationId: unshelveAlarm
      tags: [alarms]
      summary: End a shelving early
      parameters:
        - $ref: "#/components/parameters/name"
        - $ref: "#/components/parameters/alarm"
      requestBody:
        content: {application/json: {schema: {$ref: "#/components/schemas/AlarmRequest"}}}
      responses:
        "200":
          description: It is on disk.
          content: {application/json: {schema: {$ref: "records.yaml#/definitions/AlarmResult"}}}
        "400": {$ref: "#/components/responses/BadRequest"}
        "404": {$ref: "#/components/responses/NotFound"}
        "413": {$ref: "#/components/responses/TooLarge"}
        default: {$ref: "#/components/responses/Refused"}
  /api/v1/alarms/{name}/{alarm}/out-of-service:
    post:
      operationId: takeAlarmOutOfService
      tags: [alarms]
      summary: Silence an alarm until it is returned to service
      parameters:
        - $ref: "#/components/parameters/name"
        - $ref: "#/components/parameters/alarm"
      requestBody:
        content: {application/json: {schema: {$ref: "#/components/schemas/OutOfServiceRequest"}}}
      responses:
        "200":
          description: It is on disk.
          content: {application/json: {schema: {$ref: "records.yaml#/definitions/AlarmResult"}}}
        "400": {$ref: "#/components/responses/BadRequest"}
        "404": {$ref: "#/components/responses/NotFound"}
        "413": {$ref: "#/components/responses/TooLarge"}
        default: {$ref: "#/components/responses/Refused"}
  /api/v1/alarms/{name}/{alarm}/in-service:
    post:
      operationId: returnAlarmToService
      tags: [alarms]
      summary: Return an alarm to service
      parameters:
        - $ref: "#/components/parameters/name"
        - $ref: "#/components/parameters/alarm"
      requestBody:
        content: {application/json: {schema: {$ref: "#/components/schemas/AlarmRequest"}}}
      responses:
        "200":
          description: It is on disk.
          content: {application/json: {schema: {$ref: "records.yaml#/definitions/AlarmResult"}}}
        "400": {$ref: "#/components/responses/BadRequest"}
        "404": {$ref: "#/components/responses/NotFound"}
        "413": {$ref: "#/components/responses/TooLarge"}
        default: {$ref: "#/components/responses/Refused"}
  /api/v1/tongs/{name}:
    get:
      operationId: getTong
      tags: [tongs]
      summary: A tong's connection and zero
      parameters:
        - $ref: "#/components/parameters/name"
      responses:
        "200":
          description: The tong.
          content: {application/json: {schema: {$ref: "#/components/schemas/Tong"}}}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Refused"}
  /api/v1/tongs/{name}/connection:
    post:
      operationId: switchConnection
      tags: [tongs]
      summary: Switch the connection
      parameters:
        - $ref: "#/components/parameters/name"
      requestBody:
        content: {application/json: {schema: {$ref: "#/components/schemas/Switch"}}}
      responses:
        "200":
          description: The tong after the switch.
          content: {application/json: {schema: {$ref: "#/components/schemas/Tong"}}}
        "400": {$ref: "#/components/responses/BadRequest"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/NotNow"}
        "413": {$ref: "#/components/responses/TooLarge"}
        default: {$ref: "#/components/responses/Refused"}
  /api/v1/tongs/{name}/zero:
    post:
      operationId: zeroTong
      tags: [tongs]
      summary: Zero a slack cell
      parameters:
        - $ref: "#/components/parameters/name"
      requestBody:
        content: {application/json: {schema: {$ref: "#/components/schemas/Signed"}}}
      responses:
        "200":
          description: The tong with its new zero.
          content: {application/json: {schema: {$ref: "#/components/schemas/Tong"}}}
        "400": {$ref: "#/components/responses/BadRequest"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/NotNow"}
        "413": {$ref: "#/components/responses/TooLarge"}
        default: {$ref: "#/components/responses/Refused"}
  /api/v1/site:
    get:
      operationId: getSite
      tags: [readings]
      summary: The assets and devices
      responses:
        "200":
          description: The site.
          content: {application/json: {schema: {$ref: "#/components/schemas/Site"}}}
        default: {$ref: "#/components/responses/Refused"}
  /api/v1/live:
    get:
      operationId: streamLive
      tags: [readings]
      summary: "Live values, as server-sent events"
      description: "The first frame holds everything, and the rest what has changed. At most 32 streams are served."
      responses:
        "200":
          description: "An event every 0.2 s, whose data is a Frame."
          content:
            text/event-stream:
              schema:
                type: string
                contentMediaType: application/json
                contentSchema: {$ref: "#/components/schemas/Frame"}
        default: {$ref: "#/components/responses/Refused"}
  /api/v1/recent/{name}/makeup:
    get:
      operationId: listRecentMakeups
      tags: [readings]
      summary: An asset's last make-ups
      parameters:
        - $ref: "#/components/parameters/name"
        - $ref: "#/components/parameters/recent"
      responses:
        "200":
          description: Newest first. An unknown name has none.
          content: {application/json: {schema: {type: array, items: {$ref: "records.yaml#/definitions/Makeup"}}}}
        "400": {$ref: "#/components/responses/BadRequest"}
        default: {$ref: "#/components/responses/Refused"}
  /api/v1/recent/{name}/stroke:
    get:
      operationId: listRecentStrokes
      tags: [readings]
      summary: An asset's last strokes
      parameters:
        - $ref: "#/components/parameters/name"
        - $ref: "#/components/parameters/recent"
      responses:
        "200":
          description: Newest first. An unknown name has none.
          content: {application/json: {schema: {type: array, items: {$ref: "records.yaml#/definitions/Stroke"}}}}
        "400": {$ref: "#/components/responses/BadRequest"}
        default: {$ref: "#/components/responses/Refused"}
  /api/v1/recent/{name}/card:
    get:
      operationId: listRecentCards
      tags: [readings]
      summary: An asset's last cards
      parameters:
        - $ref: "#/components/parameters/name"
        - $ref: "#/components/parameters/recent"
      responses:
        "200":
          description: Newest first. An unknown name has none.
          content: {application/json: {schema: {type: array, items: {$ref: "records.yaml#/definitions/Card"}}}}
        "400": {$ref: "#/components/responses/BadRequest"}
        default: {$ref: "#/components/responses/Refused"}
  /api/v1/recent/{name}/cut:
    get:
      operationId: listRecentCuts
      tags: [readings]
      summary: An asset's last cuts
      parameters:
        - $ref: "#/components/parameters/name"
        - $ref: "#/components/parameters/recent"
      responses:
        "200":
          description: Newest first. An unknown name has none.
          content: {application/json: {schema: {type: array, items: {$ref: "records.yaml#/definitions/Cut"}}}}
        "400": {$ref: "#/components/responses/BadRequest"}
        default: {$ref: "#/components/responses/Refused"}
  /api/v1/wells/{name}/design:
    get:
      operationId: getWellDesign
      tags: [readings]
      summary: What a well's cards are held against
      parameters:
        - $ref: "#/components/parameters/name"
      responses:
        "200":
          description: The ratings and the predicted card.
          content: {application/json: {schema: {$ref: "#/components/schemas/WellDesign"}}}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Refused"}
  /api/v1/hottaps/{name}:
    get:
      operationId: getHotTap
      tags: [readings]
      summary: What a hot tap's torque is held against
      parameters:
        - $ref: "#/components/parameters/name"
      responses:
        "200":
          description: Its limit.
          content: {application/json: {schema: {$ref: "#/components/schemas/HotTap"}}}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Refused"}
  /api/v1/upkeep:
    get:
      operationId: getUpkeep
      tags: [upkeep]
      summary: "Hours, strokes and services"
      responses:
        "200":
          description: Each asset that has services.
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Upkeep"}}}}
        default: {$ref: "#/components/responses/Refused"}
  /api/v1/upkeep/{name}/{item}/done:
    post:
      operationId: markServiceDone
      tags: [upkeep]
      summary: Mark a service as done
      parameters:
        - $ref: "#/components/parameters/name"
        - $ref: "#/components/parameters/item"
      requestBody:
        content: {application/json: {schema: {$ref: "#/components/schemas/Signed"}}}
      responses:
        "200":
          description: Each asset that has services.
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Upkeep"}}}}
        "400": {$ref: "#/components/responses/BadRequest"}
        "404": {$ref: "#/components/responses/NotFound"}
        "413": {$ref: "#/components/responses/TooLarge"}
        default: {$ref: "#/components/responses/Refused"}
  /api/v1/upkeep/{name}/{item}/undo:
    post:
      operationId: undoServiceDone
      tags: [upkeep]
      summary: Take back a service's last mark
      parameters:
        - $ref: "#/components/parameters/name"
        - $ref: "#/components/parameters/item"
      requestBody:
        content: {application/json: {schema: {$ref: "#/components/schemas/Signed"}}}
      responses:
        "200":
          description: Each asset that has services.
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Upkeep"}}}}
        "400": {$ref: "#/components/responses/BadRequest"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/NotNow"}
        "413": {$ref: "#/components/responses/TooLarge"}
        default: {$ref: "#/components/responses/Refused"}
  /api/v1/reports/makeups:
    get:
      operationId: reportMakeups
      tags: [reports]
      summary: The make-up report
      description: "Of the day before `to` by default, and of 366 days at most."
      parameters:
        - {name: name, in: query, description: A tong. Every tong by default., schema: {type: string}}
        - $ref: "#/components/parameters/from"
        - $ref: "#/components/parameters/to"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/tz"
        - $ref: "#/components/parameters/units"
        - $ref: "#/components/parameters/language"
      responses:
        "200":
          description: The report.
          content:
            text/html: {schema: {type: string}}
            text/csv: {schema: {type: string}}
        "400": {$ref: "#/components/responses/BadRequest"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Refused"}
  /api/v1/reports/well:
    get:
      operationId: reportWell
      tags: [reports]
      summary: The daily well report
      parameters:
        - {name: name, in: query, description: The well. Needed if there are several., schema: {type: string}}
        - {name: day, in: query, description: "A date, today or yesterday.", schema: {type: string, default: today}}
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/tz"
        - $ref: "#/components/parameters/units"
        - $ref: "#/components/parameters/language"
      responses:
        "200":
          description: The report.
          content:
            text/html: {schema: {type: string}}
            text/csv: {schema: {type: string}}
        "400": {$ref: "#/components/responses/BadRequest"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Refused"}
  /:
    get:
      operationId: getConsole
      tags: [console]
      summary: The console's page
      security: [{}, {basic: []}, {session: []}]
      responses:
        "200":
          description: The page.
          content:
            text/html: {schema: {type: string}}
        default: {$ref: "#/components/responses/Refused"}
  /static/{file}:
    get:
      operationId: getConsoleFile
      tags: [console]
      summary: A file of the console
      security: [{}, {basic: []}, {session: []}]
      parameters:
        - $ref: "#/components/parameters/file"
      responses:
        "200":
          description: The file. These change between releases.
          content:
            "*/*": {schema: {type: string}}
        "404":
          description: No such file.
          content:
            text/plain: {schema: {type: string}}
        default: {$ref: "#/components/responses/Refused"}

components:
  securitySchemes:
    basic: {type: http, scheme: basic}
    session: {type: apiKey, in: cookie, name: rigfloor_session, description: "Set by a login, beside a cookie of the same value whose name is this daemon's alone."}

  parameters:
    name: {name: name, in: path, required: true, description: "An asset or device. Alarms are also under daemon and bus:NAME.", schema: {type: string}}
    alarm: {name: alarm, in: path, required: true, schema: {type: string, examples: [over_torque]}}
    item: {name: item, in: path, required: true, schema: {type: string, examples: [grease]}}
    file: {name: file, in: path, required: true, schema: {type: string}}
    from: {name: from, in: query, description: "The period's start: a date, a local time, RFC 3339, or a time ago such as 12h.", schema: {type: string}}
    to: {name: to, in: query, description: "Its end, written likewise; a date means the end of that day. Now by default.", schema: {type: string}}
    recent: {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 100, default: 20}}
    format: {name: format, in: query, schema: {type: string, enum: [html, csv], default: html}}
    tz: {name: tz, in: query, description: The box's zone by default., schema: {type: string, examples: [America/Chicago]}}
    language: {name: language, in: query, description: "Of the page, or of a CSV's free text. Also written lang.", schema: {type: string, enum: [en, es], default: en}}
    units: {name: units, in: query, description: The site's by default., schema: {type: string, enum: [oilfield, metric]}}

  responses:
    BadRequest:
      description: A bad body or query.
      content: {application/json: {schema: {$ref: "#/components/schemas/Error"}}}
    NotFound:
      description: An unknown name.
      content: {application/json: {schema: {$ref: "#/components/schemas/Error"}}}
    NotNow:
      description: Not possible at present.
      content: {application/json: {schema: {$ref: "#/components/schemas/Error"}}}
    TooLarge:
      description: The body is over 16 KiB.
      content: {application/json: {schema: {$ref: "#/components/schemas/Error"}}}
    Refused:
      description: "401 for no login or a wrong one; 403 for a viewer's POST, a request from another site or a foreign Host; 429 after too many failed logins; 500 for a fault; 503 if the daemon is stopping or busy, or the action is not yet on disk."
      content: {application/json: {schema: {$ref: "#/components/schemas/Error"}}}

  schemas:
    Error:
      type: object
      required: [error]
      properties:
        error: {type: string, description: "What is wrong, and its cure."}
        code: {$ref: "#/components/schemas/Code"}
        values: {$ref: "#/components/schemas/Values"}
    Code: {type: string, description: "Names what a text says, whatever its values."}
    Values: {type: object, additionalProperties: true, description: "What fills a text's blanks. Each is a string, or an object with its own code and values."}
    Coded:
      type: object
      properties:
        code: {$ref: "#/components/schemas/Code"}
        values: {$ref: "#/components/schemas/Values"}

    By: {type: string, description: "Who acts, in one line of up to 100 bytes. Needed unless a user is logged in, whose name is then taken."}
    Reason: {type: string, maxLength: 500, description: "Why, for the journal."}
    Signed:
      type: object
      properties:
        by: {$ref: "#/components/schemas/By"}
    AlarmRequest:
      type: object
      properties:
        by: {$ref: "#/components/schemas/By"}
        reason: {$ref: "#/components/schemas/Reason"}
        occurrence_id: {type: string, description: "For ack: the occurrence that was seen. If there has been a newer one, the answer is 409."}
    ShelveRequest:
      type: object
      required: [reason, duration]
      properties:
        by: {$ref: "#/components/schemas/By"}
        reason: {$ref: "#/components/schemas/Reason"}
        duration: {type: string, description: From 1 s to the site's max_shelve., examples: [2h]}
    OutOfServiceRequest:
      type: object
      required: [reason]
      properties:
        by: {$ref: "#/components/schemas/By"}
        reason: {$ref: "#/components/schemas/Reason"}
    Switch:
      description: A listed connection by name, or one of the catalog by type, od and id.
      type: object
      properties:
        by: {$ref: "#/components/schemas/By"}
        connection: {type: string, description: The name of one of the tong's choices.}
        type: {type: string, examples: [NC50]}
        od: {type: string, examples: [6-5/8 in]}
        id: {type: string, examples: [3-1/4 in]}
        service: {type: string, enum: [tool-joint, drill-collar]}
    Login:
      type: object
      required: [user, password]
      properties:
        user: {type: string}
        password: {type: string, format: password}

    Session:
      type: object
      required: [user, role, login_required]
      properties:
        user: {type: string, description: Empty without a login.}
        role: {type: string, enum: ["", viewer, operator], description: Empty before a login that is required.}
        login_required: {type: boolean}
        ended: {type: string, enum: [expired, logged_out, replaced, user_changed, restarted, unknown], description: Why the caller's cookie no longer stands.}

    Alarm:
      type: object
      allOf:
        - {$ref: "records.yaml#/definitions/NameField"}
        - {$ref: "records.yaml#/definitions/AlarmFields"}
    JournalEntry:
      type: object
      allOf:
        - {$ref: "records.yaml#/definitions/NameField"}
        - {$ref: "records.yaml#/definitions/AlarmFields"}
      required: [id, event]
    AlarmCount:
      type: object
      required: [name, alarm, count]
      properties:
        name: {type: string}
        alarm: {type: string}
        count: {type: integer}
    AlarmStats:
      type: object
      required: [from, to, alarms, per_10_min, peak_10_min, floods, chattering, stale, most_frequent]
      properties:
        from: {$ref: "records.yaml#/definitions/Time"}
        to: {$ref: "records.yaml#/definitions/Time"}
        alarms: {type: integer, description: Events that left an alarm unacknowledged.}
        per_10_min: {type: number, description: Their mean rate over the whole period.}
        peak_10_min: {type: integer, description: The most in any 10 minutes.}
        floods:
          description: Each begins with more than 10 alarms in 10 minutes, and lasts until there are fewer than 5.
          type: array
          items:
            type: object
            required: [start, end, alarms]
            properties:
              start: {$ref: "records.yaml#/definitions/Time"}
              end: {$ref: "records.yaml#/definitions/Time"}
              alarms: {type: integer}
        chattering: {type: array, items: {$ref: "#/components/schemas/AlarmCount"}, description: Those that came 3 times within a minute.}
        stale:
          description: Those active and not silenced for over 24 hours.
          type: array
          items:
            type: object
            required: [name, alarm, since]
            properties:
              name: {type: string}
              alarm: {type: string}
              since: {$ref: "records.yaml#/definitions/Time"}
        most_frequent: {type: array, items: {$ref: "#/components/schemas/AlarmCount"}, description: The top ten.}
        truncated: {type: boolean, description: "The period had over 250,000 events, so from is later than was asked."}

    Tong:
      type: object
      required: [name, connection, choices]
      properties:
        name: {type: string}
        connection: {type: string, description: The name of the choice that it runs.}
        choices: {type: array, items: {$ref: "#/components/schemas/Choice"}}
        zero_ftlbf: {type: number, description: "The zero, if one was taken."}
        zero_knm: {type: number, description: As zero_ftlbf but in kN·m.}
        zero_by: {type: string, description: Who took it.}
        zero_time: {$ref: "records.yaml#/definitions/Time"}
    Choice:
      description: A connection that a tong can run. A breakout tong's has no window.
      type: object
      required: [name, description, origin]
      properties:
        name: {type: string}
        description: {type: string}
        origin: {type: string, description: "Where the window comes from, in words."}
        low_ftlbf: {type: number, description: Low edge of the window.}
        low_knm: {type: number, description: As low_ftlbf but in kN·m.}
        target_ftlbf: {type: number, description: Target of the window.}
        target_knm: {type: number, description: As target_ftlbf but in kN·m.}
        high_ftlbf: {type: number, description: High edge of the window.}
        high_knm: {type: number, description: As high_ftlbf but in kN·m.}

    Site:
      type: object
      required: [site, units, assets]
      properties:
        site: {type: string}
        units: {type: string, enum: [oilfield, metric]}
        assets:
          type: array
          items:
            type: object
            required: [name, kind, period_s]
            properties:
              name: {type: string}
              kind: {type: string, enum: [tong, well, hottap, device]}
              period_s: {type: number, description: The time expected between its live values.}
              devices: {type: array, items: {type: string}, description: The devices that an asset reads.}
              bus: {type: string, description: A device's bus.}
    Frame:
      type: object
      required: [clock_s, site, alarms, updates, traces]
      properties:
        clock_s: {type: number, description: "The present, on the traces' axis."}
        site: {type: integer, description: Changes with a reload.}
        alarms: {type: integer, description: Changes with any alarm.}
        updates:
          description: The latest record of each name and kind, without its curve.
          type: array
          items:
            type: object
            required: [name, kind, age_s, record]
            properties:
              name: {type: string}
              kind: {type: string, enum: [device, tong, well, hottap, health, makeup, stroke, cut, action]}
              age_s: {type: number}
              record:
                anyOf:
                  - {$ref: "records.yaml#/definitions/Live"}
                  - {$ref: "records.yaml#/definitions/Makeup"}
                  - {$ref: "records.yaml#/definitions/Stroke"}
                  - {$ref: "records.yaml#/definitions/Cut"}
                  - {$ref: "records.yaml#/definitions/Action"}
        traces:
          description: By tong or hot tap, points of seconds and torque. A null torque is a gap.
          type: object
          additionalProperties:
            type: array
            items: {type: array, items: {type: [number, "null"]}, minItems: 2, maxItems: 2}
    WellDesign:
      description: What the well file does not allow is left out.
      type: object
      required: [v, time]
      properties:
        v: {$ref: "records.yaml#/definitions/Version"}
        time: {$ref: "records.yaml#/definitions/Time"}
        gearbox_rating_inlbf: {type: number, description: The gearbox's rating.}
        gearbox_rating_knm: {type: number, description: As gearbox_rating_inlbf but in kN·m.}
        structure_rating_lbf: {type: number, description: The structure's rating.}
        structure_rating_kn: {type: number, description: As structure_rating_lbf but in kN.}
        spm: {type: number, description: "The speed of the prediction, which is the last stroke's or else the design's."}
        warning: {type: string, description: Why there is no prediction.}
        points: {$ref: "records.yaml#/definitions/Points"}
    HotTap:
      type: object
      required: [name]
      properties:
        name: {type: string}
        limit_ftlbf: {type: number, description: The overload limit in force.}
        limit_knm: {type: number, description: As limit_ftlbf but in kN·m.}

    Upkeep:
      type: object
      required: [name, running_h, strokes, services]
      properties:
        name: {type: string}
        running_h: {type: number}
        strokes: {type: integer}
        services: {type: array, items: {$ref: "#/components/schemas/Service"}, description: Those that lie ahead or are due.}
        done: {type: array, items: {$ref: "#/components/schemas/Service"}, description: "Those that were done, and have no next date."}
    Service:
      type: object
      required: [item, task, due]
      properties:
        item: {type: string}
        task: {type: string, description: "What to do, in words."}
        due: {type: boolean}
        due_at: {$ref: "records.yaml#/definitions/Time"}
        due_on: {type: string, format: date, description: "The day of due_at in the site's calendar, where that comes from the date of installation."}
        due_running_h: {type: number, description: The running hours at which it falls due.}
        done_at: {$ref: "records.yaml#/definitions/Time"}
        done_by: {type: string}
        can_undo: {type: boolean, description: Whether the last mark can be taken back.}

    Status: {type: string, enum: [ok, degraded, down, stalled]}
    HealthOrStatus:
      description: A caller without the login that the site asks for gets the status alone.
      anyOf:
        - {$ref: "#/components/schemas/Health"}
        - {type: object, required: [status], properties: {status: {$ref: "#/components/schemas/Status"}}}
    Health:
      type: object
      required: [v, time, status, problems, uptime_s, buses, destinations, store, dropped_readings]
      properties:
        v: {$ref: "records.yaml#/definitions/Version"}
        time: {$ref: "records.yaml#/definitions/Time"}
        status: {$ref: "#/components/schemas/Status"}
        problems: {type: array, items: {type: string}, description: "The worst first. Each dead device has one."}
        problem_codes: {type: array, items: {$ref: "#/components/schemas/Coded"}, description: One for each problem.}
        uptime_s: {type: number}
        buses: {type: array, items: {$ref: "#/components/schemas/BusHealth"}}
        destinations: {type: array, items: {$ref: "#/components/schemas/DestinationHealth"}}
        store:
          type: object
          required: [size_bytes, cap_bytes, full, dropped]
          properties:
            size_bytes: {type: integer, format: int64}
            cap_bytes: {type: integer, format: int64}
            full: {type: boolean}
            salvaging: {type: boolean, description: A damaged file is being read into a new one.}
            dropped:
              description: Records dropped at the cap, by class.
              type: object
              properties: {series: {type: integer}, summary: {type: integer}, event: {type: integer}}
        dropped_readings: {type: integer, description: Polls that a box too slow had no room for.}
    BusHealth:
      type: object
      required: [name, link_up, load_pct, devices]
      properties:
        name: {type: string}
        link_up: {type: boolean}
        load_pct: {type: number, description: Share of the time that the line is busy.}
        devices:
          type: array
          items:
            type: object
            required: [name, polls, overruns, errors]
            properties:
              name: {type: string}
              polls: {type: integer, format: int64}
              overruns: {type: integer, format: int64}
              errors: {type: object, additionalProperties: {type: integer, format: int64}, description: Failed polls by reason.}
              dead: {type: boolean, description: It gives no good data.}
    DestinationHealth:
      type: object
      required: [name, connected, backlog, backlog_age_s, sent, rejected, dropped_live]
      properties:
        name: {type: string}
        connected: {type: boolean}
        error: {type: string, description: Why it is not connected.}
        error_code: {$ref: "#/components/schemas/Coded"}
        backlog: {type: integer, description: Records that wait for it.}
        backlog_age_s: {type: number, description: Age of the oldest of them.}
        sent: {type: integer, format: int64}
        rejected: {type: integer, description: "Records that it refused, and that were set aside."}
        dropped_live: {type: integer, description: Live values that it was too slow for.}
