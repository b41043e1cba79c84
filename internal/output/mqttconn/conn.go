// Package mqttconn is one connection to an MQTT broker, with a clean session
// and no reconnection, for the destinations that speak MQTT.
package mqttconn

import (
	"context"
	"fmt"
	"log/slog"
	"net"
	"net/url"
	"time"

	"rigfloor/engine/phrase"

	paho "github.com/eclipse/paho.mqtt.golang"
)

// On a stop, waiting records get FlushTime and the whole leave-taking StopTime.
const (
	FlushTime = time.Second
	StopTime  = 3 * time.Second
)

const (
	keepAlive = 10 * time.Second
	// slowestLink, in bytes a second, stretches the deadline of a large message.
	slowestLink = 4 << 10
	// subscriptionRefused is the SUBACK code of a filter that the broker denies.
	subscriptionRefused = 0x80
)

var (
	// ErrLost means that the broker or the network ended the connection.
	ErrLost = phrase.Say("broker_lost", "connection lost")
	// ErrRefused means that the broker denies a subscription.
	ErrRefused = phrase.Say("subscription_refused", "subscription refused")
	errStalled = phrase.Say("broker_stalled", "the broker has stopped answering")
)

// Conn is one connection to one broker. Every wait on it ends when it fails.
type Conn struct {
	// Dialled, if set, is called once the broker is reached, before CONNECT is sent.
	Dialled func()

	ctx        context.Context
	fail       context.CancelCauseFunc
	ackTimeout time.Duration
	client     paho.Client
	socket     net.Conn // set once Open has succeeded
}

// Message is one publication.
type Message struct {
	Topic    string
	Payload  []byte
	QoS      byte
	Retained bool
}

// Receipt is a message that awaits its acknowledgement.
type Receipt struct {
	Message
	token paho.Token
}

// New returns a connection, not yet open, that is cut when ctx ends.
func New(ctx context.Context, ackTimeout time.Duration) *Conn {
	c := &Conn{ackTimeout: ackTimeout}
	c.ctx, c.fail = context.WithCancelCause(ctx)
	return c
}

// Context ends when the connection fails, with the reason as its cause.
func (c *Conn) Context() context.Context { return c.ctx }

// Fail cuts the connection, so that the broker publishes the will.
func (c *Conn) Fail(cause error) { c.fail(cause) }

// Open connects, and gives up at once if stop ends.
func (c *Conn) Open(stop context.Context, broker *url.URL, cfg Settings, will Message) error {
	o := paho.NewClientOptions().
		SetClientID(cfg.ClientID).SetUsername(cfg.Username).SetPassword(cfg.Password.Reveal()).
		SetProtocolVersion(4).SetCleanSession(true).SetAutoReconnect(false).SetConnectRetry(false).
		SetConnectTimeout(connectTimeout).SetWriteTimeout(c.ackTimeout).
		SetKeepAlive(keepAlive).SetPingTimeout(c.ackTimeout).
		SetBinaryWill(will.Topic, will.Payload, will.QoS, will.Retained).
		SetConnectionLostHandler(func(_ paho.Client, err error) { c.Fail(fmt.Errorf("%w: %w", ErrLost, err)) }).
		SetCustomOpenConnectionFn(func(u *url.URL, _ paho.ClientOptions) (net.Conn, error) {
			socket, err := c.dial(*u, cfg.TLS)
			c.socket = socket
			if err == nil && c.Dialled != nil {
				c.Dialled()
			}
			return socket, err
		})
	o.SetLogger(slog.New(slog.DiscardHandler)) // by default paho formats each debug line, and then discards it
	o.Servers = []*url.URL{broker}
	c.client = paho.NewClient(o)
	token := c.client.Connect()
	select {
	case <-token.Done():
		return token.Error()
	case <-stop.Done():
		return stop.Err()
	}
}

// call runs a paho method aside, because one that meets a lost connection
// blocks for the whole write timeout.
func (c *Conn) call(method func() paho.Token) (paho.Token, error) {
	if c.ctx.Err() != nil {
		return nil, context.Cause(c.ctx)
	}
	result := make(chan paho.Token, 1)
	go func() { result <- method() }()
	select {
	case token := <-result:
		return token, nil
	case <-c.ctx.Done():
		return nil, context.Cause(c.ctx)
	}
}

// Publish hands m to the network without waiting for the broker.
func (c *Conn) Publish(m Message) (Receipt, error) {
	token, err := c.call(func() paho.Token { return c.client.Publish(m.Topic, m.QoS, m.Retained, m.Payload) })
	return Receipt{m, token}, err
}

// Await returns nil only if the broker has acknowledged the message.
func (c *Conn) Await(r Receipt) error {
	select {
	case <-r.token.Done():
		if err := r.token.Error(); err != nil {
			return fmt.Errorf("%w: %w", ErrLost, err)
		}
		return nil
	case <-time.After(c.ackTimeout + time.Duration(len(r.Payload))*time.Second/slowestLink):
		return errStalled
	case <-c.ctx.Done():
		return context.Cause(c.ctx)
	}
}

// Deliver publishes m and waits for its acknowledgement.
func (c *Conn) Deliver(m Message) error {
	r, err := c.Publish(m)
	if err != nil {
		return err
	}
	return c.Await(r)
}

// Subscribe waits for the broker to grant a filter. handle holds up the
// connection until it returns.
func (c *Conn) Subscribe(filter string, qos byte, handle func(paho.Message)) error {
	token, err := c.call(func() paho.Token {
		return c.client.Subscribe(filter, qos, func(_ paho.Client, m paho.Message) { handle(m) })
	})
	if err == nil {
		err = c.Await(Receipt{token: token})
	}
	if t, ok := token.(*paho.SubscribeToken); ok && t.Result()[filter] == subscriptionRefused {
		return ErrRefused
	}
	return err
}

// Leave says goodbye, so that the broker discards the will.
func (c *Conn) Leave() { c.client.Disconnect(250) }

// Close cuts the connection and ends paho's goroutines.
func (c *Conn) Close() {
	c.Fail(net.ErrClosed)
	c.client.Disconnect(0)
}
