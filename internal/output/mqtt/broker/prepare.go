package broker

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"time"

	paho "github.com/eclipse/paho.mqtt.golang"
	"github.com/nats-io/nats-server/v2/server"
)

// heldStream is where nats-server keeps QoS 1 messages for its subscribers.
const heldStream = "$MQTT_msgs"

// prepare proves that the broker works, and bounds what it holds.
func (b *Broker) prepare(door Door, held int64) error {
	if !b.server.ReadyForConnections(startTimeout) {
		return errors.New("it did not become ready")
	}
	// The MQTT state is loaded or created when the first client connects.
	client := paho.NewClient(paho.NewClientOptions().AddBroker(b.url).SetClientID("rigfloor_self_test").
		SetUsername(door.Username).SetPassword(door.Password.Reveal()).SetTLSConfig(door.ClientTLS()).
		SetProtocolVersion(4).SetAutoReconnect(false).SetConnectTimeout(startTimeout))
	token := client.Connect()
	if token.Wait(); token.Error() != nil {
		return token.Error()
	}
	client.Disconnect(1000)

	// Unbounded, one subscriber that never returns would fill the store, and
	// the broker would then refuse every message, alarms included.
	stream, err := b.streamRequest("INFO", nil)
	if err != nil {
		return err
	}
	stream.MaxBytes, stream.Discard = held, server.DiscardOld
	update, err := json.Marshal(stream)
	if err == nil {
		_, err = b.streamRequest("UPDATE", update)
	}
	return err
}

// streamRequest calls the JetStream API on heldStream and returns the stream's
// settings. Two requests at start-up do not earn a NATS client library.
func (b *Broker) streamRequest(verb string, body []byte) (*server.StreamConfig, error) {
	conn, err := b.server.InProcessConn()
	if err != nil {
		return nil, err
	}
	defer func() { _ = conn.Close() }()
	_ = conn.SetDeadline(time.Now().Add(startTimeout))
	go func() { // the pipe has no buffer; a failed write shows as a failed read
		_, _ = fmt.Fprintf(conn, "CONNECT {\"verbose\":false}\r\nSUB _INBOX.rigfloor 1\r\n"+
			"PUB $JS.API.STREAM.%s.%s _INBOX.rigfloor %d\r\n%s\r\n", verb, heldStream, len(body), body)
	}()
	replies := bufio.NewReader(conn)
	for line := ""; !strings.HasPrefix(line, "MSG "); {
		if line, err = replies.ReadString('\n'); err != nil {
			return nil, err
		}
	}
	var reply struct {
		Config *server.StreamConfig `json:"config"`
		Error  *server.ApiError     `json:"error"`
	}
	if err := json.NewDecoder(replies).Decode(&reply); err != nil {
		return nil, err
	}
	if reply.Config == nil {
		return nil, fmt.Errorf("stream %s: %w", heldStream, reply.Error)
	}
	return reply.Config, nil
}
