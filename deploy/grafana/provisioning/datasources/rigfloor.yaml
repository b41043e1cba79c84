# Grafana fills in the three INFLUX_ values from its environment. See docs/guides/dashboards.md.
apiVersion: 1
datasources:
  - name: rigfloor
    uid: rigfloor
    type: influxdb
    access: proxy
    url: $INFLUX_URL
    jsonData:
      version: InfluxQL
      dbName: $INFLUX_BUCKET
      httpMode: GET
      httpHeaderName1: Authorization
    secureJsonData:
      httpHeaderValue1: Token $INFLUX_TOKEN
